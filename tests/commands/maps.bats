#!/usr/bin/env bats
# Maps in real files and containers, and the commands of docs/maps.md and the README.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

subject=crop=40:6:44:82
lights=crop=100:60:210:10

# frames FILE COUNT RATE CODEC: the same chequered frame. masks: mask k is white over 4 (k + 1) columns.
frames() { ffmpeg -f lavfi -i "color=size=320x16:rate=$3,format=gray,geq='255*mod(X+Y,2)'" -frames:v "$2" -c:v "$4" "$1"; }
masks() { ffmpeg -f lavfi -i "color=size=320x16:rate=$3,format=gray,geq='255*lt(X,4*N+4)'" -frames:v "$2" -c:v "$4" "$1"; }

# met VIDEO MASKS [OPTIONS]: the number of the mask that each frame met, from $start seconds on.
met() {
  ffmpeg ${start:+-ss "$start"} -i "$1" ${start:+-ss "$start"} -i "$2" -filter_complex "[0:V][1:V]bokeh=3:map=matte${3-},crop=320:1:0:8" -fps_mode passthrough -f rawvideo - |
    od -An -v -tu1 -w320 | awk '{ for (i = 1; $i == 0 || $i == 255; i++); printf "%d ", (i - 1) / 4 - 1 }'
}

@test "masks at a rounded rate get a warning, and pair=frame puts them right" {
  frames in.mov 70 30000/1001 png
  masks masks.mov 70 29 png
  (($(met in.mov masks.mov 2>&1 | grep -c pair=frame) == 1))
  [[ $(met in.mov masks.mov :pair=frame 2>&1) == "$(seq -s ' ' 0 69) " ]]
}

@test "times are compared to the millisecond, whatever the video's time base" {
  masks masks.mov 16 50 png
  frames in.avi 6 25 ffv1
  frames in.y4m 6 25 wrapped_avframe
  for video in in.avi in.y4m; do [[ $(met "$video" masks.mov 2>&1) == "0 2 4 6 8 10 " ]]; done
}

@test "shortest=1 loses no frame between a .mov and an equally long .mkv" {
  for count in 5 6 7; do
    frames in.mov "$count" 30000/1001 png
    masks masks.mkv "$count" 30000/1001 ffv1
    [[ $(met in.mov masks.mkv :shortest=1) == "$(seq -s ' ' 0 $((count - 1))) " ]]
  done
}

@test "pair=frame queues few frames, however far apart the times are" {
  for rate in 1 1000; do
    /usr/bin/time -f %M -o peak "$build/bin/ffmpeg" -nostdin -v error -f lavfi -i color=size=1280x720:rate=30:d=20,format=gray,noise=alls=9 \
      -f lavfi -i "color=size=1280x720:rate=$rate,format=gray,noise=alls=9" -filter_complex bokeh=0:map=matte:pair=frame -f null -
    (($(<peak) < 200000))
  done
}

@test "a still map that a change of tags loses is an error that names -loop 1" {
  ffmpeg -f lavfi -i testsrc2=320x180:d=2 -f h264 - >in.h264
  ffmpeg -f lavfi -i testsrc2=160x90:d=0.2 -f h264 - >>in.h264
  clip matte.mkv 1 matte
  # At its real rate, so that the still has come before the change. One that comes later is not lost.
  run ! ffmpeg -re -i in.h264 -i matte.mkv -filter_complex bokeh=8:map=matte -f null -
  [[ $output == *"-loop 1"* ]]
}

@test "labelled inputs pass over a thumbnail, and -ss on both keeps the masks in step" {
  frames plain.mov 20 10 png
  masks masks.mov 20 10 png
  ffmpeg -f lavfi -i color=white:320x16 -frames:v 1 -update 1 cover.png
  ffmpeg -i plain.mov -i cover.png -map 0 -map 1 -c copy -disposition:v:1 attached_pic in.mp4
  [[ $(met in.mp4 masks.mov) == "$(seq -s ' ' 0 19) " ]]
  [[ $(start=1 met in.mp4 masks.mov) == "$(seq -s ' ' 10 19) " ]]
}

@test "-reinit_filter 0 and scale keep every frame of a stream that changes size" {
  for size in 320x180 160x90 320x180; do ffmpeg -f lavfi -i "testsrc2=$size:d=0.2" -f h264 - >>in.h264; done
  masks masks.mov 15 25 png
  ffmpeg -reinit_filter 0 -i in.h264 -reinit_filter 0 -i masks.mov \
    -filter_complex '[0:V][1:V]bokeh=8:map=matte,scale=320:180' -c:v ffv1 out.mkv
  (($(hashes out.mkv | sort -u | wc -l) == 15))
}

@test "-filter_complex has its own option for threads" {
  run -0 ffmpeg -v verbose -filter_threads 1 -filter_complex_threads 3 -filter_complex testsrc=d=0.04,bokeh -f null -
  [[ $output == *", 3 threads"* ]]
}

@test "upright video with the sensor's shorter side has the same blur" {
  ffmpeg -f lavfi -i testsrc2=360x240 -frames:v 1 -pix_fmt gbrp -c:v ffv1 wide.mkv
  lens='color=gray,format=gray16[z];[v][z]bokeh=map=distance:distance=1:fstop=1:quality=exact'
  ffmpeg -i wide.mkv -filter_complex "[0:V]null[v];$lens" -c:v ffv1 expected.mkv
  ffmpeg -i wide.mkv -filter_complex "[0:V]transpose=clock[v];$lens:sensor=24,transpose=cclock" -c:v ffv1 out.mkv
  (($(decibels out.mkv expected.mkv) > 50 && $(decibels out.mkv wide.mkv) < 30))
}

@test "a webcam's format under a grey matte stays in colour" {
  render_scene picture 320 180 2 -pix_fmt yuyv422 -c:v rawvideo in.nut
  ffmpeg -i in.nut -filter_complex 'color=white,format=gray[m];[0:V][m]bokeh=map=matte' -c:v ffv1 out.nut
  [[ $(property out.nut pix_fmt) == yuv422p && $(hashes out.nut) == "$(hashes in.nut format=yuv422p)" ]]
}

@test "half floats keep their light, and an unknown alpha gets one warning" {
  oiiotool --pattern constant:color=0,0,0,1 64x64 4 --fill:color=100,100,100,1 1x1+32+32 -d half -o lamp.exr
  run -0 ffmpeg -i lamp.exr -vf bokeh=4 out.exr -update 1
  (($(grep -c alpha=premultiplied <<<"$output") == 1))
  oiiotool --stats out.exr | grep -qE 'Max: (1\.9|2\.0)'
}

# Each source that the page names, made from the demo's scene.
make_sources() {
  render_scene picture 320 180 3 -pix_fmt yuv420p -qp 0 in.mp4
  render_scene picture 320 180 1 -update 1 photo.png
  for view in matte depth; do render_scene "$view" 320 180 3 -pix_fmt yuv420p -qp 0 "$view.mp4"; done
  ffmpeg -i matte.mp4 -frames:v 1 -update 1 -pix_fmt gray matte.png
  ffmpeg -i photo.png -i matte.png -filter_complex alphamerge -update 1 cutout.png
  ffmpeg -i matte.mp4 -vf pad=320:320:0:-1 -qp 0 square.mp4
  ffmpeg -i matte.mp4 -vf transpose=cclock -qp 0 turned.mp4
  # Stripes of two greens give the screen something to blur.
  ffmpeg -i in.mp4 -i matte.mp4 -f lavfi -i 'color=green:320x180,drawgrid=w=4:h=4:c=0x40B040' \
    -filter_complex '[0][1]alphamerge[s];[2][s]overlay=shortest=1' -qp 0 green.mp4
  mkdir masks labels sensor render
  ffmpeg -i matte.mp4 -pix_fmt gray masks/%05d.png
  ffmpeg -i matte.mp4 -vf 'format=gray,lut=gt(val\,127)' labels/%05d.png
  ffmpeg -i depth.mp4 -vf format=gbrp,pseudocolor=p=turbo,format=yuv420p -crf 12 colours.mp4
  ffmpeg -i in.mp4 -i depth.mp4 -filter_complex hstack -qp 0 both.mp4
  ffmpeg -i depth.mp4 -vf 'format=gray16,lut=1800*65535/(val+2000)' sensor/%05d.png
  oiiotool sensor/00001.png --mulc 65.535 --chnames Z -d float -o z.exr
  oiiotool photo.png z.exr --chappend -d float -o render.exr
}

@test "every command of docs/maps.md and the README's recipes blurs the lights" {
  make_sources
  mkdir bin
  ln -s "$build/bin/ffmpeg" bin/ffmpeg-bokeh
  # shellcheck disable=SC2016 # Markdown's backticks
  commands=$(sed -sn '/^```sh/,/^```/p' "$root/docs/maps.md" "$root/README.md" | sed ':a; /\\$/ { N; s/\\\n//; ba }' |
    grep -E '^(ffmpeg-bokeh|oiiotool) ' | grep -vE 'find=|preset=portrait')
  (($(wc -l <<<"$commands") >= 18))
  while read -r command; do
    echo "$command"
    rm -f out.*
    PATH=$PWD/bin:$PATH bash -c "$command" </dev/null 2>log
    [[ $command == ffmpeg* ]] || continue
    run ! grep Parsed_bokeh log
    ffmpeg -nostdin -i out.* -vf format=yuv420p -frames:v 1 first.y4m
    source=in.mp4
    [[ $command != *green.mp4* ]] || source=green.mp4
    (($(decibels first.y4m "$source" "trim=end_frame=1,$lights") < 30))
    [[ $command != *map=@(matte|portrait)* ]] || (($(decibels first.y4m "$source" "trim=end_frame=1,$subject") > 30))
  done <<<"$commands"
}
