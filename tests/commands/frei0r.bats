#!/usr/bin/env bats
# The plug-in in the distribution's own ffmpeg and melt.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

export FREI0R_PATH=$build/frei0r-1

stock_ffmpeg() { /usr/bin/ffmpeg -nostdin -loglevel warning -y "$@"; }

@test "a stock ffmpeg gets the filter's own bytes" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  stock_ffmpeg -i in.png -vf frei0r=bokeh -update 1 out.png
  [[ $(hashes out.png) == "$(hashes in.png bokeh)" ]]
  stock_ffmpeg -i in.png -vf 'frei0r=bokeh:0.25|0.5|0.75|0.125|0.75|0.06|0.125|0.5' -update 1 out.png
  [[ $(hashes out.png) == "$(hashes in.png bokeh=25:highlight=4:threshold=0.75:softness=0.125:aspect=2:blades=6:rotation=45:roundness=0.5)" ]]
}

@test "values out of range are brought into it" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  stock_ffmpeg -i in.png -vf 'frei0r=bokeh:99|-1' -update 1 out.png
  [[ $(hashes out.png) == "$(hashes in.png bokeh=1024:highlight=0)" ]]
}

@test "melt blurs with it" {
  render_scene picture 320 180 3 -pix_fmt bgra -c:v ffv1 in.mkv
  melt_frames out 3 melt in.mkv -attach frei0r.bokeh radius=0.08 -consumer avformat
  ffmpeg -framerate 30 -i out/%d.ppm -pix_fmt bgra -c:v ffv1 out.mkv
  ffmpeg -i in.mkv -vf bokeh=8 -c:v ffv1 expected.mkv
  (($(decibels out.mkv expected.mkv) > $(decibels out.mkv in.mkv) + 10))
}

@test "samples/stock-ffmpeg is right at any size" {
  for size in 320x180 270x480 427x240 9x7; do
    ffmpeg -f lavfi -i "testsrc=size=$size" -frames:v 1 -pix_fmt rgba -update 1 in.png
    FFMPEG=/usr/bin/ffmpeg "$root/samples/stock-ffmpeg" in.png "$size.png" 6 </dev/null
    ffmpeg -i in.png -vf bokeh=6:boost=lamps -update 1 expected.png
    (($(decibels "$size.png" expected.png) > (${size%x*} > 16 ? 40 : 20)))
  done
}

@test "the new parameters follow the old ones" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  stock_ffmpeg -i in.png -vf 'frei0r=bokeh:0.9|0.5|0.75|0|0.5|0|0|0|0.125|y|0.75|0.5|0.5|y' -update 1 out.png
  [[ $(hashes out.png) == "$(hashes in.png bokeh=h/8:highlight=4:threshold=0.75:boost=lamps:fringe=0.125:catseye=0.75:grain=1:dither=1)" ]]
}

@test "alpha can be the matte" {
  for view in picture matte; do render_scene "$view" 320 180 1 -pix_fmt rgb24 -update 1 "$view.png"; done
  ffmpeg -i picture.png -i matte.png -filter_complex '[1]extractplanes=g[a];[0][a]alphamerge,format=rgba' -update 1 in.png
  stock_ffmpeg -i in.png -vf 'frei0r=bokeh:0.08|0.375|0.8|0|0.5|0|0|0|0|n|0.5|0|0|n|y' -update 1 out.png
  ffmpeg -i picture.png -i matte.png -filter_complex bokeh=8:map=matte,format=rgba -update 1 expected.png
  [[ $(hashes out.png) == "$(hashes expected.png)" ]]
}

@test "melt may call one instance from several threads" {
  # The last four frames are not compared, so none of those that are depends on how melt ends.
  render_scene picture 640 360 24 -pix_fmt bgra -c:v ffv1 in.mkv
  blur=(-attach frei0r.bokeh size=0.03 threads=0)
  melt_frames sharp 1 melt in.mkv -consumer avformat real_time=-1
  melt_frames single 20 melt in.mkv "${blur[@]}" -consumer avformat real_time=-1
  melt_frames parallel 20 melt in.mkv "${blur[@]}" -consumer avformat real_time=-2
  (($(decibels single/1.ppm sharp/1.ppm) < 35))
  for frame in {1..20}; do cmp "single/$frame.ppm" "parallel/$frame.ppm"; done
}

@test "the editors' forms name only parameters that the plug-in has" {
  known=$(melt -query filter=frei0r.bokeh 2>/dev/null | sed -n 's/^ *title: //p')
  names=$(grep -ohE '(<parameter .* name=|key: |property: )"[a-z_]+"' "$root"/frei0r/{kdenlive,shotcut}/* | sed 's/.*"\(.*\)"/\1/')
  (($(wc -l <<<"$names") > 30))
  for name in $names; do grep -qx "$name" <<<"$known"; done
}
