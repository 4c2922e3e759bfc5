# shellcheck shell=bash
set -euo pipefail
export CMAKE_ARGS="$CMAKE_ARGS -DPBNOBS_USE_INSTALLED=ON -DCMAKE_PREFIX_PATH=$PREFIX"

# shellcheck disable=SC2086
cmake -S . -B build-command -G Ninja $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_UNITY_BUILD=ON -DPBNOBS_QUICK_BUILD=ON
cmake --build build-command --parallel "$CPU_COUNT"
cmake --install build-command
"$PYTHON" -m pip install --no-index --no-deps --no-build-isolation .
bash "$RECIPE_DIR/gather-licences.sh" cadical cli11 libboost-headers libhwy nlohmann_json pybind11
