#!/usr/bin/env bash
# Generates a C# client from the committed OpenAPI file with Kiota, and has it decide against the live service.
set -euo pipefail
source .ci/service.sh

service=$checkout/src/DvppService/bin/Debug/net10.0/DvppService.dll
[[ -e $service ]] || dotnet build src/DvppService
cp -r tests/Outside/Client "$work/client"
cd "$work/client"
dotnet tool install Microsoft.OpenApi.Kiota --version 1.38.0 --tool-path "$work/tools"
KIOTA_OFFLINE_ENABLED=true KIOTA_CLI_TELEMETRY_OPTOUT=true "$work/tools/kiota" generate --openapi "$checkout/openapi/v1.json" \
  --language CSharp --class-name DvppClient --namespace-name Dvpp.Client --output Generated --exclude-backward-compatible
dotnet build

key=$(dotnet "$service" new-key)
start_server env "Dvpp__DataFolder=$work/data" "Dvpp__Access__ApiKeys__ci__Key=$key" Dvpp__Access__ApiKeys__ci__Permissions=compute dotnet "$service"
DVPP_API_KEY=$key dotnet run --no-build -- "$url" "$checkout/examples/paper.json" | expect_paper_decision
stop_server
