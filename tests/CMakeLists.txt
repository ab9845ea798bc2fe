find_package(GTest REQUIRED)
include(GoogleTest)

add_library(bokeh_test_support STATIC
  hashes/cases.cc
  reference/blur.cc
  reference/field.cc
  reference/light.cc
  reference/signal.cc
  reference/spots.cc
  support/blurrer.cc
  support/frame.cc
  support/measures.cc
  support/options.cc
  support/scenes.cc
  support/system.cc)
target_include_directories(bokeh_test_support PUBLIC .)
target_compile_definitions(bokeh_test_support PRIVATE BOKEH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(bokeh_test_support PUBLIC bokeh_static)

# bokeh_test(NAME LABEL SOURCES...): `ctest -L LABEL` runs it.
function(bokeh_test name label)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE bokeh_test_support GTest::gmock_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  gtest_discover_tests(${name} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${label})
endfunction()

bokeh_test(core-tests core
  core/alpha_test.cc
  core/animation_test.cc
  core/api_test.cc
  core/band_queue_test.cc
  core/colour_test.cc
  core/convolution_test.cc
  core/curves_test.cc
  core/depth_test.cc
  core/design_test.cc
  core/disc_test.cc
  core/geometry_test.cc
  core/iris_test.cc
  core/kernel_test.cc
  core/matte_test.cc
  core/repeats_test.cc
  core/same_bytes_test.cc
  core/text_files_test.cc
  core/tiling_test.cc
  hashes/library_test.cc)
target_link_libraries(core-tests PRIVATE bokeh_design)

bokeh_test(memory-tests core core/memory_test.cc support/allocations.cc)

add_executable(record-hashes hashes/record.cc)
target_link_libraries(record-hashes PRIVATE bokeh_test_support)
set_target_properties(record-hashes PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

add_subdirectory(fuzz)

# The rest needs what scripts/build makes.
set(ffmpeg_tree "${PROJECT_BINARY_DIR}/ffmpeg/current")
file(GLOB ffmpeg_libraries CONFIGURE_DEPENDS "${ffmpeg_tree}/lib*/lib*.a")
if(NOT ffmpeg_libraries)
  return()
endif()

bokeh_test(ffmpeg-tests ffmpeg hashes/ffmpeg_test.cc)
target_compile_definitions(ffmpeg-tests PRIVATE BOKEH_BUILT_FFMPEG="${PROJECT_BINARY_DIR}/bin/ffmpeg")

file(STRINGS "${ffmpeg_tree}/ffbuild/config.mak" outside_libraries REGEX "^EXTRALIBS")
string(REGEX MATCHALL "[= ]-l[A-Za-z0-9_-]+" outside_libraries "${outside_libraries}")
list(TRANSFORM outside_libraries REPLACE "^.-l" "")
list(REMOVE_ITEM outside_libraries bokeh stdc)
bokeh_test(filter-tests ffmpeg
  filter/codec.cc
  filter/frames_test.cc
  filter/graph.cc
  filter/map_test.cc
  filter/options_test.cc)
target_include_directories(filter-tests SYSTEM PRIVATE "${ffmpeg_tree}")
target_link_libraries(filter-tests PRIVATE
  -Wl,--start-group ${ffmpeg_libraries} -Wl,--end-group bokeh_static ${outside_libraries})
