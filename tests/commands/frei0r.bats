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
  melt -quiet in.mkv -attach frei0r.bokeh radius=0.08 -consumer avformat:out.mkv vcodec=ffv1 pix_fmt=bgra an=1 </dev/null
  ffmpeg -i in.mkv -vf bokeh=8 -c:v ffv1 expected.mkv
  (($(decibels out.mkv expected.mkv) > $(decibels out.mkv in.mkv) + 10))
}
