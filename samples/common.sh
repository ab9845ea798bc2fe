# shellcheck shell=bash
# Sourced by each sample. `ffmpeg` is $FFMPEG, else the checkout's, else the installed one.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
if [[ -z ${FFMPEG-} ]]; then
  FFMPEG=$here/../build/bin/ffmpeg
  [[ -x $FFMPEG ]] || FFMPEG=ffmpeg-bokeh
fi

ffmpeg() { command "$FFMPEG" -hide_banner -loglevel warning "$@"; }

# Prints the comment at the top of the sample, and stops.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
  exit 2
}

# Only a plain number may go into a filter graph, where other text could add filters.
require_number() {
  [[ $2 =~ ^[0-9]+([.][0-9]+)?$ ]] || { echo "$1 must be a number such as 2.5, not '$2'" >&2 && exit 2; }
}

# rectangle_matte LEFT TOP WIDTH HEIGHT: sets $rectangle to a filter chain that draws a white
# rectangle on black. The four numbers are in percent of the frame.
rectangle_matte() {
  local percent
  for percent; do require_number "each of LEFT, TOP, WIDTH and HEIGHT" "$percent"; done
  # shellcheck disable=SC2034 # read by the samples
  rectangle="color=size=400x400:duration=0.04,format=gray,
    geq='255*between((X+0.5)/4-$1,0,$3)*between((Y+0.5)/4-$2,0,$4)'"
}

# Sets $map to the arguments that read a map from FILE. A still is looped, or ffmpeg would drop it
# when the video's size or tags change. One frame a second is enough, and costs little to decode.
map_input() {
  map=(-i "file:$1")
  (($(ffmpeg -nostdin "${map[@]}" -map 0:V:0 -c copy -frames:v 2 -f framecrc - | grep -vc '^#') > 1)) ||
    map=(-stream_loop -1 -r 1 "${map[@]}")
}

# H.264 in 4:2:0 takes only even sizes, so a last filter drops an odd row or column.
# shellcheck disable=SC2034 # read by the samples
even='crop=2*trunc(iw/2):2*trunc(ih/2):0:0'

# Sets $width, $height, $pixel_format and $pixel_aspect (as 16/15) to those of FILE's first frame.
probe() {
  local about pattern=' fmt:([a-z0-9]+) .*sar:([0-9]+/[0-9]+) s:([0-9]+)x([0-9]+) '
  about=$(ffmpeg -nostdin -loglevel info -i "file:$1" -map 0:V:0 -vf showinfo -frames:v 1 -f null - 2>&1) || true
  [[ $(grep -m 1 ' fmt:.* sar:' <<<"$about") =~ $pattern ]] || { tail -n 3 <<<"$about" >&2 && exit 1; }
  # shellcheck disable=SC2034 # read by the samples
  read -r pixel_format pixel_aspect width height <<<"${BASH_REMATCH[*]:1}"
}
