# shellcheck shell=bash disable=SC2154 # common.sh, packages.sh and ffmpeg-source.sh come first
# Collects the licences and notices that must go with the built programs.

project_version() { sed -n 's/^project(bokeh VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt"; }

# debian_sources PACKAGE...: prints SOURCE=VERSION for installed packages, as `apt-get source` takes it.
debian_sources() {
  # shellcheck disable=SC2016 # dpkg's own placeholders
  dpkg-query --show --showformat '${source:Package}=${source:Version}\n' "$@" | sort -u
}

# name_debian_sources FOLDER PACKAGE...: adds a section to FOLDER/SOURCES.txt. The section has the text on
# standard input, and then the source of each package, in the form that scripts/lib/sources.sh reads.
name_debian_sources() {
  { echo && cat && debian_sources "${@:2}" | sed 's/^/  /'; } >>"$1/SOURCES.txt"
}

# copy_debian_notices FOLDER PACKAGE...: copies each package's copyright file into FOLDER, under the name of
# its source package. It also copies the common licences, such as the GPL, to which that file refers.
copy_debian_notices() {
  local package notice licence
  mkdir -p "$1"
  for package in "${@:2}"; do
    notice=/usr/share/doc/${package%:*}/copyright
    [[ -r $notice ]] || { say "The licence of $package is missing: there is no $notice" && return 1; }
    cp "$notice" "$1/$(debian_sources "$package" | cut -d= -f1).txt" || return
    for licence in /usr/share/common-licenses/*; do
      ! grep -qF "common-licenses/${licence##*/}" "$notice" || cp "$licence" "$1/${licence##*/}.txt" || return
    done
  done
}

# fetch_tbb_third_parties FILE: writes oneTBB's third-party-programs.txt to FILE. Debian's package leaves
# that notice out, so it is taken from oneTBB's source.
fetch_tbb_third_parties() {
  local archive=$build/downloads/onetbb.tar series codename
  series=$(debian_sources libtbb-dev | sed -E 's/.*=([0-9]+\.[0-9]+).*/\1/')
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  mkdir -p "$build/downloads" "$build/logs"
  {
    fetch_from_debian onetbb "$series" "$codename" "$archive" &&
      tar -xOf "$archive" --wildcards --no-wildcards-match-slash '*/third-party-programs.txt' >"$archive.notice" &&
      mv "$archive.notice" "$1"
  } >"$build/logs/fetch-onetbb-notice.log" 2>&1
}

# The packages whose headers put code into libbokeh, its tools and the plug-in.
compiled_in=(libtbb-dev libhwy-dev libeigen3-dev libcli11-dev frei0r-plugins-dev)

# collect_library_licences FOLDER: writes the licences of the libraries compiled into libbokeh and its tools.
# Building for one's own use needs none of them, so a missing one is not an error here.
collect_library_licences() {
  local third_parties=$1/onetbb-third-party-programs.txt
  has_apt || return 0
  if ! copy_debian_notices "$1" "${compiled_in[@]}" ||
    ! cp /usr/share/common-licenses/MPL-2.0 "$1/MPL-2.0.txt" || # Eigen's
    ! { [[ -f $third_parties ]] || fetch_tbb_third_parties "$third_parties"; }; then
    rm -f "$third_parties" # scripts/package and cpack take this file as the sign of a complete set
    say "Not every library's licence could be collected. The programs work, but cannot be packaged."
  fi
}

# describe_libraries FOLDER: adds the libraries that are compiled in, and the encoders that put ffmpeg under
# the GPL, to the SOURCES.txt that describe_ffmpeg has written.
describe_libraries() {
  local package packages=()
  has_apt || return 0
  for package in "${compiled_in[@]}" libx264-dev libx265-dev; do ! is_installed "$package" || packages+=("$package"); done
  name_debian_sources "$1" "${packages[@]}" <<<"The programs were built with libraries from these source packages of Debian:"
}

# Whether the project is a git checkout in which everything is committed.
is_committed() {
  local changes
  [[ -e $root/.git ]] && changes=$(git -C "$root" status --porcelain 2>/dev/null) && [[ -z $changes ]]
}

# The commit that is being built, for SOURCES.txt.
project_revision() {
  local commit
  if [[ -e $root/.git ]] && commit=$(git -C "$root" rev-parse HEAD 2>/dev/null); then
    echo "commit $commit$(git -C "$root" diff --quiet HEAD || echo ', with uncommitted changes')"
  else
    echo "not built from a git checkout"
  fi
}

# describe_ffmpeg FOLDER TREE ARCHIVE: writes FFmpeg's licences and SOURCES.txt, for the FFmpeg that was
# built in TREE. ARCHIVE is what TREE was unpacked from, or is empty if the user gave a source tree.
describe_ffmpeg() {
  local release origin version
  release=$(cat "$2/VERSION" 2>/dev/null || cat "$2/RELEASE")
  version=$(project_version)
  origin="a source tree that the builder supplied"
  if [[ -f $3 ]]; then
    # Debian's source package has the makers' archive unchanged, so this holds wherever it came from.
    origin="https://ffmpeg.org/releases/ffmpeg-$release.tar.xz
  SHA-256 $({ sha256sum || shasum -a 256; } <"$3" 2>/dev/null | cut -d' ' -f1)"
  fi
  mkdir -p "$1"
  cp "$2/COPYING.GPLv3" "$1/GPL-3.txt"
  cp "$2/LICENSE.md" "$1/ffmpeg.txt"
  cat >"$1/SOURCES.txt" <<END
ffmpeg-bokeh is under the GNU General Public License, version 3 or later, which is in GPL-3.txt. It is
based in part on the work of the Independent JPEG Group.

Its exact sources, and those of the libraries that come with it, are published in the same place as
this package, as bokeh-$version-sources.tar. If you pass this package on, offer that file with it.
The sources are:

bokeh $version, $(project_revision)
  It holds the filter, the patch that adds the filter to FFmpeg, and the scripts that build this package.

FFmpeg $release, from $origin
  It was configured with: $(sed -n 's/^FFMPEG_CONFIGURATION=//p' "$2/ffbuild/config.mak")
END
}
