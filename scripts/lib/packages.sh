# shellcheck shell=bash disable=SC2154 # common.sh comes first
# Installs Debian packages that are missing.

library_packages=(ccache cmake g++ make ninja-build pkg-config libhwy-dev libtbb-dev frei0r-plugins-dev)
# shellcheck disable=SC2034 # read by the scripts that source this file
build_packages=("${library_packages[@]}" ca-certificates curl dpkg-dev file nasm patch xz-utils
  libeigen3-dev libcli11-dev libcairo2-dev fonts-dejavu-core)
# shellcheck disable=SC2034
test_packages=("${build_packages[@]}" libgtest-dev libgmock-dev libbenchmark-dev)

# What a package's makers call it, which other systems go by. Debian's own tools have no such name.
common_name() {
  case $1 in
    dpkg-dev | ca-certificates | file) ;;
    g++) echo 'a C++20 compiler' ;;
    libhwy-dev) echo Highway ;;
    libtbb-dev) echo oneTBB ;;
    frei0r-plugins-dev) echo frei0r ;;
    libeigen3-dev) echo Eigen ;;
    libcli11-dev) echo CLI11 ;;
    libcairo2-dev) echo cairo ;;
    libgtest-dev) echo GoogleTest ;;
    libgmock-dev) echo GoogleMock ;;
    libbenchmark-dev) echo 'Google Benchmark' ;;
    fonts-dejavu-core) echo 'the DejaVu fonts' ;;
    python3-*) echo "${1#python3-} for Python" ;;
    *) sed -E 's/-(dev|build|utils|tools|examples|posix)$//' <<<"$1" ;;
  esac
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo. Run as root: $*"
  fi
}

has_apt() { command -v apt-get >/dev/null; }

is_installed() { dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed; }

install_packages() {
  local package missing=()
  if ! has_apt; then
    say "There is no apt here. If a step fails, install these, with their headers:"
    for package; do common_name "$package"; done | paste -s -d, - | sed 's/,/, /g' | fold -s -w 100 >&2
    return
  fi
  for package; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]} > 0)) || return 0
  say "Installing ${missing[*]}"
  as_root true # any password prompt comes before the output goes to a log
  logged "$build/logs/apt.log" apt_install "${missing[@]}"
}

# Installs those of the packages that can be had. The caller does without the others.
install_optional_packages() {
  local package offered=()
  has_apt || return 0
  for package; do
    if ! is_installed "$package" && apt-cache show "$package" 2>/dev/null | grep -q '^Filename'; then
      offered+=("$package")
    fi
  done
  ((${#offered[@]} == 0)) || (install_packages "${offered[@]}") || true
}

apt_install() {
  # One unreachable third-party source must not stop us: the install says if it mattered.
  as_root apt-get update || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}
