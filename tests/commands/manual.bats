#!/usr/bin/env bats
# The manual against the filter's own help.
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

@test "every link in the manual leads to a file" {
  for page in "$root"/{CHANGELOG.md,README.md,docs/*.md,samples/README.md}; do
    while read -r target; do
      [[ -e ${page%/*}/$target ]] || { echo "$page: $target" && false; }
    done < <(grep -o '](\([^):#]*\)[)#]' "$page" | sed 's/^](//; s/.$//')
  done
}
