# shellcheck shell=bash
# For checks that start the real program: a scratch folder outside the checkout, a server, and the paper's known answer.

checkout=$PWD
work=$(mktemp -d)
chmod 755 "$work"
server=
trap '[[ -z $server ]] || kill "$server" 2>/dev/null; chmod -R u+w "$work"; rm -rf "$work"' EXIT

fail() {
  echo "$1" >&2
  tail -n 40 "$work/server.log" >&2 2>/dev/null || true
  exit 1
}

# start_server COMMAND...: starts it on a free loopback port and sets $url.
start_server() {
  : >"$work/server.log"
  "$@" --urls http://127.0.0.1:0 >>"$work/server.log" 2>&1 &
  server=$!
  for _ in {1..600}; do
    url=$(grep -oE -m 1 'http://127\.0\.0\.1:[1-9][0-9]*' "$work/server.log" | head -n 1) || true
    [[ -z $url ]] || return 0
    kill -0 "$server" 2>/dev/null || break
    sleep 0.1
  done
  fail "The server did not start."
}

stop_server() {
  kill -TERM "$server"
  wait "$server" || fail "The server did not stop cleanly on SIGTERM."
  server=
}

# post_paper ROUTE [CURL OPTIONS...]
post_paper() {
  curl --silent --show-error --fail-with-body --noproxy '*' --max-time 120 --header 'Content-Type: application/json' \
    --data-binary "@$checkout/examples/paper.json" "${@:2}" "$url$1"
}

# Reads a decision on standard input.
expect_paper_decision() {
  local answer
  answer=$(cat)
  [[ $(jq '[.requirement.inertia - 19.8552, .requirement.damping - 10.6667, .cost - 64.098] | all(fabs < 0.01)' <<<"$answer") == true ]] ||
    fail "Not the paper's decision: $answer"
}
