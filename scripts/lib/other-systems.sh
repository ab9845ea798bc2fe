# shellcheck shell=bash disable=SC2154 # scripts/test sources all that this needs
# The hosts that the tests of Windows and Debian 13 run in.

# A minimal ffmpeg.exe in build/windows/ffmpeg, which loads libbokeh.dll and frei0r plug-ins.
build_windows_ffmpeg() (
  local tree=$build/windows/ffmpeg log=$build/logs/ffmpeg-windows
  if [[ ! -d $tree ]]; then
    fetch_ffmpeg 7.1 "$build/downloads/ffmpeg-7.1.tar.xz"
    mkdir -p "$tree"
    tar -xf "$build/downloads/ffmpeg-7.1.tar.xz" -C "$tree" --strip-components=1
  fi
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
