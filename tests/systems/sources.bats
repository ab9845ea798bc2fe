#!/usr/bin/env bats
# The archive of sources that the GPL requires, against the packages that were made with it.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/../commands/helpers.bash"
# shellcheck source=scripts/lib/licences.sh
source "$root/scripts/lib/licences.sh"
# shellcheck source=scripts/lib/sources.sh
source "$root/scripts/lib/sources.sh"

version=$(project_version)
sources=$BATS_FILE_TMPDIR/bokeh-$version-sources
named=$BATS_FILE_TMPDIR/named

setup_file() {
  local package
  tar -xf "$build/bokeh-$version-sources.tar" -C "$BATS_FILE_TMPDIR"
  while read -r package; do sources_named_by "$package"; done < <(made_packages) >"$named"
}

@test "it has this project as it was committed" {
  tar -xf "$sources/bokeh-$version.tar.gz" --strip-components=1
  diff <(find . ! -type d -printf '%P\n' | sort) <(git -C "$root" ls-files | sort)
  find . -type f -print0 | xargs -0 -I {} cmp {} "$root/{}"
}

@test "it has each archive whose SHA-256 a package gives" {
  sed -n 's/.*SHA-256 //p' "$named" | sort -u >expected
  [[ -s expected ]]
  diff expected <(find "$sources" -maxdepth 1 \( -name '*.tar' -o -name '*.tar.xz' \) -exec sha256sum {} + | cut -d' ' -f1 | sort)
}

@test "it has each of Debian's source packages that a package names, with all of its files" {
  local description
  sed -En 's/^  ([^ ]+=[^ ]+)$/\1/p' "$named" | sort -u >expected
  for library in onetbb highway eigen3 cli11 x264 x265; do grep -q "^$library=" expected; done
  for description in "$sources"/debian/*.dsc; do
    awk '$1 == "Source:" { name = $2 } $1 == "Version:" && !seen++ { print name "=" $2 }' "$description" >>present
    awk '/^[^ ]/ { inside = $1 == "Checksums-Sha256:"; next } inside && NF == 3 { print $1 "  " $3 }' "$description" |
      env --chdir="$sources/debian" sha256sum --check --quiet
  done
  diff expected <(sort present)
}

@test "it is refused for uncommitted changes, for no package, and for a package of another commit" {
  git clone --quiet "$root" copy
  run -1 copy/scripts/package sources
  [[ $output == *"there is no package in"* ]]

  mkdir -p copy/build
  ln -s "$build/bokeh_$version"_*.deb copy/build/
  echo changed >>copy/README.md
  run -1 copy/scripts/package sources
  [[ $output == *"commit your changes first"* ]]

  git -C copy -c user.name=test -c user.email=test@example.com commit --quiet --all -m changed
  run -1 copy/scripts/package sources
  [[ $output == *".deb was not built from the current commit"* ]]
  [[ ! -e copy/build/bokeh-$version-sources.tar ]]
}
