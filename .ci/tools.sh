# shellcheck shell=bash
# Sourced by the CI steps and editors/test.sh. Installs what is missing, outside the checkout.
set -euo pipefail

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${YANGLS_TEST_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/yangls-test}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$repository/target}
mkdir -p "$cache"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "error: $*" >&2
  exit 1
}

need_debian() {
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || fail "first run: sudo apt-get install ${missing[*]}"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# need_command COMMAND DEBIAN_PACKAGE
need_command() {
  command -v "$1" >/dev/null || need_debian "$2"
}

# once NAME COMMAND...: runs the command in $cache/NAME, unless it has succeeded there before.
once() {
  local folder=$cache/$1
  shift
  [[ -e $folder/.done ]] && return
  rm -rf "$folder"
  mkdir -p "$folder"
  (cd "$folder" && "$@")
  touch "$folder/.done"
}

install_from_pypi() {
  need_command python3 python3
  python3 -c 'import ensurepip' 2>/dev/null || need_debian python3-venv
  python3 -m venv . && bin/pip install --quiet --disable-pip-version-check "$@"
}

need_pyang() {
  command -v pyang >/dev/null && return
  once pyang-2.7.1 install_from_pypi pyang==2.7.1
  PATH=$PATH:$cache/pyang-2.7.1/bin
}

need_node() {
  need_command npm npm
  once node-24.21.0 npm install --silent --prefix . node@24.21.0
  PATH=$cache/node-24.21.0/node_modules/node/bin:$PATH
}

# check_install CARGO_INSTALL_ARGUMENT...: installs outside the checkout, and has the binary do its job there.
check_install() {
  cp -r "$repository/examples" "$scratch/examples"
  cp -r "$repository/editors/test/workspace" "$scratch/faulty"
  cd "$scratch"
  cargo install --locked --root installed --target-dir "$CARGO_TARGET_DIR" "$@"

  installed/bin/yangls check examples
  local status=0
  installed/bin/yangls check --format json faulty >report.json || status=$?
  ((status == 1)) || fail "checking faulty modules gave exit status $status, not 1"
  grep -q import-versions-unsatisfied report.json || fail "the installed binary missed an error"
}
