# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${USLIP_BUILD_DIR:-$root/build}
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Installs those of the named Debian packages that are missing. It never removes one.
install_packages() {
  if [[ -n ${USLIP_SKIP_PACKAGES:-} ]] || ! command -v apt-get >/dev/null; then
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  # One unreachable third-party source must not stop the installation.
  "${as_root[@]}" apt-get update -q || echo "Carrying on with the package lists at hand" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends --no-remove "${missing[@]}"
}

# What it takes to build the plugin and to render without a screen.
install_build_packages() {
  local packages=(
    gcc g++ make cmake ninja-build ccache pkgconf libnetcdf-dev libcfitsio-dev libhdf5-dev
    xvfb xauth libgl1-mesa-dri libglx-mesa0)
  if [[ -z ${ParaView_DIR:-} ]]; then
    # Debian's paraview-dev does not depend on the libraries that its CMake files look for.
    packages+=(
      paraview paraview-dev python3-paraview python3-dev python3-numpy python3-matplotlib
      openmpi-bin libopenmpi-dev libdouble-conversion-dev liblz4-dev liblzma-dev libutfcpp-dev
      libglew-dev libexpat1-dev zlib1g-dev libpng-dev libjpeg-dev libfreetype-dev libxml2-dev)
    # ParaView can build a plugin's help pages only with Qt 5.
    if grep -qs '^VERSION_CODENAME=bookworm$' /etc/os-release; then
      packages+=(qtbase5-dev qttools5-dev qtxmlpatterns5-dev-tools libqt5sql5-sqlite)
    fi
  fi
  install_packages "${packages[@]}"
}

install_test_packages() {
  install_build_packages
  install_packages libcmocka-dev git python3-venv \
    python3-astropy python3-netcdf4 python3-h5py python3-scipy
}

# Takes further options for CMake. The generator and the launcher apply only to a new build folder.
configure() {
  if command -v ninja >/dev/null; then
    export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
  fi
  # With ccache, the test that builds a fresh clone has almost nothing to compile.
  if command -v ccache >/dev/null; then
    export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache
    export CCACHE_BASEDIR=$root CCACHE_SLOPPINESS=locale
  fi
  cmake -S "$root" -B "$build" --log-level=WARNING -Wno-dev \
    ${ParaView_DIR:+"-DParaView_DIR=$ParaView_DIR"} \
    ${USLIP_TEST_DATA:+"-DUSLIP_TEST_DATA=$(realpath "$USLIP_TEST_DATA")"} "$@"
}

# Prints the comment at the head of the calling script.
usage() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0"
}
