#!/usr/bin/env bats
# The package for Linux, in a Debian 13 that has only its essential packages, at a path with spaces.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/../commands/helpers.bash"
# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"
# shellcheck source=scripts/lib/licences.sh
source "$root/scripts/lib/licences.sh"

system=$build/debian13-bare
place='/opt/my programs/bokeh 1'
unpacked=$system$place

# The script "bare" runs a command in that system. It shares only the temporary folder, where the
# tests' files are, and /proc, through which the loader finds a program's own folder.
setup_file() {
  local shared=${TMPDIR:-/tmp}
  as_root rm -rf "$unpacked"
  as_root mkdir -p "$unpacked" "$system$shared"
  as_root tar -xf "$build/bokeh-$(project_version)-linux-$(uname -m).tar.xz" -C "$unpacked" --strip-components=1
  cat >"$BATS_FILE_TMPDIR/bare" <<END
#!/usr/bin/env bash
exec $( ((EUID == 0)) || echo sudo) unshare --mount bash -ec '
  for folder in /proc /dev "\$1"; do mount --rbind "\$folder" "\$0\$folder"; done
  exec chroot --userspec=$EUID "\$0" env --ignore-environment --chdir="\$2" PATH=/usr/bin "\${@:3}"
' ${system@Q} ${shared@Q} "\$( [[ \$PWD == ${shared@Q}/* ]] && pwd || echo /)" "\$@"
END
  chmod +x "$BATS_FILE_TMPDIR/bare"
}

bare() { "$BATS_FILE_TMPDIR/bare" "$@"; }

@test "the system is bare, and every program and library finds what it links to" {
  [[ $(bare cat /etc/debian_version) == 13* ]]
  [[ $(bare /usr/sbin/ldconfig -p) != *@(libtbb|libhwy|libx264|libX11|libSDL)* ]]
  for file in "$unpacked"/bin/{ffmpeg-bokeh,ffplay-bokeh,bokeh-design} "$unpacked"/lib/{libbokeh.so.1,frei0r-1/bokeh.so,bokeh/*.so.1}; do
    run -0 bare ldd "${file#"$system"}"
    [[ $output != *"not found"* ]]
  done
  bare "$place/bin/ffplay-bokeh" -version
  bare "$place/bin/bokeh-design" disc -q -c 2 -o k.txt
  bare "$place/bin/bokeh-models" list | grep -q '^rvm '
}

@test "a desktop's own libraries come first, but not in place of the codecs" {
  run -0 ldd "$unpacked/bin/ffplay-bokeh"
  [[ $output == *"libasound.so.2 => /usr/lib/"* && $output == *"libtbb.so.12 => $unpacked/"* ]]
}

@test "it gives the pinned hashes" {
  gives_pinned_hashes "$BATS_FILE_TMPDIR/bare" "$place/bin/ffmpeg-bokeh"
}

@test "it blurs H.264 with sound, also when it is started through a symbolic link" {
  ln -s "$place/bin/ffmpeg-bokeh" linked
  does_a_real_job bare ./linked
}

@test "it finds a person" {
  mkdir models
  cp "$build/test-data/rvm_mobilenetv3_fp32.onnx" models/rvm.onnx
  cp "$build/test-data/astronaut.png" in.png
  bare BOKEH_MODELS=models "$place/bin/ffmpeg-bokeh" -nostdin -v error -i in.png -vf bokeh=preset=portrait -update 1 out.png
  BOKEH_MODELS=models ffmpeg -i in.png -vf bokeh=preset=portrait -update 1 expected.png
  (($(decibels out.png expected.png) > 45 && $(decibels out.png in.png) < 35))
}

@test "the system's ffmpeg loads the plug-in from the package's folder, and the plug-in finds a person" {
  mkdir models
  cp "$build/test-data/rvm_mobilenetv3_fp32.onnx" models/rvm.onnx
  export BOKEH_MODELS=models
  ffmpeg -i "$build/test-data/astronaut.png" -pix_fmt rgba -update 1 in.png
  FREI0R_PATH=$unpacked/lib/frei0r-1:/usr/lib/frei0r-1 /usr/bin/ffmpeg -nostdin -v error -i in.png \
    -vf 'frei0r=bokeh:0.16|0.5|0.8|0|0.5|0|0|0|0|n|0.5|0|0|n|n|y' out.png
  ffmpeg -i in.png -vf bokeh=find=person -update 1 expected.png
  (($(decibels out.png expected.png) > 45 && $(decibels out.png in.png) < 35))
}

@test "it has the licences of its contents, and names the source of each bundled library" {
  local licences=$unpacked/share/doc/bokeh/licences source
  has_licences "$unpacked" onetbb highway eigen3 cli11 x264 x265
  for library in "$unpacked"/lib/{pinned,fallback}/*; do
    source=$(debian_sources "$(dpkg-query --search "*-linux-gnu/*${library##*/}" | sed -n '1s/: .*//p')")
    [[ -s $licences/${source%=*}.txt ]]
    grep -qxF "  $source" "$licences/SOURCES.txt"
  done
}
