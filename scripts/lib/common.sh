# shellcheck shell=bash
# Sourced by every script: where things are, and how to talk to the user.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build
jobs=$(getconf _NPROCESSORS_ONLN)
export root build jobs

# Debian's ccache stands in for each compiler here. Relative paths let checkouts share its cache.
[[ $PATH == /usr/lib/ccache:* ]] || PATH=/usr/lib/ccache:$PATH
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

say() { printf '==> %s\n' "$*" >&2; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Prints the comment at the top of the running script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

# logged LOG COMMAND...: runs a long step quietly, with a sign of life twice a minute.
logged() {
  local log=$1 started=$SECONDS status=0 ticks=0 ticker
  shift
  mkdir -p "$(dirname "$log")"
  (
    while sleep 1 && kill -0 $$ 2>/dev/null; do
      if ((++ticks % 30 == 0)); then
        printf '    %3d s: %.80s\n' $((SECONDS - started)) "$(tail -n 1 "$log")" >&2
      fi
    done
  ) >/dev/null &
  ticker=$!
  "$@" >"$log" 2>&1 || status=$?
  kill "$ticker" 2>/dev/null || true
  if ((status != 0)); then
    tail -n 40 "$log" >&2
    die "$1 failed; the whole log is $log"
  fi
}

# cmake_build FOLDER TARGET CMAKE_ARGUMENT...: of this project, or of $source_tree.
cmake_build() {
  local folder=$1 target=$2 log=$build/logs/cmake-${1##*/} configure=(cmake -S "${source_tree:-$root}" -B "$1")
  [[ -f $folder/CMakeCache.txt ]] || ! command -v ninja >/dev/null || configure+=(-G Ninja)
  logged "$log-configure.log" "${configure[@]}" "${@:3}"
  logged "$log-$target.log" cmake --build "$folder" --parallel "$jobs" --target "$target"
}
