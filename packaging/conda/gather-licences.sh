# shellcheck shell=bash
# gather-licences.sh PACKAGE...: copies the licences of these host packages, whose code is compiled
# into ours, to third-party/. They stand in the package cache, and not in the environment.
set -euo pipefail

mkdir -p third-party
for package in "$@"; do
  unpacked=$(sed -nE 's/.*"extracted_package_dir": *"([^"]*)".*/\1/p' \
    "$PREFIX/conda-meta/$package"-[0-9]*.json)
  cp -RL "$unpacked/info/licenses" "third-party/$package"
done
