#!/usr/bin/env bats
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

design=$build/bin/bokeh-design

@test "disc shows progress and writes a kernel that the filter takes" {
  "$design" disc --components 3 --transition 0.2 --stop-weight 30 -o k.txt 2>progress
  grep -q "largest error" progress
  clip in.mkv 1
  ffmpeg -i in.mkv -vf bokeh=kernel=k.txt designed.y4m
  ffmpeg -i in.mkv -vf bokeh=c=3 builtin.y4m
  (($(decibels designed.y4m builtin.y4m) > 60))
}

@test "show prints the figures of a shape or a file, and plots them" {
  run -0 "$design" show classic -c 6 --plot classic.png
  [[ $output == *"ripple"*" 0.00198"* && $output == *"half-height radius  1.10"* ]]
  (($(property classic.png width) > 500))
  "$design" fourier -o fourier.txt
  run -0 "$design" show fourier.txt
  [[ $output == *"ripple inside"*"largest term"* ]]
}

@test "bad input is refused with the cause, and nothing is written or lost" {
  printf 'radius;brightness\n0;1\n1;x\n' >lens.csv
  run -1 "$design" profile lens.csv -o k.txt
  [[ $output == "bokeh-design: lens.csv:3: 'x' is not a number" && ! -e k.txt ]]
  printf '0 1\n1 1\n1.1 0\n' >lens.csv
  run -1 "$design" profile lens.csv -o ./lens.csv
  [[ $output == *"would overwrite its own profile" && $(wc -l <lens.csv) -eq 3 ]]
  run -1 "$design" disc -c 9
  [[ $output == *"from 1 to 8"* ]]
  run -1 "$design" disc -q -c 1 -o absent/k.txt
  [[ $output == *"No such file"* ]]
}
