# shellcheck shell=bash disable=SC2154 # common.sh comes first
# Installs Debian packages that are missing.

# shellcheck disable=SC2034 # read by the scripts that source this file
build_packages=(
  ca-certificates ccache cmake curl dpkg-dev file g++ make nasm ninja-build patch pkg-config
  xz-utils
  libhwy-dev libtbb-dev libeigen3-dev libcli11-dev libcairo2-dev fonts-dejavu-core
  libgtest-dev libgmock-dev libbenchmark-dev frei0r-plugins-dev
  libdav1d-dev libgnutls28-dev libx264-dev libzimg-dev zlib1g-dev
)

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo. Run as root: $*"
  fi
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    say "There is no apt here. If a step fails, install your system's equivalents of:"
    printf '    %s\n' "$*" | fold -s -w 100 >&2
    return
  fi
  local package missing=()
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "Installing ${missing[*]}"
  as_root true # any password prompt comes before the output goes to a log
  logged "$build/logs/apt.log" apt_install "${missing[@]}"
}

apt_install() {
  # One unreachable third-party source must not stop us: the install says if it mattered.
  as_root apt-get update || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}
