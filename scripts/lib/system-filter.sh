# shellcheck shell=bash disable=SC2154 # scripts/build loads the files that this one needs
# A private libavfilter with the filter in it, which fits the system's other FFmpeg libraries.

# Prints the path of the system's library of this name, such as avfilter. Of two, it takes the newer.
system_library() {
  PATH=$PATH:/usr/sbin:/sbin ldconfig -p | awk -v name="lib$1.so." 'index($1, name) == 1 && !found++ { print $NF }'
}

# list_sources FOLDER: private lists of the system's own repositories, with their source packages.
list_sources() {
  local lists=$1 file
  mkdir -p "$lists"/{parts,lists/partial,cache/archives/partial}
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ ! -r $file ]] ||
      sed -E 's/^Types:.*/Types: deb deb-src/; /^deb-src/d; s/^deb (.*)/&\ndeb-src \1/' "$file" >"$lists/parts/${file##*/}"
  done
  # A repository that has no sources must not stop us: the download says if it mattered.
  private_apt "$lists" apt-get update || true
}

# fetch_system_source PACKAGE=VERSION TREE: with the distribution's patches, and all that its build needs.
fetch_system_source() (
  local private wanted
  private=$(mktemp -d)
  trap 'rm -rf "$private"' EXIT
  say "Downloading the source of the system's FFmpeg"
  logged "$build/logs/system-lists.log" list_sources "$private"
  cd "$private" || return
  if ! private_apt "$private" apt-get source "$1" >"$build/logs/system-source.log" 2>&1; then
    say "The source of $1 cannot be had (see $build/logs/system-source.log). A distribution keeps only"
    say "that of its current version, so upgrade the system's FFmpeg and try again."
    exit 3
  fi
  wanted=$(private_apt "$private" apt-get --simulate build-dep --arch-only --no-install-recommends -P nocheck,nodoc "$1" |
    awk '$1 == "Inst" { print $2 }')
  # shellcheck disable=SC2086 # the names have no spaces
  install_packages $wanted
  mkdir -p "$(dirname "$2")"
  mv "$private"/ffmpeg-*/ "$2"
)

# Prints configure's flags, one to a line, as the library itself records them.
flags_of() { tr '\0' '\n' <"$1" | grep -a -m 1 -e '--prefix=' | sed 's/.*--prefix=/--prefix=/' | xargs -n 1 printf '%s\n'; }

# make_libavfilter TREE SYSTEM_LIBRARY
make_libavfilter() (
  local flags name others=() log=$build/logs/ffmpeg-system made=libavfilter/${2##*/}
  cd "$1" || return
  if [[ ! configured -nt configure ]]; then
    say "Configuring with the distribution's flags"
    mapfile -t flags < <(flags_of "$2")
    logged "$log-configure.log" env "PKG_CONFIG_PATH=../../sdk${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}" \
      ./configure "${flags[@]}" "${ffmpeg_configuration[@]}"
    touch configured
  fi
  # The system's own libraries stand in the tree, and make is told never to build those.
  for name in avcodec avformat avutil postproc swresample swscale; do
    [[ -d lib$name ]] || continue
    ln -sf "$(system_library "$name")" "lib$name/lib$name.so"
    others+=(--old-file "lib$name/lib$name.so")
  done
  say "Compiling libavfilter"
  [[ $made -nt $build/sdk/libbokeh.a ]] || rm -f "$made"
  logged "$log-make.log" make -j "$jobs" "${others[@]}" "$made"
)

# Calls build_library, once it is known that the filter can be added.
build_system_filter() {
  local library package version tree folder=$build/lib/with-bokeh
  has_apt || die "--system needs apt, for the source of the system's FFmpeg. Elsewhere, use scripts/build or the frei0r plug-in."
  library=$(system_library avfilter)
  [[ -n $library ]] || die "the system has no FFmpeg. Install it first, with: sudo apt install ffmpeg"
  package=$(dpkg-query --search "*${library#/usr}" 2>/dev/null | sed -n '1s/: .*//p') ||
    die "$library is from no package. Give its source tree to scripts/build --ffmpeg PATH."
  # shellcheck disable=SC2016 # dpkg's own placeholders
  read -r package version < <(dpkg-query --show --showformat '${source:Package} ${source:Version}\n' "$package")
  supported_series | grep -qxF "$(cut -d. -f1,2 <<<"${version#*:}" | cut -d- -f1)" ||
    die "the system's FFmpeg is ${version#*:}, and there are patches only for $(supported_series | xargs). Use scripts/build, or the frei0r plug-in."

  tree=$build/ffmpeg/system-$(cksum <"$library" | cut -d' ' -f1)
  [[ -d $tree ]] || fetch_system_source "$package=$version" "$tree"
  "$root/scripts/patch-ffmpeg" "$tree"
  build_library
  make_libavfilter "$tree" "$library"
  rm -rf "$folder"
  mkdir -p "$folder" "$build/bin"
  cp "$tree/libavfilter/${library##*/}" "$folder/"
  printf '%s\n' "$library" "${version#*:}" "$(cksum <"$library")" >"$folder/stands-in-for"
  cp "$root/tools/with-bokeh" "$build/bin/"
  say "Built $build/bin/with-bokeh. Try: build/bin/with-bokeh ffplay -vf bokeh=24 in.mp4"
}
