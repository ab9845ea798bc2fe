# shellcheck shell=bash

# check_layers FOLDER: names each include that goes up or sideways in FOLDER/layers.txt, and fails.
check_layers() (
  cd "$1" || return
  mapfile -t sources < <(find [a-z]*/ -name '*.h' -o -name '*.cc' | sort)
  awk '
    FILENAME == "layers.txt" { for (i = 1; !/^#/ && i <= NF; i++) layer[$i] = FNR; next }
    FNR == 1 { split(FILENAME, path, "/"); own = path[1] }
    FNR == 1 && !(own in layer) { print FILENAME ": " own "/ is not in layers.txt"; failed = 1 }
    /^ *# *include *["<][a-z_.]+\// {
      split($0, path, /["<\/]/)
      if (path[2] == ".." || (path[2] != own && path[2] in layer && layer[path[2]] >= layer[own])) {
        print FILENAME ":" FNR ": " own "/ may not include " path[2] "/"
        failed = 1
      }
    }
    END { exit failed }' layers.txt "${sources[@]}"
)
