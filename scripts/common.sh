# shellcheck shell=bash
# Shared by the scripts that build and test. It prints to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build libboost-dev libtbb-dev libcadical-dev libcli11-dev
                nlohmann-json3-dev libhwy-dev libexpat1-dev libminizip-dev zlib1g-dev)
python_packages=(python3-venv python3-dev python3-wheel python3-pybind11)

# Installs those of the named Debian packages that are missing.
need_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    other_system_hint="This system has no apt. Install its equivalents of these Debian packages: $*"
    command -v cmake >/dev/null || fail "cmake is missing"
    return
  fi
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "pbnobs: installing missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    sudo=(sudo)
  fi
  when_unlocked "${sudo[@]}" env LC_ALL=C apt-get update -qq || true
  when_unlocked "${sudo[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" ||
    fail "could not install: ${missing[*]}"
}

# Runs an apt command, again and again for up to half an hour while another program holds one of
# apt's locks. apt's own option for waiting does not cover the lock on its package lists.
when_unlocked() {
  local output told= deadline=$((SECONDS + 1800))
  until output=$("$@" </dev/null 2>&1); do
    if [[ $output != *"Could not get lock"* ]] || ((SECONDS > deadline)); then
      echo "$output" >&2
      return 1
    fi
    [[ -n $told ]] || echo "pbnobs: waiting for another program to release apt's lock" >&2
    told=1
    sleep 1
  done
}

# Puts a program that Debian lacks on the PATH. If it is missing, it is installed from conda-forge.
need_conda_program() {
  local tools=$root/build/tools/$1 installer
  if command -v "$1" >/dev/null; then return; fi
  if [[ ! -x $tools/bin/$1 ]]; then
    installer=$(type -P micromamba mamba conda | head -n 1) || true
    [[ -n $installer ]] || fail "$1 is missing. Install it, or micromamba or conda to fetch it with."
    echo "pbnobs: installing $1 from conda-forge into $tools" >&2
    "$installer" create --quiet --yes --prefix "$tools" --override-channels --channel conda-forge \
      "$1" </dev/null >&2 || fail "could not install $1"
  fi
  PATH=$PATH:$tools/bin
}

fail() {
  echo "pbnobs: $1" >&2
  [[ -z ${other_system_hint:-} ]] || echo "$other_system_hint" >&2
  exit 2
}

# configure FOLDER [NAME=VALUE...]: configures FOLDER unless it has these settings. It builds
# $project, if that is set.
configure() {
  local folder=$root/$1 setting options=() stale=
  shift
  [[ $* == *PBNOBS_QUICK_BUILD=* ]] || set -- PBNOBS_QUICK_BUILD=ON "$@"
  [[ -e $folder/build.ninja || -e $folder/Makefile ]] || stale=1
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then options+=(-G Ninja); fi
  for setting in CMAKE_UNITY_BUILD=ON "$@"; do
    options+=("-D$setting")
    grep -qsx -- "${setting%%=*}:[A-Z]*=${setting#*=}" "$folder/CMakeCache.txt" || stale=1
  done
  if [[ -n $stale ]]; then
    cmake -S "${project:-$root}" -B "$folder" "${options[@]}" </dev/null >&2 || fail "configuring failed"
  fi
}

# build FOLDER TARGETS [NAME=VALUE...]: configures FOLDER, and builds the TARGETS there.
build() {
  local targets
  read -ra targets <<<"$2"
  configure "$1" "${@:3}"
  cmake --build "$root/$1" --target "${targets[@]}" --parallel "$(cores)" </dev/null |
    { grep --line-buffered -v -e '^ninja: no work' -e 'Re-checking globbed' >&2 || true; } ||
    fail "the build failed"
}

# A Python environment that sees the system's packages. Those belong to the system's own interpreter,
# which need not be the first on the PATH.
make_environment() { "$(PATH=/usr/bin:$PATH command -v python3)" -m venv --system-site-packages "$1"; }

# install_release PREFIX: installs the library and the command that ./run builds. A package that is
# built with these CMAKE_ARGS then links that library, and does not compile it again.
install_release() {
  "$root/run" --version >/dev/null
  cmake --install "$root/build" --prefix "$1" >/dev/null
  export CMAKE_ARGS="-DPBNOBS_USE_INSTALLED=ON -DCMAKE_PREFIX_PATH='$1' ${CMAKE_ARGS:-}"
}

cores() { getconf _NPROCESSORS_ONLN; }

# Lets one script at a time install and build, as in `./run generate | ./run solve -`.
lock_build() {
  mkdir -p "$root/build"
  exec 9>"$root/build/.lock"
  if command -v flock >/dev/null; then flock 9; fi
}

unlock_build() { exec 9>&-; }
