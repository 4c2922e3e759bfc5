# shellcheck shell=bash
set -euo pipefail

# shellcheck disable=SC2086
cmake -S . -B build-library -G Ninja $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_PREFIX_PATH="$PREFIX" \
  -DCMAKE_UNITY_BUILD=ON -DPBNOBS_QUICK_BUILD=ON -DPBNOBS_BUILD_CLI=OFF -DPBNOBS_WITH_SBML=ON
cmake --build build-library --parallel "$CPU_COUNT"
cmake --install build-library
bash "$RECIPE_DIR/gather-licences.sh" libboost-headers libhwy nlohmann_json
