# shellcheck shell=bash disable=SC2154 # common.sh comes first
# Obtains FFmpeg's source: Debian's source package if apt can get it, else the upstream release.

# series, the Debian suite to ask first, the upstream release and its SHA-256
ffmpeg_releases='
5.1 bookworm 5.1.9 d9b593bb2ba93d4b50f74177e0cdcd41747e708596367deed0c30348a71dd176
7.1 trixie   7.1.5 de668509caf9e35e3cd162473441fdb29538c6d96ed080292b3cf9e6fc5d558f
8.1 forky    8.1.2 464beb5e7bf0c311e68b45ae2f04e9cc2af88851abb4082231742a74d97b524c
9.0 forky    9.0.2 8c3850283eb25fa026482078a04051e0be17347b09ef81a0849bec15a96e002e'

supported_series() { awk 'NF { print $1 }' <<<"$ffmpeg_releases"; }

# private_apt FOLDER PROGRAM ARGUMENT...: with the sources in FOLDER/parts, and lists of its own.
private_apt() {
  "$2" -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$1/parts" \
    -o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache" "${@:3}"
}

# The Debian mirror that this machine already uses.
debian_mirror() {
  local codename
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016 # apt's own placeholders
  apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
    awk -v codename="$codename" '
      !found && ($1 == codename || $1 ~ /^(stable|testing|unstable|sid)$/) { print $2; found = 1 }'
}

# fetch_from_debian PACKAGE SERIES SUITE TARBALL: the makers' own tarball, of the newest version in a
# series. Private lists leave the system's apt set-up alone.
fetch_from_debian() (
  local package=$1 series=$2 suite=$3 tarball=$4 lists=$build/downloads/lists/$3 mirror version uri hash
  local keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  command -v apt-get >/dev/null && [[ -r $keyring ]] || return 1
  mirror=$(debian_mirror) && [[ -n $mirror ]] || return 1
  mkdir -p "$lists/parts" "$lists/lists/partial" "$lists/cache"
  echo "deb-src [signed-by=$keyring] $mirror $suite main" >"$lists/parts/sources.list"
  private_apt "$lists" apt-get update || return 1
  version=$(private_apt "$lists" apt-cache madison "$package" | awk '{ print $3 }' |
    grep -E "^([0-9]+:)?${series/./\\.}[.-]" | sort -V | tail -n 1) || return 1
  read -r uri _ _ hash < <(private_apt "$lists" apt-get source --print-uris "$package=$version" |
    grep -E "orig\.tar\.[gx]z' " | tr -d "'") || return 1
  /usr/lib/apt/apt-helper download-file "$uri" "$lists/source" "$hash" && mv "$lists/source" "$tarball"
)

# fetch_from_upstream RELEASE SHA256 TARBALL
fetch_from_upstream() {
  local url=${BOKEH_FFMPEG_RELEASES:-https://ffmpeg.org/releases}/ffmpeg-$1.tar.xz
  curl --fail --location --silent --show-error --output "$3.part" "$url" || return 1
  if [[ $({ sha256sum || shasum -a 256; } <"$3.part" 2>/dev/null) != "$2  -" ]]; then
    echo "$url does not have the SHA-256 $2"
    rm "$3.part"
    return 1
  fi
  mv "$3.part" "$3"
}

# fetch_ffmpeg SERIES TARBALL
fetch_ffmpeg() {
  local series=$1 tarball=$2 suite release sha256 log=$build/logs/fetch-$1.log
  [[ ! -f $tarball ]] || return 0
  read -r _ suite release sha256 < <(awk -v series="$series" '$1 "" == series' <<<"$ffmpeg_releases")
  say "Downloading the source of FFmpeg $series"
  mkdir -p "$(dirname "$tarball")" "$build/logs"
  {
    fetch_from_debian ffmpeg "$series" "$suite" "$tarball" ||
      fetch_from_debian ffmpeg "$series" sid "$tarball" ||
      fetch_from_upstream "$release" "$sha256" "$tarball"
  } >"$log" 2>&1 && return
  tail -n 5 "$log" >&2
  say "Could not obtain FFmpeg $series (see $log). Unpack it yourself and pass --ffmpeg PATH."
  return 1
}

# Prints the series of a source tree, or stops if it is not one that we have a patch for.
series_of_tree() {
  [[ -f $1/RELEASE && -f $1/libavfilter/allfilters.c ]] ||
    die "$1 is not an FFmpeg source tree. The supported series are $(supported_series | xargs)."
  local release series
  release=$(<"$1/RELEASE")
  series=$(cut -d. -f1,2 <<<"$release")
  supported_series | grep -qxF "$series" ||
    die "$1 is FFmpeg $release. The supported series are $(supported_series | xargs)."
  echo "$series"
}

# unpack_ffmpeg SERIES FOLDER: puts the source in FOLDER, unless that exists. An interrupted run leaves
# no half-filled FOLDER. Exits with status 3 if the source cannot be obtained.
unpack_ffmpeg() {
  local archive=$build/downloads/ffmpeg-$1.tar.xz
  [[ ! -d $2 ]] || return 0
  fetch_ffmpeg "$1" "$archive" || exit 3
  mkdir -p "$2.part"
  tar -xf "$archive" -C "$2.part" --strip-components=1
  mv "$2.part" "$2"
}
