# shellcheck shell=bash disable=SC2154 # scripts/test sources all that this needs
# What the tests of Windows, Debian 13 and ThreadSanitizer run in or link to.

# A minimal ffmpeg.exe in build/windows/ffmpeg, which loads libbokeh.dll and frei0r plug-ins.
build_windows_ffmpeg() (
  local tree=$build/windows/ffmpeg log=$build/logs/ffmpeg-windows
  unpack_ffmpeg 7.1 "$tree"
  "$root/scripts/patch-ffmpeg" "$tree"
  cd "$tree" || return
  say "Building an ffmpeg.exe"
  [[ ffbuild/config.mak -nt configure ]] ||
    logged "$log-configure.log" env PKG_CONFIG_LIBDIR=../bokeh/lib/pkgconfig ./configure \
      "${ffmpeg_configuration[@]}" "${minimal_configuration[@]}" --enable-gpl --enable-frei0r \
      --enable-filter=frei0r --target-os=mingw32 --arch=x86_64 --cross-prefix=x86_64-w64-mingw32- \
      --disable-pthreads --enable-w32threads --pkg-config=pkg-config --extra-cflags=-I../root/include \
      --extra-ldflags='-L/usr/x86_64-w64-mingw32/lib'
  logged "$log-make.log" make -j "$jobs"
  cp /usr/x86_64-w64-mingw32/lib/{zlib1,libwinpthread-1}.dll .
)

# in_debian13 COMMAND...: runs it in a copy of the project, in a Debian 13 that is made the first time.
in_debian13() {
  local system=$build/debian13
  if [[ ! -d $system ]]; then
    say "Making a Debian 13"
    as_root rm -rf "$system.part"
    logged "$build/logs/debootstrap.log" as_root debootstrap --variant=minbase trixie "$system.part" "$(debian_mirror)"
    # It reaches its packages as this system does.
    as_root cp /etc/hosts "$system.part/etc/"
    apt-config dump Acquire::http Acquire::https | as_root tee "$system.part/etc/apt/apt.conf.d/50host" >/dev/null
    as_root mv "$system.part" "$system"
  fi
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
