# shellcheck shell=bash disable=SC2154 # common.sh comes first
# The generated night scene, for the demo, the gallery and the tests.

ffmpeg() { "$build/bin/ffmpeg" -nostdin -hide_banner -loglevel warning -y "$@"; }

# render_scene VIEW WIDTH HEIGHT FRAMES OUTPUT_ARGUMENT...: VIEW is picture, depth or matte.
render_scene() {
  "$build/bin/bokeh-scene" --view "$1" --width "$2" --height "$3" --frames "$4" |
    ffmpeg -f rawvideo -pixel_format bgr0 -video_size "$2x$3" -framerate 30 -i - "${@:5}"
}
