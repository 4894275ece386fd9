#!/usr/bin/env bash
# Packs the checkout and a clone of it, installs each tool outside the checkout, and builds a program on the library.
set -euo pipefail
source .ci/service.sh

# The tests' build has run the analyzers already.
pack() { (cd "$1" && dotnet pack --output "$2" -p:RunAnalyzers=false); }

try_tool() {
  local packages=$1 tools=$1-tools
  (cd "$work" && dotnet tool install dvpp --tool-path "$tools" --source "$packages")
  "$tools/dvpp" decide --json <"$checkout/examples/paper.json" | expect_paper_decision
  start_server env --chdir "$work" "Dvpp__DataFolder=$work/data" "$tools/dvpp"
  post_paper /v1/decisions | expect_paper_decision
  for page in / /swagger/index.html; do
    curl --silent --show-error --fail --location --noproxy '*' --output /dev/null "$url$page" || fail "The tool does not serve $page."
  done
  stop_server
  rm -rf "$tools"
}

try_library() {
  cp -r tests/Outside/Library "$work/program"
  cd "$work/program"
  # A cache of its own, so that no earlier Dvpp.Core of this version is used; the rest comes from the machine's cache.
  local cache
  cache=$(dotnet nuget locals global-packages --list | sed 's/^global-packages: //')
  dotnet restore --packages "$work/cache" --source "$1" --source "$cache"
  dotnet build --no-restore
  dotnet run --no-build | expect_paper_decision
}

pack "$checkout" "$work/built"
try_tool "$work/built"

git clone --quiet "file://$checkout" "$work/clone"
pack "$work/clone" "$work/cloned"
try_tool "$work/cloned"

try_library "$work/built"
