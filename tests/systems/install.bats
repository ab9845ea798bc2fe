#!/usr/bin/env bats
# shellcheck source=tests/commands/helpers.bash
source "$BATS_TEST_DIRNAME/../commands/helpers.bash"

# These tests compile the library.
# shellcheck disable=SC2034 # read by bats
BATS_TEST_TIMEOUT=3600

prefix=$BATS_FILE_TMPDIR/moved

setup_file() {
  cmake --install "$build" --prefix "$BATS_FILE_TMPDIR/first"
  mv "$BATS_FILE_TMPDIR/first" "$prefix"
}

@test "the installed programs run, shadow nothing and need nothing from the checkout" {
  [[ $(cd "$prefix/bin" && echo *) == "bokeh-design bokeh-models ffmpeg-bokeh ffplay-bokeh" ]]
  "$prefix/bin/bokeh-design" disc -q -c 2 -o k.txt
  "$prefix/bin/ffmpeg-bokeh" -nostdin -f lavfi -i testsrc=d=0.1 -vf bokeh=kernel=k.txt -f null -
  "$prefix/bin/bokeh-models" list | grep -q "^rvm "
  for file in "$prefix"/bin/{bokeh-design,ffmpeg-bokeh} "$prefix"/lib*/libbokeh.so "$prefix/lib/frei0r-1/bokeh.so"; do
    run -0 ldd "$file"
    [[ $output != *"$root"* && $output != *"not found"* ]]
  done
}

@test "the library is versioned and exports exactly its header" {
  readelf --dynamic "$prefix"/lib*/libbokeh.so | grep -F 'soname: [libbokeh.so.1]'
  diff <(nm --dynamic --defined-only "$prefix"/lib*/libbokeh.so | awk '$2 != "A" { sub(/@.*/, ""); print $3 }' | sort) \
    <(sed -n 's/^BOKEH_API .* \(bokeh_[a-z_]*\)(.*/\1/p' "$prefix/include/bokeh.h" | sort)
}

# A disc of radius 8 has about 200 pixels.
is_disc() { (($(grep -o '##' | wc -l) / 10 == 19)); }

@test "the C client builds with pkg-config" {
  read -ra flags < <(PKG_CONFIG_PATH=$(echo "$prefix"/lib*/pkgconfig) pkg-config --cflags --libs bokeh)
  cc -std=c99 -Wall -Wextra -Wpedantic -Werror "$root/samples/c-client/main.c" "${flags[@]}" -o client
  LD_LIBRARY_PATH=$(echo "$prefix"/lib*) ./client | is_disc
}

@test "the C client builds with find_package" {
  cmake -S "$root/samples/c-client" -B client "-DCMAKE_PREFIX_PATH=$prefix"
  cmake --build client
  client/client | is_disc
}

@test "a project that fetches this one links bokeh::bokeh, and builds only the library" {
  mkdir origin client
  cp -r "$root"/{CMakeLists.txt,cmake,core,tools,tests,bench,frei0r} origin
  git -C origin init --quiet --initial-branch=main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.com commit --quiet -m copy
  cat >client/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(client C)
include(FetchContent)
FetchContent_Declare(bokeh GIT_REPOSITORY "file://$PWD/origin" GIT_TAG main)
FetchContent_MakeAvailable(bokeh)
add_executable(client "$root/samples/c-client/main.c")
target_link_libraries(client PRIVATE bokeh::bokeh)
END
  # One target without optimising is enough to show that it links, and compiles far sooner.
  cmake -S client -B made -G Ninja -DCMAKE_BUILD_TYPE=None -DBOKEH_PRECOMPILE=ON -DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_SCALAR
  cmake --build made
  made/client | is_disc
  [[ $(find made -name '*.o' | grep -cvE 'bokeh_objects|client\.dir') -eq 0 ]]
  [[ -z $(find made -name '*.a' -o -name 'CPack*') ]]
}

@test "the Debian package has the products, their dependencies and their licences" {
  cpack --config "$build/CPackConfig.cmake" -B "$PWD"
  for needed in libtbb libhwy libx264 libdav1d libzimg libcairo; do
    dpkg-deb --field bokeh_*.deb Depends | grep -q "$needed"
  done
  dpkg-deb --extract bokeh_*.deb unpacked
  unpacked/usr/bin/ffmpeg-bokeh -h filter=bokeh | grep -q radius
  # With ONNX Runtime in the package, it is the model that is found wanting.
  if [[ -f $build/lib/bokeh/libonnxruntime.so.1 ]]; then
    touch empty.{onnx,txt}
    run ! unpacked/usr/bin/ffmpeg-bokeh -nostdin -f lavfi -i testsrc -vf bokeh=find=person:matte_model=empty.onnx -f null -
    [[ $output == *"is damaged or unsuitable"* ]]
  fi
  [[ -f unpacked/usr/lib/frei0r-1/bokeh.so && -f unpacked/usr/include/bokeh.h && ! -e unpacked/usr/bin/ffmpeg ]]
  [[ -f unpacked/usr/share/kdenlive/effects/frei0r_bokeh.xml && -f unpacked/usr/share/shotcut/qml/filters/bokeh/ui.qml ]]
  grep -q licences/SOURCES.txt unpacked/usr/share/doc/bokeh/copyright
  has_licences unpacked/usr onetbb highway eigen3 cli11
  for library in onetbb highway eigen3 cli11; do grep -q "^  $library=[0-9]" unpacked/usr/share/doc/bokeh/licences/SOURCES.txt; done
}
