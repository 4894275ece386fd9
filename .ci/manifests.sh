#!/usr/bin/env bash
# Validates the files that describe deployments. None of these commands talks to an engine or a cluster.
# ManifestTests checks each Kubernetes file against the API's types.
set -euo pipefail

.ci/node_modules/.bin/dockerfile-utils lint Dockerfile
.ci/node_modules/.bin/action-validator .github/workflows/ci.yml

compose=(docker-compose)
if docker compose version >/dev/null 2>&1; then compose=(docker compose); fi
DVPP_API_KEY=made-up-key-for-validation DVPP_DATABASE_PASSWORD=made-up "${compose[@]}" config --quiet

built=$(kubectl kustomize deploy)
for expected in 'kind: Deployment' 'kind: Service' 'kind: PodDisruptionBudget' 'kind: HorizontalPodAutoscaler' 'image: dvpp:'; do
  [[ $built == *"$expected"* ]] || { echo "The kustomization lacks '$expected'." >&2 && exit 1; }
done
