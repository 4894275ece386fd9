#!/usr/bin/env bash
# Plays an hour of dispatch in a second or two, with made-up telemetry on the grid of paper.json. Needs curl and jq.
#
#   examples/dispatch-hour.sh [URL]      (http://localhost:5000 by default; DVPP_API_KEY is sent if it is set)
#
# The readings are stamped over the hour that has just passed, so nothing has to wait. The forecast is the loss of
# the largest unit at any time. Inertia falls as machines leave the grid, until the standing decision no longer holds.
set -euo pipefail

now=$(date +%s)
url=${1:-http://localhost:5000}
plant=${url%/}/v1/plants/dispatch-hour-$now-$$

# call METHOD PATH [CURL-OPTION...]: prints the answer, or else the problem and fails.
call() {
  local answer
  answer=$(curl --silent --show-error --fail-with-body --request "$1" "$plant$2" --header 'Content-Type: application/json' \
    --header "X-Api-Key: ${DVPP_API_KEY:-}" "${@:3}") || { echo "$answer" >&2; return 1; }
  echo "$answer"
}

time_of() { jq -rn "$now - 3600 + $1 * 60 | todate"; }

decide() {
  call POST /decisions --header "Idempotency-Key: minute-$1" | jq -r '.decision.requirement as $r |
    "        decision \(.number): H = \($r.inertia * 100 | round / 100) s, D = \($r.damping * 100 | round / 100) p.u."'
}

# Prints the status, and succeeds where it is secure.
is_secure() {
  local status
  status=$(call GET /status) || exit 1
  jq -r '"        " + ([.state, .reasons[].message] | join(" | "))' <<<"$status"
  jq -e .secure <<<"$status" >/dev/null
}

jq 'del(.forecast) | .maxInputAgeS = 7200 | .resources[] |= (.headroomUp *= 2)' "$(dirname "$0")/paper.json" |
  call PUT '' --data-binary @- >/dev/null
call PUT /forecast --data "{\"start\": \"$(time_of 0)\", \"windowS\": 7200, \"disturbances\": [{\"power\": -0.22}]}" >/dev/null

minute=0
for inertia in 8 8.4 8.1 6 6.2 6.1 6.3; do
  echo "minute $minute: the grid's inertia is $inertia s"
  call POST /measurements --data "{\"at\": \"$(time_of $minute)\", \"frequencyHz\": 50, \"grid\": {\"inertia\": $inertia}}" >/dev/null
  if ((minute == 0)) || ! is_secure; then
    decide $minute
    is_secure
  fi
  minute=$((minute + 10))
done

call DELETE '' >/dev/null
echo "The plant is retired. Its record stays at $plant/decisions"
