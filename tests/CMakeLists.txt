include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS reference/*.cc support/*.cc)
list(FILTER support EXCLUDE REGEX "allocations")
add_library(bokeh_test_support STATIC hashes/cases.cc ${support})
target_include_directories(bokeh_test_support PUBLIC .)
target_compile_definitions(bokeh_test_support PRIVATE BOKEH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(bokeh_test_support PUBLIC bokeh_static)

# bokeh_test(NAME LABEL SOURCES...): `ctest -L LABEL` runs it.
function(bokeh_test name label)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE bokeh_test_support GTest::gmock_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  gtest_discover_tests(${name} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES LABELS ${label} TIMEOUT 900)
endfunction()

file(GLOB core_tests CONFIGURE_DEPENDS core/*_test.cc)
list(FILTER core_tests EXCLUDE REGEX "memory_test|threads_test")
bokeh_test(core-tests core ${core_tests} hashes/library_test.cc)
target_link_libraries(core-tests PRIVATE bokeh_design)
target_include_directories(core-tests PRIVATE "${PROJECT_SOURCE_DIR}")
if(BOKEH_PRECOMPILE)
  target_precompile_headers(core-tests PRIVATE <gmock/gmock.h>)
endif()

bokeh_test(memory-tests core core/memory_test.cc support/allocations.cc)
bokeh_test(threads-tests core core/threads_test.cc)

add_executable(record-hashes hashes/record.cc)
target_link_libraries(record-hashes PRIVATE bokeh_test_support)
set_target_properties(record-hashes PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

add_subdirectory(fuzz)

# scripts/test fetches the header. The check is made by compiling.
set(onnx_header "${PROJECT_BINARY_DIR}/test-data/onnxruntime/onnxruntime_c_api.h")
if(EXISTS "${onnx_header}")
  add_library(onnx_api_check OBJECT find/onnx_api_check.cc)
  target_include_directories(onnx_api_check PRIVATE ../core)
  target_include_directories(onnx_api_check SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/test-data/onnxruntime")
endif()

# The rest needs what scripts/build makes.
set(BOKEH_FFMPEG_TREE "${PROJECT_BINARY_DIR}/ffmpeg/current" CACHE PATH "A built FFmpeg with the filter")
set(ffmpeg_tree "${BOKEH_FFMPEG_TREE}")
file(GLOB ffmpeg_libraries CONFIGURE_DEPENDS "${ffmpeg_tree}/lib*/lib*.a")
if(NOT ffmpeg_libraries)
  return()
endif()

if(NOT BOKEH_SANITIZE)
  bokeh_test(ffmpeg-tests ffmpeg hashes/ffmpeg_test.cc)
  target_compile_definitions(ffmpeg-tests PRIVATE BOKEH_BUILT_FFMPEG="${PROJECT_BINARY_DIR}/bin/ffmpeg")
endif()

# The part 'find' of scripts/test installs OpenCV, fetches the clips, and runs this.
find_path(OPENCV_INCLUDE_DIR opencv2/core.hpp PATH_SUFFIXES opencv4)
find_library(OPENCV_CORE opencv_core)
find_library(OPENCV_VIDEO opencv_video)
if(OPENCV_INCLUDE_DIR AND OPENCV_CORE AND OPENCV_VIDEO AND NOT BOKEH_SANITIZE)
  add_executable(flow-tests flow/opencv_test.cc)
  target_compile_definitions(flow-tests PRIVATE BOKEH_BUILD_DIR="${PROJECT_BINARY_DIR}")
  target_include_directories(flow-tests SYSTEM PRIVATE "${OPENCV_INCLUDE_DIR}")
  target_link_libraries(flow-tests PRIVATE bokeh_test_support GTest::gmock_main "${OPENCV_CORE}" "${OPENCV_VIDEO}")
  set_target_properties(flow-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
endif()

file(STRINGS "${ffmpeg_tree}/ffbuild/config.mak" outside_libraries REGEX "^EXTRALIBS")
string(REGEX MATCHALL "[= ]-l[A-Za-z0-9_-]+" outside_libraries "${outside_libraries}")
list(TRANSFORM outside_libraries REPLACE "^.-l" "")
list(REMOVE_ITEM outside_libraries bokeh stdc)
file(GLOB filter_tests CONFIGURE_DEPENDS filter/*.cc)
bokeh_test(filter-tests ffmpeg ${filter_tests})
target_include_directories(filter-tests SYSTEM PRIVATE "${ffmpeg_tree}")
if(NOT APPLE) # whose linker minds no order
  set(ffmpeg_libraries -Wl,--start-group ${ffmpeg_libraries} -Wl,--end-group)
endif()
target_link_libraries(filter-tests PRIVATE ${ffmpeg_libraries} bokeh_static ${outside_libraries})

# These take the place of the filter's objects in libavfilter.a, which have no sanitizer in them.
if(BOKEH_SANITIZE)
  file(GLOB filter_sources CONFIGURE_DEPENDS ../filter/*.c)
  add_library(sanitized_filter OBJECT ${filter_sources})
  target_include_directories(sanitized_filter SYSTEM PRIVATE "${ffmpeg_tree}" "${ffmpeg_tree}/libavfilter")
  target_compile_definitions(sanitized_filter PRIVATE HAVE_AV_CONFIG_H)
  target_compile_options(sanitized_filter PRIVATE -w) # scripts/lint has FFmpeg's warnings for it
  target_link_libraries(sanitized_filter PRIVATE bokeh_static)
  target_link_libraries(filter-tests PRIVATE sanitized_filter)
endif()
