# shellcheck shell=bash
# Loaded by every file of tests here. Each test runs in an empty folder with a space in its name.

bats_require_minimum_version 1.5.0
# shellcheck source=scripts/lib/common.sh
source "$BATS_TEST_DIRNAME/../../scripts/lib/common.sh"
# shellcheck source=scripts/lib/scene.sh
source "$root/scripts/lib/scene.sh"

# The time limit of each test, in seconds. A file whose tests compile or emulate sets a longer one.
: "${BATS_TEST_TIMEOUT:=600}"

# Every program that a test starts inherits this variable, so it can be found after its parent has ended.
test_marker=BOKEH_TEST_$$

marked_processes() { grep -lszx "$test_marker=1" /proc/[0-9]*/environ | cut -d/ -f3; }

# descendants PID: leaves out the process $spared and its descendants.
descendants() {
  local child
  for child in $(pgrep -P "$1"); do
    [[ $child == "$spared" ]] || { echo "$child" && descendants "$child"; }
  done
}

# Replaces the function that bats calls when the time is up. The original sends SIGTERM to the test's
# direct children only, and bats then waits for ever for any other process that holds its pipes.
bats_kill_childprocesses_of() {
  local spared=$BASHPID
  trap '' ABRT # bats must not cancel this half-way
  # shellcheck disable=SC2046 # a list of numbers
  kill -KILL $(descendants "$1") $(marked_processes)
}

# A program that a test leaves running would keep bats waiting after the time limit has been cancelled.
teardown() {
  export -n "${test_marker?}"
  # shellcheck disable=SC2046 # a list of numbers
  kill -KILL $(marked_processes) 2>/dev/null || true
}

setup() {
  export "$test_marker=1"
  mkdir "$BATS_TEST_TMPDIR/my work"
  cd "$BATS_TEST_TMPDIR/my work" || return
}

# clip FILE FRAMES [VIEW]: the night scene, small and lossless.
clip() { render_scene "${3-picture}" 320 180 "$2" -pix_fmt yuv420p -c:v ffv1 "file:$1"; }

# hashes FILE [FILTERS]: of each frame.
hashes() {
  ffmpeg -i "file:$1" -map 0:v -vf "${2-null}" -fps_mode passthrough -f framemd5 - | awk '!/^#/ { print $NF }'
}

# decibels A B [FILTERS]: how alike two files are after the same filters, in whole dB up to 99.
decibels() {
  ffmpeg -loglevel info -i "file:$1" -i "file:$2" -filter_complex "[0]${3-null}[a];[1]${3-null}[b];[a][b]psnr" -f null - 2>&1 |
    sed -n 's/.*average:inf.*/99/p; s/.*average:\([0-9]*\).*/\1/p'
}

# property FILE NAME: of its video stream.
property() { "$build/bin/ffprobe" -v error -select_streams v -show_entries "stream=$2" -of default=nk=1:nw=1 "file:$1" | head -n 1; }

# play_to_file BMP FFPLAY_COMMAND...: the last picture that its window showed.
play_to_file() {
  SDL_VIDEODRIVER=dummy SDL_VIDEO_DUMMY_SAVE_FRAMES=1 timeout 60 "${@:2}" -v error -an -autoexit
  local shown=(SDL_window*.bmp)
  mv "${shown[-1]}" "$1"
  rm -f SDL_window*.bmp
}

# melt_frames FOLDER COUNT MELT_COMMAND...: writes the frames as FOLDER/1.ppm and so on. The command must
# end with melt's options for the consumer avformat.
#
# melt has two races of its own, which also happen with no filter attached. It can deadlock as it shuts
# down, so this waits for the last file, and not for melt to end. On a busy machine, its consumer's
# thread can also end before the first frame while melt waits for ever, so such a run is started again.
melt_frames() {
  local melt started attempt
  mkdir "$1"
  for attempt in {1..12}; do
    "${@:3}" "target=$1/%d.ppm" f=image2 atomic_writing=1 vcodec=ppm pix_fmt=rgb24 an=1 -quiet </dev/null 3>&- &
    melt=$! started=$SECONDS
    while [[ ! -f $1/$2.ppm ]] && ((SECONDS - started < 120)) && kill -0 "$melt"; do
      [[ -f $1/1.ppm ]] || ((SECONDS - started < 5 * attempt)) || break
      sleep 0.1
    done
    kill -KILL "$melt" 2>/dev/null || break # melt has ended by itself
    wait "$melt" || true
    [[ ! -f $1/1.ppm ]] || break
  done
  [[ -f $1/$2.ppm ]]
}

# gives_pinned_hashes COMMAND...: which runs an ffmpeg that has the filter.
gives_pinned_hashes() {
  printf '#!/usr/bin/env bash\nexec %s "$@"\n' "${*@Q}" >ffmpeg-to-test
  chmod +x ffmpeg-to-test
  BOKEH_FFMPEG=$PWD/ffmpeg-to-test ctest --test-dir "$build" --parallel "$jobs" --output-on-failure \
    --no-tests=error -R 'FfmpegHash|FfmpegSeries'
}

# does_a_real_job COMMAND...: that ffmpeg blurs H.264 with AAC sound, and writes the same formats.
does_a_real_job() {
  clip source.mkv 12
  ffmpeg -i source.mkv -f lavfi -i sine=d=0.5 -c:v libx264 -c:a aac in.mp4
  "$@" -nostdin -v error -i in.mp4 -vf bokeh=12 -crf 10 out.mp4
  [[ $("$build/bin/ffprobe" -v error -show_entries stream=codec_name -of csv=p=0 out.mp4 | xargs) == "h264 aac" ]]
  [[ $(property out.mp4 nb_frames) == 12 ]]
  ffmpeg -i in.mp4 -vf bokeh=12 -c:v ffv1 -an expected.mkv
  (($(decibels out.mp4 expected.mkv settb=1,setpts=N) > 42 && $(decibels out.mp4 in.mp4) < 32))
}

# has_licences PREFIX LIBRARY...: a package has what the GPL requires, and the notices of these libraries.
has_licences() {
  local folder=$1/share/doc/bokeh/licences library
  grep -q 'Version 3, 29 June 2007' "$folder/GPL-3.txt"
  grep -Eq '^FFmpeg [0-9.]+, from https://' "$folder/SOURCES.txt"
  sha256sum "$build"/downloads/ffmpeg-*.tar.xz | cut -d' ' -f1 | grep -qFf - "$folder/SOURCES.txt"
  grep -qi 'Instrumentation and Tracing' "$folder/onetbb-third-party-programs.txt"
  grep -qr 'Version 2.0, January 2004' "$folder" # the Apache licence of oneTBB and Highway
  for library in "${@:2}"; do grep -qi copyright "$folder/$library.txt"; done
  [[ -s $1/share/doc/bokeh/LICENSE && -s $1/lib/bokeh/LICENSE && -s $1/lib/bokeh/ThirdPartyNotices.txt ]]
}
