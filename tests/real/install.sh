#!/bin/sh
# Installs the programs that tests/real runs, as packages/*.txt lists them. It does nothing if they are there.
# They go outside the checkout, so that every checkout shares them and an unprivileged user can run them.
set -eu
lists=$(cd "$(dirname "$0")/packages" && pwd)
folder=${MAY_I_TEST_PROGRAMS:-/opt/may-i-test-programs}
[ "$(id -u)" -eq 0 ] && sudo= || sudo=sudo
umask 022

# The packages of a list that are not yet recorded as installed.
missing() {
  sed 's/#.*//' "$lists/$1.txt" | tr -s ' ' '\n' | grep . | grep -vxFf "$folder/$1.installed" || true
}

install_debian() {
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "$@"
}

install_conda() {
  command -v micromamba >/dev/null || { echo "Install micromamba: it fetches $*." >&2 && return 1; }
  [ -d "$folder/conda/conda-meta" ] && verb=install || verb=create
  micromamba "$verb" -y -p "$folder/conda" -c conda-forge "$@"
}

install_npm() {
  mkdir -p "$folder/npm"
  npm install --prefix "$folder/npm" --save-exact --legacy-peer-deps --no-audit --no-fund --loglevel error "$@"
}

mkdir -p "$folder" 2>/dev/null || $sudo install -d -o "$(id -u)" "$folder"
exec 9>"$folder/lock"
flock 9
for source in debian conda npm; do
  touch "$folder/$source.installed"
  packages=$(missing $source)
  [ -n "$packages" ] || continue
  "install_$source" $packages
  echo "$packages" >>"$folder/$source.installed"
done
