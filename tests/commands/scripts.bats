#!/usr/bin/env bats
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# These tests configure and build the project.
# shellcheck disable=SC2034 # read by bats
BATS_TEST_TIMEOUT=3600

# The demo must download nothing here: its one known model is refused at once, as it has no SHA-256.
setup_file() {
  export BOKEH_MODELS=$BATS_FILE_TMPDIR/models BOKEH_KNOWN_MODELS=$BATS_FILE_TMPDIR
  echo 'source none://rvm.onnx' >"$BOKEH_KNOWN_MODELS/rvm.txt"
}

@test "demo blurs a given video or picture, whatever its name and size" {
  render_scene picture 321 181 3 -c:v ffv1 "file:-it's: 100%.mkv"
  render_scene picture 321 181 1 -update 1 still.png
  for file in "-it's: 100%.mkv" still.png; do
    run -0 "$root/scripts/demo" "$file"
    [[ $output == *"Wrote $build/demo/before-after.png"* ]]
    [[ $(property "$build/demo/before-after.mp4" width) == 642 ]]
    (($(hashes "$build/demo/before-after.png" untile=2x1 | sort -u | wc -l) == 2))
  done
  run -1 "$root/scripts/demo" absent.mp4
  [[ $output == *"cannot read the file 'absent.mp4'"* ]]
}

@test "demo draws its own scene" {
  run -0 "$root/scripts/demo"
  [[ $output == *"No portrait was made"* ]]
  [[ $(property "$build/demo/before-after.mp4" nb_frames) == 120 ]]
}

@test "gallery makes every picture that the manual shows" {
  [[ -f $build/test-data/rvm_mobilenetv3_fp32.onnx ]] || skip "the model for testing could not be obtained"
  ln -s "$build/test-data/rvm_mobilenetv3_fp32.onnx" rvm.onnx
  BOKEH_MODELS=$PWD "$root/scripts/gallery" made
  # lens.jpg comes from bench/run and pick-window.jpg is a screenshot. scripts/tutorial-pictures makes the
  # tutorial's pictures, but needs a photograph that it cannot fetch.
  diff <({ cd made && printf '%s\n' * lens.jpg pick-window.jpg && cd "$root/docs/images" && printf '%s\n' tutorial-*; } | sort) \
    <(grep -oh 'images/[a-z0-9-]*\.[a-z]*' "$root/README.md" "$root"/docs/*.md | cut -d/ -f2 | sort -u)
}

@test "an include that goes up in the stack is named" {
  # shellcheck source=scripts/lib/layers.sh
  source "$root/scripts/lib/layers.sh"
  cp -r "$root/core" .
  check_layers core
  echo '#include "picture/light.h"' >>core/rows/row.h
  echo '#include "passes/depth/depth_pass.h"' >>core/maps/find/finder.cc
  run -1 check_layers core
  [[ $output == *"rows/ may not include picture/"* && $output == *"maps/ may not include passes/"* ]]
}

@test "patching twice is harmless" {
  mkdir -p tree/{doc,libavfilter}
  for file in RELEASE configure doc/filters.texi libavfilter/{Makefile,allfilters.c}; do
    cp "$build/ffmpeg/current/$file" "tree/$file"
  done
  patch --directory=tree --strip=1 --reverse <"$root/patches/ffmpeg-$(cut -d. -f1,2 tree/RELEASE).patch"
  "$root/scripts/patch-ffmpeg" tree
  cp -r tree once
  "$root/scripts/patch-ffmpeg" tree
  diff -r once tree
  cmp tree/configure "$build/ffmpeg/current/configure"
}

@test "a tree that an earlier release patched is brought up to date" {
  mkdir -p tree/{doc,libavfilter}
  for file in RELEASE configure doc/filters.texi libavfilter/{Makefile,allfilters.c}; do
    sed 's/ bokeh_pair.o//; s/bokeh >= [0-9.]*/bokeh >= 1.0.0/' "$build/ffmpeg/current/$file" >"tree/$file"
  done
  "$root/scripts/patch-ffmpeg" tree
  cmp tree/libavfilter/Makefile "$build/ffmpeg/current/libavfilter/Makefile"
  for release in 1.1.0 1.2.0; do
    sed -i "s/bokeh >= [0-9.]*/bokeh >= $release/" tree/configure
    "$root/scripts/patch-ffmpeg" tree
    cmp tree/configure "$build/ffmpeg/current/configure"
  done
}

@test "the curves' fitter reaches the errors that the library states" {
  /usr/bin/python3 -B "$root/tools/curves/fit.py" >fits
  awk -F': ' '$2 > (/codes/ ? 0.19 : 1e-6) { wrong = 1 } END { exit wrong || NR != 4 }' fits
}

@test "an unsupported tree gets a clear message and is left alone" {
  run -1 "$root/scripts/build" --ffmpeg .
  [[ $output == *"is not an FFmpeg source tree"* ]]
  mkdir libavfilter
  touch libavfilter/allfilters.c
  echo 6.1.2 >RELEASE
  run -1 "$root/scripts/build" --ffmpeg .
  [[ $output == *"is FFmpeg 6.1.2. The supported series are 5.1 7.1 8.1 9.0." ]]
  echo 7.1 >RELEASE
  run -1 "$root/scripts/patch-ffmpeg" .
  [[ $output == *"does not apply; nothing was changed by it" && $(find . -type f | wc -l) -eq 2 ]]
}

@test "an upstream tarball is taken only with its pinned SHA-256" {
  # shellcheck source=scripts/lib/ffmpeg-source.sh
  source "$root/scripts/lib/ffmpeg-source.sh"
  export BOKEH_FFMPEG_RELEASES=file://$BATS_TEST_TMPDIR
  echo source >"$BATS_TEST_TMPDIR/ffmpeg-1.tar.xz"
  run -1 fetch_from_upstream 1 "$(sha256sum <<<other | cut -d' ' -f1)" got
  [[ $output == *"does not have the SHA-256"* && ! -e got ]]
  fetch_from_upstream 1 "$(sha256sum <<<source | cut -d' ' -f1)" got
  [[ $(<got) == source ]]
}

@test "without apt, libraries go by their own names" {
  # shellcheck source=scripts/lib/packages.sh
  source "$root/scripts/lib/packages.sh"
  # shellcheck disable=SC2317 # it stands in for the script's own
  has_apt() { false; }
  run -0 install_packages "${build_packages[@]}"
  [[ $output == *Highway* && $output == *oneTBB* && $output != *-dev* && $output != *dpkg* ]]
}

@test "the plug-in needs none of the tools' libraries" {
  run -0 cmake -S "$root" -B made -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_{Eigen3,CLI11,GTest,benchmark}=ON
  [[ $output == *"Leaving out the tools, for want of: Eigen, CLI11"* ]]
  ninja -C made -t commands products | grep -q 'frei0r-1/bokeh.so'
  run -1 cmake -S "$root" -B made -DBOKEH_TOOLS=ON
  [[ $output == *"BOKEH_TOOLS is on, and needs: Eigen, CLI11"* ]]
}
