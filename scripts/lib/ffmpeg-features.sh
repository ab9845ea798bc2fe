# shellcheck shell=bash disable=SC2154 # common.sh and packages.sh come first
# What goes into a built ffmpeg.

# shellcheck disable=SC2034 # read by the scripts that source this file
ffmpeg_configuration=(--enable-version3 --enable-libbokeh --disable-debug --disable-doc)

# Only what the frame-hash tests need.
# shellcheck disable=SC2034
minimal_configuration=(--disable-everything --disable-autodetect --disable-ffplay --disable-ffprobe
  --disable-network --disable-asm --optflags=-O1 --enable-pthreads --enable-zlib '--enable-protocol=file,pipe'
  '--enable-demuxer=rawvideo,image2,image_pgm_pipe,image_ppm_pipe,image_png_pipe'
  '--enable-decoder=rawvideo,pgm,ppm,png' --enable-encoder=rawvideo '--enable-muxer=rawvideo,framemd5'
  '--enable-filter=bokeh,scale,sendcmd,setparams,setpts,setsar')

# What makes it one for every day, from the system's libraries.
# Debian's package | what pkg-config calls it | for configure's --enable- | what it gives
ffmpeg_features='libx264-dev|x264|libx264|H.264
libx265-dev|x265|libx265|HEVC
libvpx-dev|vpx|libvpx|VP9
libsvtav1enc-dev|SvtAv1Enc|libsvtav1|writing AV1
libdav1d-dev|dav1d|libdav1d|reading AV1
libopus-dev|opus|libopus|Opus
libmp3lame-dev|lame|libmp3lame|MP3
libwebp-dev|libwebp|libwebp|WebP
zlib1g-dev|zlib|zlib|PNG
libzimg-dev|zimg|libzimg|zscale
libass-dev|libass|libass|subtitles
libfreetype-dev|freetype2|libfreetype|drawtext
libharfbuzz-dev|harfbuzz|libharfbuzz|drawtext
libfontconfig-dev|fontconfig|libfontconfig|fonts by name
libgnutls28-dev|gnutls|gnutls|HTTPS
libsrt-gnutls-dev|srt|libsrt|SRT
libva-dev|libva-drm|vaapi|VAAPI
libdrm-dev|libdrm|libdrm|DRM devices
libasound2-dev|alsa|alsa|ALSA
libsdl2-dev|sdl2|sdl2|ffplay'

feature_packages() { cut -d'|' -f1 <<<"$ffmpeg_features"; }

# LAME's own build installs no file for pkg-config.
has_library() {
  pkg-config --exists "$1" || { [[ $1 == lame ]] && cc -E -include lame/lame.h - </dev/null &>/dev/null; }
}

# feature_flags TREE: prints configure's flag for each library that is here, and names the others.
feature_flags() {
  local library flag gives
  while IFS='|' read -r _ library flag gives; do
    if ! has_library "$library"; then
      say "Leaving out $gives: the library $library is not installed."
    elif grep -qE -- "--(en|dis)able-$flag " "$1/configure"; then # an older series may not know it
      echo "--enable-$flag"
    fi
  done <<<"$ffmpeg_features"
}
