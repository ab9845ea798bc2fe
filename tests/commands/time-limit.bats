#!/usr/bin/env bats
# The time limit that helpers.bash gives to every test.
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

@test "a test that hangs fails at its time limit, whichever process holds its pipes" {
  # shellcheck disable=SC2016 # the inner tests' own expansions
  local name bodies=(
    'sleep 100'
    'run sh -c "sleep 100; true"'
    'run sh -c "sleep 100 &"'
    'run env -i sh -c "trap \"\" TERM; sleep 100; true"'
    ': "$(while :; do sleep 1 || true; done | cat)"'
  )
  # helpers.bash finds the scripts from the folder of the test file.
  mkdir -p tests/inner
  ln -s "$root/scripts" scripts
  for name in "${!bodies[@]}"; do
    printf 'source %q\n@%s hangs {\n%s\n}\n' "$BATS_TEST_DIRNAME/helpers.bash" test "${bodies[name]}" >"tests/inner/$name.bats"
  done
  printf 'source %q\n@%s leaves {\nsleep 100 &\n}\n' "$BATS_TEST_DIRNAME/helpers.bash" test >tests/inner/last.bats
  SECONDS=0
  run -1 env -i PATH="${PATH#*"$BATS_LIBEXEC:"}" HOME="$PWD" BATS_TEST_TIMEOUT=4 \
    bats --tap --jobs 6 --no-parallelize-within-files tests/inner
  echo "$output"
  ((SECONDS < 80 && $(grep -c '^not ok . hangs # timeout after 4' <<<"$output") == 5))
  [[ $output == *$'\nok 6 leaves'* ]]
}
