apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - autoscaler.yaml
images:
  # Add newName for the registry to which you pushed the image.
  - name: dvpp
    newTag: 1.0.0
