#!/usr/bin/env bash
# Generates a C# client from the committed OpenAPI file with NSwag, and has it decide against the live service.
set -euo pipefail
source .ci/service.sh

service=$checkout/src/DvppService/bin/Debug/net10.0/DvppService.dll
[[ -e $service ]] || dotnet build src/DvppService
cp -r tests/Outside/Client "$work/client"
cd "$work/client"
dotnet tool install NSwag.ConsoleCore --version 14.8.0 --tool-path "$work/tools"
"$work/tools/nswag" openapi2csclient "/input:$(echo "$checkout"/openapi/*.json)" /output:DvppClient.cs \
  /namespace:Dvpp.Client /className:DvppClient /operationGenerationMode:SingleClientFromOperationId /jsonLibrary:SystemTextJson \
  /generateOptionalPropertiesAsNullable:true /generateOptionalParameters:true
dotnet build

key=$(dotnet "$service" new-key)
start_server env "Dvpp__DataFolder=$work/data" "Dvpp__Access__ApiKeys__ci__Key=$key" Dvpp__Access__ApiKeys__ci__Permissions=compute dotnet "$service"
DVPP_API_KEY=$key dotnet run --no-build -- "$url" "$checkout/examples/paper.json" | expect_paper_decision
stop_server
