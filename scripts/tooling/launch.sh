# shellcheck shell=bash
# Sourced by the commands that must work on a machine that has no Python yet.

# launch MODULE ARGUMENT...: replaces the shell with tooling.MODULE.
launch() {
  PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin PYTHONPATH=$(realpath "$(dirname "$0")") \
    exec python3 -P -m "tooling.$1" "${@:2}"
}
