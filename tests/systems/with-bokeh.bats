#!/usr/bin/env bats
# The distribution's own programs, with the libavfilter that scripts/build --system makes.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/../commands/helpers.bash"

# These tests run the whole set of frame hashes, and the build.
# shellcheck disable=SC2034 # read by bats
BATS_TEST_TIMEOUT=3600

with_bokeh=$build/bin/with-bokeh
PATH=/usr/bin:$PATH

filters_of() { "$@" ffmpeg -hide_banner -filters | awk '{ print $2 }' | sort; }

@test "ffmpeg gains the filter, and loses none" {
  [[ $(diff <(filters_of env) <(filters_of "$with_bokeh") | grep '^[<>]') == "> bokeh" ]]
}

@test "ffmpeg gives the pinned hashes" {
  gives_pinned_hashes "$with_bokeh" ffmpeg
}

@test "ffplay shows the filter's own bytes" {
  clip in.mkv 1
  ffmpeg -i in.mkv -vf bokeh=8 -c:v ffv1 expected.mkv
  play_to_file shown.bmp "$with_bokeh" ffplay -vf bokeh=8 in.mkv
  play_to_file expected.bmp env ffplay expected.mkv
  cmp shown.bmp expected.bmp
}

@test "mpv gives the filter's own bytes, with and without options" {
  render_scene picture 320 180 3 -vf format=yuv420p,setparams=range=tv:colorspace=bt709:color_trc=bt709 \
    -chroma_sample_location left -c:v ffv1 in.mkv
  for filter in bokeh bokeh=radius=8:blades=6; do
    "$with_bokeh" mpv --no-config --really-quiet "--vf=$filter" --ovc=ffv1 --o=out.mkv in.mkv
    [[ $(hashes out.mkv) == "$(hashes in.mkv "$filter")" ]]
  done
}

@test "melt blurs with avfilter.bokeh" {
  clip in.mkv 3
  melt_frames out 3 "$with_bokeh" melt in.mkv -attach avfilter.bokeh av.radius=8 -consumer avformat
  ffmpeg -framerate 30 -i out/%d.ppm -pix_fmt yuv420p -c:v ffv1 out.mkv
  ffmpeg -i in.mkv -vf bokeh=8 -c:v ffv1 expected.mkv
  (($(decibels out.mkv expected.mkv) > $(decibels out.mkv in.mkv) + 10))
}

@test "installed elsewhere, it finds a person" {
  cmake --install "$build" --component with-bokeh --prefix "$PWD/prefix"
  find="bokeh=find=person:matte_model=$build/test-data/rvm_mobilenetv3_fp32.onnx"
  prefix/bin/with-bokeh ffmpeg -nostdin -v error -i "$build/test-data/astronaut.png" -vf "$find" found.png
  ffmpeg -i "$build/test-data/astronaut.png" -vf "$find" -update 1 expected.png
  (($(decibels found.png expected.png) > 50))
}

@test "it passes on arguments and the exit status" {
  # shellcheck disable=SC2016 # the inner shell's argument
  run -7 "$with_bokeh" sh -c 'echo "$0"; exit 7' 'a $b; c'
  # shellcheck disable=SC2016
  [[ $output == 'a $b; c' ]]
}

@test "it says when the system's FFmpeg has moved on" {
  cmake --install "$build" --component with-bokeh --prefix "$PWD/prefix"
  echo upgraded >libavfilter.so
  sed -i "1c $PWD/libavfilter.so" prefix/lib/with-bokeh/stands-in-for
  run -1 prefix/bin/with-bokeh true
  [[ $output == *"FFmpeg has changed"*"scripts/build --system" ]]
}

@test "the build says when the system's FFmpeg has no patch" {
  mkdir bin
  # The stand-in lies only about libavfilter, because the build also asks dpkg-query for the names of
  # the licence files that it writes to build/licences.
  cat >bin/dpkg-query <<'END'
#!/bin/sh
case $* in
  --show*libavfilter*) echo ffmpeg 7:6.1.1-3 ;;
  *) exec /usr/bin/dpkg-query "$@" ;;
esac
END
  chmod +x bin/dpkg-query
  PATH=$PWD/bin:$PATH run -1 "$root/scripts/build" --system
  [[ $output == *"the system's FFmpeg is 6.1.1-3, and there are patches only for 5.1 7.1 8.1 9.0"* ]]
}
