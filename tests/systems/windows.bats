#!/usr/bin/env bats
# What is in the zip for Windows, under wine. It is unpacked at a path that is not ASCII.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/../commands/helpers.bash"

# These tests run under wine.
# shellcheck disable=SC2034 # read by bats
BATS_TEST_TIMEOUT=3600

unpacked="$BATS_FILE_TMPDIR/Vidéo 動画/bokeh"
exe=$unpacked/bin/ffmpeg-bokeh.exe
export LC_ALL=C.UTF-8 WINEPREFIX=$build/windows/wine WINEDEBUG=-all,err+all WINEDLLOVERRIDES='mscoree,mshtml='
export FREI0R_PATH=Z:$unpacked/lib/frei0r-1

# Wine's own programs outlive each test, and must not hold on to its output.
setup_file() {
  unzip -q "$build/bokeh-windows.zip" -d "${unpacked%/*}"
  mkdir -p "$WINEPREFIX"
  (wineserver --persistent && wine wineboot --init) </dev/null &>/dev/null 3>&- 4>&-
}

# Wine may start a shared program during a test, so a test's remaining processes are left running.
teardown() { :; }

teardown_file() { wineserver --kill; }

# windows_hash PICTURE FILTERS. A plug-in that keeps ffmpeg.exe from ending fails by the timeout.
windows_hash() {
  timeout 120 wine "$exe" -nostdin -v error -y -i "$1" -vf "$2" -f framemd5 hash.txt &&
    awk '!/^#/ { print $NF }' hash.txt
}

@test "the zip has all its parts, and says where they go" {
  cd "$unpacked"
  for part in lib/frei0r-1/bokeh.dll lib/bokeh share/shotcut/qml/filters/bokeh share/kdenlive/effects/frei0r_bokeh.xml \
    include/bokeh.h lib/libbokeh.dll.a bin/libbokeh.dll bin/ffmpeg-bokeh.exe; do
    [[ -e $part ]]
    grep -qF "${part//\//\\}" README.txt
  done
  grep -q 'rvm_mobilenetv3_fp32.onnx' README.txt
}

@test "each DLL needs only Windows' own, and exports only its interface" {
  for pair in lib/frei0r-1/bokeh.dll:f0r_ bin/libbokeh.dll:bokeh_; do
    x86_64-w64-mingw32-objdump -p "$unpacked/${pair%:*}" >headers
    [[ $(sed -n 's/.*DLL Name: //p' headers | sort | xargs) == "ADVAPI32.dll KERNEL32.dll msvcrt.dll" ]]
    [[ $(sed -n '/Name Pointer. Table$/,/^$/s/.*] \([^_]*_\).*/\1/p' headers | sort -u) == "${pair#*:}" ]]
  done
}

@test "the zip has the licences of its contents" {
  has_licences "$unpacked" onetbb highway x264 libz-mingw-w64 mingw-w64 gcc-mingw-w64
  grep -q 'x264.tar, SHA-256' "$unpacked/share/doc/bokeh/licences/SOURCES.txt"
}

@test "ffmpeg-bokeh.exe needs none of MinGW's DLLs" {
  x86_64-w64-mingw32-objdump -p "$exe" | sed -n 's/.*DLL Name: //p' >needed
  [[ $(grep -iE '^(lib|zlib)' needed) == libbokeh.dll ]]
}

@test "ffmpeg-bokeh.exe blurs H.264 with sound" {
  does_a_real_job timeout 120 wine "$exe"
}

@test "ffmpeg-bokeh.exe has FFmpeg's own decoders, and DirectShow input" {
  wine "$exe" -v error -decoders >decoders </dev/null
  for decoder in hevc vp9 prores mjpeg png mp3 opus; do grep -q " $decoder " decoders; done
  wine "$exe" -v error -devices </dev/null | grep -q 'D  *dshow'
}

@test "ffmpeg-bokeh.exe gives the pinned hashes" {
  gives_pinned_hashes wine "$exe"
}

@test "the plug-in gives the filter's own bytes, and lets its host end" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  [[ $(windows_hash in.png frei0r=bokeh:0.25) == "$(hashes in.png bokeh=25)" ]]
}

@test "a kernel file may have any name" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  cp "$root/samples/kernels/onion-rings.txt" 'ядро 核.txt'
  [[ $(windows_hash in.png 'bokeh=kernel=ядро 核.txt') == "$(hashes in.png 'bokeh=kernel=ядро 核.txt')" ]]
  run ! windows_hash in.png 'bokeh=kernel=нет.txt'
  [[ $output == *"нет.txt: No such file"* ]]
}

@test "the filter and the plug-in find a person, with a model in a folder of any name" {
  mkdir модели
  cp "$build/test-data/rvm_mobilenetv3_fp32.onnx" модели/rvm.onnx
  ffmpeg -i "$build/test-data/astronaut.png" -pix_fmt rgba -update 1 in.png
  export BOKEH_MODELS=модели
  ffmpeg -i in.png -vf bokeh=find=person -update 1 expected.png
  for filter in bokeh=find=person 'frei0r=bokeh:0.16|0.5|0.8|0|0.5|0|0|0|0|n|0.5|0|0|n|n|y'; do
    timeout 120 wine "$exe" -nostdin -v error -y -i in.png -vf "$filter" -f rawvideo out.raw
    ffmpeg -f rawvideo -pixel_format rgba -video_size 512x512 -i out.raw -update 1 out.png
    (($(decibels out.png expected.png) > 45))
  done
}

@test "a missing model's message names the folder that Windows has for it" {
  render_scene picture 320 180 1 -pix_fmt rgba -update 1 in.png
  BOKEH_MODELS='' run ! windows_hash in.png bokeh=find=person
  [[ $output == *'AppData\Local\bokeh\models\rvm.onnx'* ]]
}
