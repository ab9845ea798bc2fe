#!/usr/bin/env bats
# Real jobs for the built ffmpeg, each with the filter in it.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# Encoding keeps the blur if the result is nearer to a lossless one than to the source.
is_blurred() {
  ffmpeg -i in.mkv -vf bokeh=8 -c:v ffv1 expected.mkv
  local same=settb=1,setpts=N,format=yuv420p
  (($(decibels "$1" expected.mkv $same) > $(decibels "$1" in.mkv $same) + 8))
}

@test "it writes H.264, HEVC, VP9 and AV1" {
  clip in.mkv 3
  for job in libx264:h264:mp4 libx265:hevc:mp4 libvpx-vp9:vp9:webm libsvtav1:av1:mkv; do
    IFS=: read -r encoder codec extension <<<"$job"
    ffmpeg -i in.mkv -vf bokeh=8 -c:v "$encoder" "out.$extension"
    [[ $(property "out.$extension" codec_name) == "$codec" ]]
    is_blurred "out.$extension"
  done
}

@test "it writes WebP" {
  clip in.mkv 1
  ffmpeg -i in.mkv -vf bokeh=8 out.webp
  is_blurred out.webp
}

@test "VP9 keeps a blurred alpha" {
  ffmpeg -f lavfi -i "color=red:64x64:d=0.1,format=yuva420p,geq=p(X\,Y):a=255*gte(X\,32)" -vf bokeh=8 out.webm
  read -r left middle right < <(ffmpeg -c:v libvpx-vp9 -i out.webm -frames:v 1 -vf alphaextract,crop=64:1 -f rawvideo - |
    od -An -v -tu1 -w64 | awk '{ print $1, $32, $64 }')
  ((left < 8 && middle > 96 && middle < 160 && right > 247))
}

@test "it writes Opus and MP3 beside the picture" {
  clip in.mkv 3
  for job in libopus:opus libmp3lame:mp3; do
    ffmpeg -i in.mkv -f lavfi -i sine=d=0.1 -vf bokeh=8 -c:a "${job%:*}" out.mkv
    "$build/bin/ffprobe" -v error -show_entries stream=codec_name -of csv out.mkv | grep -qx "stream,${job#*:}"
  done
}

@test "subtitles and drawtext go over the blur" {
  clip in.mkv 1
  printf '1\n00:00:00,000 --> 00:00:01,000\nSharp words\n' >words.srt
  for words in subtitles=words.srt drawtext=text=Sharp:font=Sans:fontcolor=white:y=150; do
    [[ $(hashes in.mkv "bokeh=8,$words") != "$(hashes in.mkv bokeh=8)" ]]
    [[ $(hashes in.mkv "bokeh=8,$words,crop=iw:90:0:0") == "$(hashes in.mkv bokeh=8,crop=iw:90:0:0)" ]]
  done
}

@test "zscale takes the blur to another curve" {
  clip in.mkv 1
  ffmpeg -i in.mkv -vf bokeh=8,zscale=tin=bt709:pin=bt709:min=bt709:t=smpte2084:p=bt2020:m=bt2020nc -c:v ffv1 out.mkv
  [[ $(property out.mkv color_transfer) == smpte2084 ]]
}

@test "it takes a live stream over SRT" {
  clip in.mkv 30
  address=srt://127.0.0.1:$((20000 + $$ % 20000))
  timeout 60 "$build/bin/ffmpeg" -nostdin -v error -analyzeduration 100000 -i "$address?mode=listener" \
    -vf bokeh=8 -frames:v 30 -c:v ffv1 out.mkv 3>&- &
  # The sender goes on until the receiver has enough, and hangs up.
  timeout 60 "$build/bin/ffmpeg" -nostdin -v quiet -re -stream_loop -1 -i in.mkv -tune zerolatency -c:v libx264 \
    -f mpegts "$address?connect_timeout=20000" || true
  wait $!
  is_blurred out.mkv
}

@test "it records sound from ALSA beside the picture" {
  clip in.mkv 3
  ffmpeg -i in.mkv -f alsa -t 0.1 -i null -vf bokeh=8 -c:a flac out.mkv
  "$build/bin/ffprobe" -v error -show_entries stream=codec_name -of csv out.mkv | grep -qx stream,flac
}

@test "it has HTTPS and VAAPI, and encodes with that where there is a device" {
  "$build/bin/ffmpeg" -hide_banner -protocols | grep -q https
  "$build/bin/ffmpeg" -hide_banner -encoders | grep -q h264_vaapi
  device=(-vaapi_device /dev/dri/renderD128)
  ffmpeg "${device[@]}" -f lavfi -i color=d=0.1 -vf format=nv12,hwupload -c:v h264_vaapi -f null - ||
    skip "no device here encodes with VAAPI"
  clip in.mkv 3
  ffmpeg "${device[@]}" -i in.mkv -vf bokeh=8,format=nv12,hwupload -c:v h264_vaapi out.mp4
  is_blurred out.mp4
}

@test "ffplay shows the blur" {
  clip in.mkv 1
  play_to_file shown.bmp "$build/bin/ffplay" -vf bokeh=8 in.mkv
  is_blurred shown.bmp
}

@test "a library that is missing is left out, with a message" {
  # shellcheck source=scripts/lib/ffmpeg-features.sh
  source "$root/scripts/lib/ffmpeg-features.sh"
  cp "$(pkg-config --variable pcfiledir opus)/opus.pc" .
  PKG_CONFIG_LIBDIR=$PWD run -0 feature_flags "$build/ffmpeg/current"
  [[ $output == *--enable-libopus* && $output != *--enable-libx265* ]]
  [[ $output == *"Leaving out HEVC: the library x265 is not installed."* ]]
}
