# shellcheck shell=bash disable=SC2154 # common.sh and packages.sh come first
# uv and ruff, which Debian lacks, and an installed bokeh-pick for the tests. All come from PyPI.

# This is outside the checkout, so that the tests cannot use the source tree by accident.
python_tools=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/bokeh-python-tools/$(cksum <<<"$root" | cut -d' ' -f1)
# shellcheck disable=SC2034 # read by the scripts that source this file
pick_environment=$python_tools/tools/bokeh-pick

provide_uv_and_ruff() {
  local wanted=('ruff==0.17.*' 'uv==0.13.*') folder=$python_tools/base
  [[ $(cat "$folder/installed" 2>/dev/null) != "${wanted[*]}" ]] || return 0
  install_packages python3-venv
  /usr/bin/python3 -m venv "$folder"
  logged "$build/logs/python-tools.log" "$folder/bin/pip" install "${wanted[@]}"
  echo "${wanted[*]}" >"$folder/installed"
}

# run_ruff SUBCOMMAND ARGUMENT...
run_ruff() {
  provide_uv_and_ruff
  "$python_tools/base/bin/ruff" "$1" --no-cache "${@:2}"
}

# Installs it as the manual tells users to, and with what its tests need.
install_pick() {
  provide_uv_and_ruff
  say "Installing bokeh-pick in $python_tools"
  logged "$build/logs/pick-install.log" env UV_TOOL_DIR="$python_tools/tools" UV_TOOL_BIN_DIR="$python_tools/bin" \
    "$python_tools/base/bin/uv" tool install --python /usr/bin/python3 --reinstall-package bokeh-pick "$root/tools/pick[test]"
}
