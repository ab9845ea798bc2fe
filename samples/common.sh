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
