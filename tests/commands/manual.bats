#!/usr/bin/env bats
# The manual against the filter's own help, and the manual's examples and links.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

filter_help() { "$build/bin/ffmpeg" -hide_banner -h filter=bokeh | sed -n '/^bokeh AVOptions/,/^$/p'; }

# A line "NAME DEFAULT" for each option.
options_in_help() {
  filter_help | sed -n 's/^   \([a-z_]*\) *<.*(default "*\([^")]*\)"*)$/\1 \2/p; t; s/^   \([a-z_]*\) *<.*/\1 /p' |
    sed 's/^highlight -1$/highlight auto/; s/^ease -1$/ease auto/; s/^grow -1000$/grow auto/; s/^unit 0$/unit auto/; s/^fstop 0$/fstop off/; s/ true$/ 1/; s/ false$/ 0/' | sort
}

@test "docs/options.md has every option with its default, and no other" {
  (($(options_in_help | wc -l) > 20))
  diff <(options_in_help) <(sed -n '/^| option | default/,/^$/p' "$root/docs/options.md" |
    awk -F' *[|] *' '/^[|] `/ { gsub(/[`,]/, "", $2); n = split($2, names, " "); for (i = 1; i <= n; i++) print names[i], $3 }' | sort)
}

# code_blocks PAGE LANGUAGE: prints the lines of the page's fenced blocks in that language.
code_blocks() { awk -v opening='```'"$2" '/^```/ { inside = $0 == opening; next } inside' "$root/$1"; }

# Prints the filter graphs of docs/options.md: each line of a block of text, and each one inside a sentence.
option_examples() {
  code_blocks docs/options.md text
  # shellcheck disable=SC2016 # Markdown's backticks
  grep -o '`bokeh=[^`]*`' "$root/docs/options.md" | tr -d '`'
}

needs_a_model='find=|preset=(portrait|call)'

# Makes the files that the examples name, and puts ffmpeg-bokeh on the PATH.
make_example_files() {
  render_scene picture 160 90 1 -pix_fmt yuv420p in.mp4
  render_scene picture 160 90 1 -update 1 photo.png
  for view in matte depth; do render_scene "$view" 160 90 1 -pix_fmt yuv420p -qp 0 "$view.mp4"; done
  ffmpeg -i photo.png -i matte.mp4 -filter_complex alphamerge -update 1 cutout.png
  ffmpeg -i depth.mp4 -vf 'format=gray16,lut=1800*65535/(val+2000)' -update 1 millimetres.png
  ffmpeg -f lavfi -i color=white:16x16 -frames:v 1 -update 1 heart.png
  ln -s "$root/samples" samples
  mkdir bin
  ln -s "$build/bin/ffmpeg" bin/ffmpeg-bokeh
  PATH=$PWD/bin:$PATH
}

# run_examples GRAPHS: each line gets the maps that it asks for, and must give one frame without a warning.
run_examples() {
  local graph maps
  while read -r graph; do
    echo "$graph"
    case $graph in
      *map_channel=alpha*) maps=(-i cutout.png) ;;
      *map=matte*) maps=(-i matte.mp4) ;;
      *map=depth*) maps=(-i depth.mp4) ;;
      *map=distance*) maps=(-i millimetres.png) ;;
      *map=portrait*) maps=(-i matte.mp4 -i depth.mp4) ;;
      *) maps=() ;;
    esac
    ffmpeg -i in.mp4 "${maps[@]}" -filter_complex "$graph" -f framemd5 frames 2>log || { cat log && false; }
    (($(grep -cv '^#' frames) == 1))
    run -1 grep Parsed_bokeh log
  done <<<"$1"
}

@test "docs/options.md has an example of every option" {
  # r and c are other names for radius and components.
  for name in $(options_in_help | cut -d' ' -f1 | grep -vx '[rc]'); do
    option_examples | grep -E "[=:]$name=" >/dev/null || { echo "$name has no example" && false; }
  done
}

@test "every example of docs/options.md that needs no model processes a frame" {
  make_example_files
  run_examples "$(option_examples | grep -vE "$needs_a_model")"
  while read -r command; do
    bash -c "$command" </dev/null
    (($(hashes out.mp4 | wc -l) == 1))
    rm out.mp4
  done <<<"$(code_blocks docs/options.md sh)"
}

@test "every example of docs/options.md that needs a model processes a frame" {
  [[ -f $build/test-data/rvm_mobilenetv3_fp32.onnx ]] || skip "the model for testing could not be obtained"
  ln -s "$build/test-data/rvm_mobilenetv3_fp32.onnx" rvm.onnx
  make_example_files
  BOKEH_MODELS=$PWD run_examples "$(option_examples | grep -E "$needs_a_model")"
}

@test "the program of docs/c-api.md compiles without a warning, and gives the filter's pixels" {
  make_example_files
  code_blocks docs/c-api.md c >blur.c
  # The page's command splits pkg-config's output at spaces, so this describes the build by relative paths.
  ln -s "$root/core/include" include
  ln -s "$build/core" lib
  printf '%s\n' 'Name: bokeh' 'Description: The build' 'Version: 1' 'Libs: -Llib -lbokeh' \
    'Cflags: -Iinclude -std=c99 -O2 -Wall -Wextra -Wpedantic -Werror' >bokeh.pc
  PKG_CONFIG_PATH=. LD_LIBRARY_PATH=lib bash -ec "$(code_blocks docs/c-api.md sh)" </dev/null
  ffmpeg -i photo.ppm -vf bokeh=24 -update 1 expected.ppm
  cmp blurred.ppm expected.ppm
  run -1 cmp -s blurred.ppm photo.ppm
}

# prose PAGE: prints the page without its fenced blocks.
prose() { awk '/^ *```/ { inside = !inside; next } !inside' "$1"; }

# anchors PAGE: prints the anchor that GitHub gives each heading. That is the heading's text in lower case, without
# punctuation other than - and _, and with a hyphen for each space. A repeated anchor gets -1, -2 and so on.
anchors() {
  prose "$1" | sed -En 's/^#{1,6} +//p' |
    LC_ALL=C.UTF-8 sed -E 's/ +#* *$//; s/\]\([^)]*\)//g; s/.*/\L&/; s/[^[:alnum:] _-]//g; s/ /-/g' |
    awk '{ print $0 (seen[$0] ? "-" seen[$0] : ""); seen[$0]++ }'
}

# broken_links PAGE...: prints each link whose file is missing, or whose Markdown page has no such heading.
broken_links() {
  local page link path file
  for page; do
    while read -r link; do
      path=${link%%#*}
      file=${page%/*}/${path:-${page##*/}}
      if [[ ! -e $file ]]; then
        echo "$page: $link"
      elif [[ $link == *'#'* && $file == *.md ]]; then
        grep -qxF -- "${link#*#}" <<<"$(anchors "$file")" || echo "$page: $link"
      fi
    done < <(prose "$page" | grep -o ']([^):]*)' | sed 's/^](//; s/)$//')
  done
}

@test "every link in the manual leads to a file, and every anchor to a heading" {
  run -0 broken_links "$root"/{CHANGELOG.md,README.md,docs/*.md,samples/README.md}
  [[ -z $output ]] || { echo "$output" && false; }
}

@test "no link in the installed manual leads to a file that only a checkout has" {
  cmake --install "$build" --prefix installed
  run -0 broken_links installed/share/doc/bokeh/{CHANGELOG.md,README.md,docs/*.md,samples/README.md}
  [[ -z $output ]] || { echo "$output" && false; }
}

@test "the check of links follows GitHub's rules for anchors" {
  cat >target.md <<'END'
# Your system's `map_black`, [linked](page.md)
## 1.3.0
## Twice
## Twice
```sh
# comment
```
END
  cat >page.md <<'END'
# Here
[a](#here) [b](target.md#your-systems-map_black-linked) [c](target.md#130) [d](target.md#twice-1) [e](https://example.com/#x)
[f](#twice) [g](target.md#twice-2) [h](target.md#comment) [i](absent.md#here)
END
  diff <(broken_links ./page.md) <(printf './page.md: %s\n' '#twice' target.md#twice-2 target.md#comment absent.md#here)
}
