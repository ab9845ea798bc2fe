# shellcheck shell=bash disable=SC2154 # scripts/test loads the files that this one needs
# What the tests of Debian 13 and ThreadSanitizer run in or link to.

# make_debian13 FOLDER: a Debian 13 with only its essential packages and apt, unless FOLDER exists.
make_debian13() {
  local system=$1
  [[ ! -d $system ]] || return 0
  say "Making a Debian 13"
  as_root rm -rf "$system.part"
  logged "$build/logs/debootstrap.log" as_root debootstrap --variant=minbase trixie "$system.part" "$(debian_mirror)"
  # It reaches its packages as this system does.
  as_root cp /etc/hosts "$system.part/etc/"
  apt-config dump Acquire::http Acquire::https | as_root tee "$system.part/etc/apt/apt.conf.d/50host" >/dev/null
  as_root mv "$system.part" "$system"
}

# in_debian13 COMMAND...: runs it in a copy of the project, in the Debian 13 at $build/debian13.
in_debian13() {
  local system=$build/debian13
  as_root mkdir -p "$system/bokeh"
  as_root tee "$system/proc/cpuinfo" </proc/cpuinfo >/dev/null # all that it needs of /proc
  tar -cf - -C "$root" --exclude=./build --exclude=./.git . | as_root tar -xf - -C "$system/bokeh"
  as_root chroot "$system" env --chdir=/bokeh LC_ALL=C TMPDIR=/tmp "$@"
}

# build_sanitized_tbb PREFIX: installs a oneTBB that ThreadSanitizer can see into. Returns 1 if the
# source cannot be had.
build_sanitized_tbb() {
  local source_tree=$1-source
  [[ ! -d $1 ]] || return 0
  say "Building oneTBB with ThreadSanitizer"
  mkdir -p "$source_tree" "$build/logs"
  fetch_from_debian onetbb 2021.8 bookworm "$1.tar" >"$build/logs/fetch-onetbb.log" 2>&1 || return 1
  tar -xf "$1.tar" -C "$source_tree" --strip-components=1
  cmake_build "$1-build" install -DCMAKE_INSTALL_PREFIX="$1" -DCMAKE_POLICY_VERSION_MINIMUM=3.5 \
    -DTBB_SANITIZE=thread -DTBB_{TEST,STRICT,ENABLE_IPO}=OFF -DTBBMALLOC_BUILD=OFF \
    -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON
}
