# shellcheck shell=bash
# What the checks need from the machine: Debian packages, pinned Node tools and a throwaway PostgreSQL.

as_root() { if ((EUID == 0)); then "$@"; else sudo -n "$@"; fi; }

install_package() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
  as_root "${apt[@]}" update
  as_root "${apt[@]}" install -y --no-install-recommends "$1" >/dev/null
}

# provide COMMAND PACKAGE: installs the package unless the command is there.
provide() { command -v "$1" >/dev/null || install_package "$2"; }

provide_node_tools() {
  [[ .ci/node_modules/.package-lock.json -nt .ci/package-lock.json ]] || npm ci --prefix .ci --ignore-scripts --no-audit --no-fund
}

# The server refuses to run as root.
as_database_owner() { if ((EUID == 0)); then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }

postgres_programs() { find /usr/lib/postgresql -name initdb -printf '%h\n' 2>/dev/null | sort -V | tail -n 1; }

# start_postgres FOLDER: starts a new cluster on a free loopback port and exports DVPP_TEST_POSTGRES.
start_postgres() {
  [[ -n $(postgres_programs) ]] || install_package postgresql || return 1
  local folder=$1 programs port
  programs=$(postgres_programs)
  mkdir "$folder"
  if ((EUID == 0)); then chown postgres "$folder"; fi
  as_database_owner "$programs/initdb" --no-sync --auth trust --username postgres --encoding UTF8 --locale C "$folder/data" >/dev/null || return 1
  for port in $(shuf -i 20000-29999 -n 5); do
    if as_database_owner "$programs/pg_ctl" start --silent --wait --pgdata "$folder/data" --log "$folder/log" \
      --options "-p $port -k $folder -c listen_addresses=127.0.0.1 -c fsync=off -c max_connections=400"; then
      postgres_data=$folder/data
      export DVPP_TEST_POSTGRES="Host=127.0.0.1;Port=$port;Username=postgres;Database=postgres"
      return 0
    fi
  done
  cat "$folder/log"
  return 1
}

stop_postgres() {
  [[ -n ${postgres_data:-} ]] || return 0
  as_database_owner "$(postgres_programs)/pg_ctl" stop --silent --mode immediate --pgdata "$postgres_data"
  postgres_data=
}
