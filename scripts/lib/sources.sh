# shellcheck shell=bash disable=SC2154 # scripts/package loads the files that this one needs
# Gathers the sources of the packages that have been made. Each package's own SOURCES.txt says what to
# gather, so the result cannot differ from what the packages tell their users.

# Prints the path of each package of this version that is in the folder build.
made_packages() {
  local package version
  version=$(project_version)
  for package in "$build/bokeh-$version"-linux-*.tar.xz "$build/bokeh_$version"_*.deb "$build/bokeh-windows.zip"; do
    [[ ! -f $package ]] || printf '%s\n' "$package"
  done
}

# sources_named_by PACKAGE: prints the package's SOURCES.txt.
sources_named_by() {
  local member='*/licences/SOURCES.txt'
  case $1 in
    *.tar.xz) tar -xOf "$1" --wildcards "$member" ;;
    *.deb) dpkg-deb --fsys-tarfile "$1" | tar -xO --wildcards "$member" ;;
    *.zip) unzip -p "$1" "$member" ;;
  esac
}

# gather_lists FOLDER: copies each package's SOURCES.txt to FOLDER/PACKAGE.txt. It stops if a package was
# not built from the commit that is checked out, or has an FFmpeg that the scripts did not download.
gather_lists() {
  local packages package list
  mapfile -t packages < <(made_packages)
  ((${#packages[@]} > 0)) || die "there is no package in $build whose sources could be gathered; run scripts/package first"
  for package in "${packages[@]}"; do
    list=$1/${package##*/}.txt
    sources_named_by "$package" >"$list" || die "$package has no SOURCES.txt; make it again with scripts/package"
    grep -qxF "bokeh $(project_version), $(project_revision)" "$list" ||
      die "$package was not built from the current commit; make it again, or delete it"
    grep -Eq '^FFmpeg .*, from https://' "$list" ||
      die "$package was built from your own FFmpeg source tree; gather its sources yourself, or delete the package"
  done
}

# gather_archives FOLDER: copies into FOLDER each downloaded archive whose SHA-256 is named in FOLDER's
# copies of SOURCES.txt.
gather_archives() {
  local archive sum
  local -A archive_with_sum=()
  for archive in "$build"/downloads/ffmpeg-*.tar.xz "$build"/windows/*.tar; do
    [[ ! -f $archive ]] || archive_with_sum[$(sha256sum <"$archive" | cut -d' ' -f1)]=$archive
  done
  while read -r sum; do
    [[ -v archive_with_sum[$sum] ]] ||
      die "$build no longer has the source archive with the SHA-256 $sum; make the packages again"
    cp "${archive_with_sum[$sum]}" "$1/"
  done < <(sed -n 's/.*SHA-256 //p' "$1"/*.txt | sort -u)
}

# gather_debian_sources FOLDER: downloads into FOLDER/debian the source packages that are named in
# FOLDER's copies of SOURCES.txt. Exits with status 3 if a source package cannot be downloaded.
gather_debian_sources() (
  local wanted indexes=$staging/indexes log=$build/logs/package-sources.log
  mapfile -t wanted < <(sed -En 's/^  ([a-z0-9.+-]+=[^ ]+)$/\1/p' "$1"/*.txt | sort -u)
  say "Downloading ${#wanted[@]} source packages from Debian"
  logged "$build/logs/package-lists.log" list_sources "$indexes"
  mkdir "$1/debian"
  cd "$1/debian" || return
  (logged "$log" private_apt "$indexes" apt-get source --download-only --only-source "${wanted[@]}") && return
  say "If apt could not find a version, Debian has replaced it. Run 'apt upgrade', and make the packages again."
  say "If apt could not fetch a file, check the network, or use a mirror that has all of Debian's sources."
  exit 3
)
