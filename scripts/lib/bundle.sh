# shellcheck shell=bash disable=SC2154 # scripts/package loads the files that this one needs
# Makes an installed tree run from any folder, by copying in the shared libraries that its programs need.

# Every Linux system has these, and the system's GPU and sound drivers need the system's versions.
system_libraries='^(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))\.so'

# These decide the output's bytes or its speed, so the package's own copies are always used.
pinned_libraries='^lib(tbb|hwy|x264|x265|vpx|SvtAv1Enc|dav1d|opus|mp3lame|webp|webpmux|zimg)\.so'

# For all other libraries, such as those for sound, the display and TLS, the system's copy comes first,
# because it fits the system's drivers and settings. The package's copy is only a fallback.
system_folders() { echo "/usr/lib/$(uname -m)-linux-gnu:/usr/lib64:/usr/lib"; }

# linked_libraries FILE...: the path of each library that must be bundled for these programs.
linked_libraries() {
  ldd "$@" | pattern=$system_libraries awk '
    /not found/ { print "error: " $1 " is not installed" >"/dev/stderr"; exit 1 }
    $2 == "=>" && $1 !~ ENVIRON["pattern"] { print $3 }' | sort -u
}

# package_of FILE: the Debian package that owns it. dpkg may know the file with or without /usr.
package_of() {
  local path
  path=$(realpath "$1")
  { dpkg-query --search "$path" || dpkg-query --search "${path#/usr}"; } 2>/dev/null | sed -n '1s/: .*//p' | grep . ||
    die "$1 is not from a Debian package, so its licence and its source are unknown"
}

# set_search_path TREE FILE: makes FILE find the bundled libraries, relative to its own folder.
set_search_path() {
  local lib
  lib=\$ORIGIN/$(realpath --relative-to "${2%/*}" "$1/lib")
  patchelf --set-rpath "$lib/pinned:$(system_folders):$lib/fallback" "$2"
}

# bundle_libraries TREE FILE...: copies into TREE the libraries that the FILEs link to, with their licences.
# The FILEs are this project's own programs and libraries, which are already in TREE.
bundle_libraries() {
  local tree=$1 licences=$1/share/doc/bokeh/licences libraries library folder package packages=()
  libraries=$(linked_libraries "${@:2}")
  mkdir -p "$tree"/lib/{pinned,fallback}
  while read -r library; do
    folder=fallback
    [[ ! ${library##*/} =~ $pinned_libraries ]] || folder=pinned
    install -m 644 "$library" "$tree/lib/$folder/"
    package=$(package_of "$library")
    packages+=("$package")
  done <<<"$libraries"
  for library in "${@:2}" "$tree"/lib/{pinned,fallback}/*; do set_search_path "$tree" "$library"; done

  copy_debian_notices "$licences" "${packages[@]}"
  name_debian_sources "$licences" "${packages[@]}" <<END
The libraries in lib/pinned and lib/fallback come from these source packages of Debian $(</etc/debian_version).
Only the search paths in the libraries have been changed.
END
}
