#!/usr/bin/env bats
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

samples=$root/samples
subject=crop=48:10:40:80
lights=crop=100:60:210:10

@test "every sample says how to use it" {
  for sample in "$samples"/*; do
    [[ -f $sample && -x $sample ]] || continue
    run -2 "$sample"
    [[ $output == "Usage: samples/${sample##*/} "* ]]
    grep -qF "[${sample##*/}](${sample##*/})" "$samples/README.md"
  done
}

@test "vertical-fill keeps the video sharp in the middle of a blurred 16:9 frame" {
  render_scene picture 320 180 3 -vf crop=100:180:220:0,format=yuv420p "file:-a: b.y4m"
  "$samples/vertical-fill" "-a: b.y4m" out.y4m
  [[ $(property out.y4m width)x$(property out.y4m height) == 320x180 ]]
  [[ $(hashes out.y4m crop=100:180) == "$(hashes "-a: b.y4m")" ]]
  ffmpeg -i out.y4m -vf gblur=sigma=1 smoother.y4m
  (($(decibels out.y4m smoother.y4m crop=100:180:0:0) > $(decibels out.y4m smoother.y4m crop=100:180) + 8))
}

@test "vertical-fill makes an upright frame of a given size from a wide video" {
  clip in.mkv 2
  "$samples/vertical-fill" in.mkv out.y4m 320x568
  [[ $(property out.y4m width)x$(property out.y4m height) == 320x568 ]]
  [[ $(hashes out.y4m crop=320:180) == "$(hashes in.mkv)" ]]
  for size in 0x0 321x568 "2x2,negate"; do
    run -2 "$samples/vertical-fill" in.mkv bad.y4m "$size"
    [[ $output == "the size must be"* ]]
  done
}

@test "fade-to-blur starts untouched and ends at its full radius" {
  clip in.mkv 10
  "$samples/fade-to-blur" in.mkv out.y4m 0.1 0.15
  [[ $(hashes out.y4m | head -n 4) == "$(hashes in.mkv | head -n 4)" ]]
  [[ $(hashes out.y4m | tail -n 2) == "$(hashes in.mkv bokeh=9:boost=lamps | tail -n 2)" ]]
  run -2 "$samples/fade-to-blur" in.mkv other.y4m "1',negate"
  [[ $output == "START must be a number"* ]]
}

@test "hdr keeps the tags and the depth, and blurs in PQ light" {
  render_scene picture 320 180 2 -vf format=yuv420p10,setparams=color_trc=smpte2084 -c:v ffv1 in.mkv
  "$samples/hdr" in.mkv out.mkv
  [[ $(property out.mkv color_transfer) == smpte2084 && $(property out.mkv pix_fmt) == yuv420p10le ]]
  for transfer in pq bt1886; do ffmpeg -i in.mkv -vf "bokeh=4:transfer=$transfer" -c:v ffv1 "$transfer.mkv"; done
  (($(decibels out.mkv pq.mkv) > $(decibels out.mkv bt1886.mkv) + 5))
}

@test "portrait keeps the subject and blurs the lights" {
  clip in.mkv 2
  clip matte.mkv 2 matte
  "$samples/portrait" in.mkv matte.mkv out.y4m
  [[ $(hashes out.y4m "$subject") == "$(hashes in.mkv "$subject")" ]]
  (($(decibels in.mkv out.y4m "$lights") < 30))
}

@test "on-the-ground is sharp at the feet and blurred at the horizon" {
  ffmpeg -f lavfi -i 'color=gray:320x180,noise=alls=60' -frames:v 1 -c:v ffv1 in.mkv
  clip matte.mkv 1 matte
  "$samples/on-the-ground" in.mkv matte.mkv out.y4m 30 90
  (($(decibels out.y4m in.mkv crop=100:4:210:160) > 40 && $(decibels out.y4m in.mkv "$lights") < 25))
  run -2 "$samples/on-the-ground" in.mkv matte.mkv other.y4m 90 30
}

# libheif's encoder cannot write depth, so a stand-in gives the files that heif-convert would.
@test "iphone-portrait uses the photo's own maps, and says when it has none" {
  render_scene picture 320 180 1 -update 1 picture.png
  heif-enc picture.png -o plain.heic
  run -1 "$samples/iphone-portrait" plain.heic out.png
  [[ $output == *"has no depth map"* ]]
  for view in matte depth; do render_scene "$view" 160 90 1 -update 1 "$view.png"; done
  mkdir bin
  cat >bin/heif-convert <<'END'
#!/bin/sh
cp picture.png "$3" && cp depth.png "${3%.png}-depth.png" &&
  cp matte.png "${3%.png}-urn:com:apple:photo:2018:aux:portraiteffectsmatte.png"
END
  chmod +x bin/heif-convert
  PATH=$PWD/bin:$PATH "$samples/iphone-portrait" plain.heic out.png
  (($(decibels out.png picture.png "$subject") > 40 && $(decibels out.png picture.png "$lights") < 30))
}

@test "iphone-portrait names the libheif that new photos need when a photo is refused" {
  echo 'not a photo' >refused.heic
  run ! "$samples/iphone-portrait" refused.heic out.png
  [[ $output == *"could not read refused.heic"*"iOS 18"*"libheif 1.18"* ]]
  run ! "$samples/iphone-portrait" absent.heic out.png
  [[ $output != *"iOS 18"* ]]
}

@test "focus-pull ends with the far lights sharper than it began" {
  clip in.mkv 7
  clip depth.mkv 7 depth
  "$samples/focus-pull" in.mkv depth.mkv out.y4m 0.2
  first=$(decibels in.mkv out.y4m "trim=end_frame=1,$lights")
  last=$(decibels in.mkv out.y4m "trim=start_frame=6,setpts=0,$lights")
  ((last > first + 3))
}

@test "tilt-shift keeps a band sharp in every frame" {
  clip in.mkv 4
  "$samples/tilt-shift" in.mkv out.y4m
  [[ $(hashes out.y4m crop=320:20:0:96) == "$(hashes in.mkv crop=320:20:0:96)" ]]
  (($(decibels in.mkv out.y4m "$lights") < 32))
}

@test "region-blur changes only its rectangle" {
  clip in.mkv 4
  "$samples/region-blur" in.mkv out.y4m 60 0 40 50
  [[ $(hashes out.y4m crop=188:180:0:0) == "$(hashes in.mkv crop=188:180:0:0)" ]]
  (($(decibels in.mkv out.y4m "$lights") < 30))
}

@test "region-blur opens no light into a bright disc" {
  clip in.mkv 1
  "$samples/region-blur" in.mkv out.y4m 0 0 100 100
  ffmpeg -i in.mkv -vf bokeh=6:highlight=0 plain.y4m
  (($(decibels out.y4m plain.y4m) > 45))
}

@test "lenses has four looks, and keeps a subject" {
  clip in.mkv 1
  clip matte.mkv 1 matte
  for lens in vintage anamorphic bubble mirror; do
    "$samples/lenses" in.mkv "$lens.y4m" "$lens" matte.mkv
    [[ $(hashes "$lens.y4m" "$subject") == "$(hashes in.mkv "$subject")" ]]
  done
  (($(md5sum ./*.y4m | cut -c 1-32 | sort -u | wc -l) == 4))
}

@test "the samples take HDR, odd, very wide and portrait video, and keep its depth, tags and sound" {
  render_scene matte 320 180 1 -update 1 map.png
  for size in 161x91 400x60 90x160; do
    ffmpeg -f lavfi -i "testsrc=size=$size:d=0.12" -f lavfi -i sine=d=0.12 -c:v ffv1 -c:a flac \
      -vf format=yuv420p10,setparams=color_trc=arib-std-b67:color_primaries=bt2020:colorspace=bt2020nc in.mkv
    for command in {vertical-fill,fade-to-blur,hdr,tilt-shift}" in.mkv out.mp4" \
      {portrait,focus-pull}" in.mkv map.png out.mp4" "region-blur in.mkv out.mp4 10 10 50 50" "lenses in.mkv out.mp4 vintage"; do
      read -ra words <<<"$command"
      echo "$size: $command"
      "$samples/${words[0]}" "${words[@]:1}" </dev/null
      [[ $(property out.mp4 pix_fmt) == yuv420p10le && $(property out.mp4 color_transfer) == arib-std-b67 ]]
      [[ $(property out.mp4 nb_frames) == 3 ]]
      "$build/bin/ffprobe" out.mp4 2>&1 | grep -q Audio
      rm out.mp4
    done
  done
}

@test "a still map outlives a change of the video's size" {
  for size in 320x180 240x136; do ffmpeg -f lavfi -i "testsrc2=$size:d=1.2" -f h264 - >>in.h264; done
  ffmpeg -f lavfi -i color=size=320x180 -frames:v 1 -update 1 black.png
  "$samples/portrait" in.h264 black.png portrait.y4m
  "$samples/region-blur" in.h264 region.y4m 0 0 100 100
  ffmpeg -i in.h264 sharp.y4m
  for result in portrait region; do
    (($(hashes "$result.y4m" | wc -l) == 60))
    (($(decibels "$result.y4m" sharp.y4m trim=start_frame=55) < 30))
  done
}

@test "shapes shows eight different looks" {
  clip in.mkv 1
  "$samples/shapes" in.mkv out.png
  (($(hashes out.png untile=4x2 | sort -u | wc -l) == 8))
}

@test "the sample kernels are what they say they are" {
  clip in.mkv 1
  cp "$samples"/kernels/* .
  [[ $(hashes in.mkv bokeh=kernel=article-form.txt) == "$(hashes in.mkv bokeh=shape=classic:c=2)" ]]
  read -ra command < <(sed -n 's/^# bokeh-design //p' onion-rings.csv)
  ffmpeg -i in.mkv -vf bokeh=kernel=onion-rings.txt stored.y4m
  "$build/bin/bokeh-design" "${command[@]}"
  ffmpeg -i in.mkv -vf bokeh=kernel=onion-rings.txt fitted.y4m
  (($(decibels stored.y4m fitted.y4m) > 50))
}

@test "live obeys a command and outlives a bad one" {
  render_scene picture 320 180 1 -update 1 still.png
  mkfifo in.ts commands
  ffmpeg -re -loop 1 -i still.png -t 120 -pix_fmt yuv420p -q:v 2 -f mpegts in.ts 3>&- &
  sender=$!
  "$samples/live" in.ts out.ts <commands 2>log 3>&- &
  receiver=$!
  printf 'radius -5\nradius 12\n' >commands
  timeout 100 sh -c 'until grep -q "ret:0" log; do sleep 0.1; done; sleep 2'
  pkill -INT -P "$sender"
  wait "$receiver"
  grep -q "radius must be a number from 0 to 1024" log
  ffmpeg -i out.ts -update 1 last.png
  ffmpeg -i still.png -vf format=yuv420p,bokeh=12:boost=lamps -update 1 blurred.png
  (($(decibels last.png blurred.png) > $(decibels last.png still.png) + 5))
}

@test "check-hashes passes on the same frames and names those that differ" {
  clip in.mkv 3
  run -0 "$samples/check-hashes" in.mkv bokeh=8 pinned
  [[ $output == "Pinned 3 frames in pinned" ]]
  "$samples/check-hashes" in.mkv bokeh=8:threads=1 pinned
  run -1 "$samples/check-hashes" in.mkv "bokeh=r='8+eq(n,1)'" pinned
  [[ ${lines[0]} == 2c2 && ${#lines[@]} -eq 4 ]]
}

@test "split gives the frames of one run, with an animated radius" {
  filters="bokeh=r='2+t':blades=5:rotation=20*t"
  for input in "it's {1}.mp4" in.ts; do
    ffmpeg -f lavfi -i testsrc2=size=160x90:rate=30000/1001 -f lavfi -i sine -t 17 -g 45 -pix_fmt yuv420p "$input"
    "$samples/split" "$input" "$filters" "$input.mkv" 4
    [[ $(hashes "$input.mkv") == "$(hashes "$input" "$filters")" ]]
    "$build/bin/ffprobe" "$input.mkv" 2>&1 | grep -q Audio
  done
}

@test "split gives an eased focus time to settle before each piece" {
  # The depth under the focus point changes just before the second piece, and the focus follows slowly.
  ffmpeg -f lavfi -i "color=size=160x90:rate=10,format=gray,geq='8*mod(X,2)+if(lt(X,16),if(lt(T,1.8),40,200),X)'" -t 3 -c:v ffv1 in.mkv
  filters="split[v][d];[v][d]bokeh=8:map=depth:focus_x=8:ease=0.5"
  "$samples/split" in.mkv "$filters" out.mkv 2
  [[ $(hashes out.mkv) == "$(hashes in.mkv "$filters")" ]]
}

@test "split works through --sshlogin, and stops with a piece's error" {
  # Stands in for ssh: runs the command here, without this test's variables.
  # shellcheck disable=SC2016 # the stand-in's own variables
  printf '#!/bin/sh\nwhile [ "$1" != -- ]; do shift; done\nshift\necho >>%s/logins\nexec env -i PATH="$PATH" bash -c "$*"\n' "$BATS_TEST_TMPDIR" >"$BATS_TEST_TMPDIR/ssh"
  chmod +x "$BATS_TEST_TMPDIR/ssh"
  clip in.mkv 70
  farm=(--sshlogin "2/$BATS_TEST_TMPDIR/ssh farm")
  "$samples/split" in.mkv bokeh=r=3*t out.mkv 1 "${farm[@]}"
  [[ $(hashes out.mkv) == "$(hashes in.mkv bokeh=r=3*t)" ]]
  (($(wc -l <"$BATS_TEST_TMPDIR/logins") >= 3))
  run -1 "$samples/split" in.mkv bokeh=-1 bad.mkv 1 "${farm[@]}"
  [[ $output == *"radius must be"* && ! -e bad.mkv ]]
}
