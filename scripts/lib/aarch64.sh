# shellcheck shell=bash disable=SC2154 # common.sh comes first
# What cross-compiling for aarch64 needs.

# prepare_aarch64 FOLDER: unpacks Debian's arm64 libraries there. Private lists leave the system's
# own architectures alone.
prepare_aarch64() (
  local folder=$1 private package
  install_packages "${test_packages[@]}" g++-aarch64-linux-gnu qemu-user
  [[ ! -d $folder ]] || return 0
  command -v apt-get >/dev/null || die "without apt, put aarch64 builds of oneTBB, Highway and GoogleTest in $folder/usr"
  say "Downloading libraries for aarch64"
  private=$(mktemp -d)
  trap 'rm -rf "$private"' EXIT
  mkdir -p "$private/lists/partial" "$private/cache" "$folder.part"
  cd "$private" || return
  local options=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::status=/dev/null
    -o "Dir::State::Lists=$private/lists" -o "Dir::Cache=$private/cache")
  # As in apt_install, the download says whether a source that failed mattered.
  apt-get "${options[@]}" update >/dev/null 2>&1 || true
  logged "$build/logs/aarch64-libraries.log" apt-get "${options[@]}" download \
    '^libhwy(-dev|1.*)$' '^libtbb(-dev|[0-9]+|malloc2|bind.*)$' libgtest-dev libgmock-dev
  for package in *.deb; do dpkg-deb --extract "$package" "$folder.part"; done
  mv "$folder.part" "$folder"
)
