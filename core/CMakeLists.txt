find_package(TBB REQUIRED)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET GLOBAL libhwy>=1.0)

# The built-in shapes are ordinary kernel files, named SHAPE-COMPONENTS.txt, compiled in as text.
file(GLOB tables CONFIGURE_DEPENDS kernels/tables/*.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tables})
set(rows "")
foreach(table IN LISTS tables)
  string(REGEX MATCH "([a-z]+)-([0-9])\\.txt$" name "${table}")
  file(READ "${table}" text)
  string(APPEND rows "{\"${CMAKE_MATCH_1}\", ${CMAKE_MATCH_2}, R\"(${text})\"},\n")
endforeach()
file(CONFIGURE OUTPUT shape_tables.inc CONTENT "@rows@" @ONLY)

add_library(bokeh_objects OBJECT
  api/arguments.cc
  api/bokeh.cc
  colour/colour_reading.cc
  colour/decoder.cc
  colour/encoder.cc
  convolution/blur.cc
  convolution/blur_plan.cc
  convolution/convolve.cc
  convolution/convolve_row.cc
  convolution/repeats.cc
  depth/layer_index.cc
  depth/layer_ladder.cc
  depth/layer_plans.cc
  depth/layered_scene.cc
  depth/map_reader.cc
  depth/map_scaler.cc
  frame/depth_pass.cc
  frame/engine.cc
  frame/uniform_pass.cc
  kernels/aperture.cc
  kernels/iris.cc
  kernels/kernel.cc
  kernels/kernel_file.cc
  kernels/lens.cc
  kernels/portable_math.cc
  kernels/separable_sampler.cc
  kernels/shapes.cc
  kernels/spread.cc
  rows/dilate.cc
  rows/resample.cc
  rows/row_buffer.cc
  rows/stage.cc
  rows/store.cc
  samples/picture.cc
  samples/read_planes.cc
  schedule/band_queue.cc
  schedule/scheduler.cc
  schedule/tiling.cc
  simd/row_ops.cc
  text/table_reader.cc
  text/text_file.cc)
target_include_directories(bokeh_objects PUBLIC . include PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(bokeh_objects PUBLIC BOKEH_VERSION="${PROJECT_VERSION}")
target_link_libraries(bokeh_objects PUBLIC TBB::tbb PkgConfig::HWY)

# For everything built here, ffmpeg included, so that each program runs wherever it is copied.
set(sdk "${PROJECT_BINARY_DIR}/sdk")
add_library(bokeh_static STATIC)
target_link_libraries(bokeh_static PUBLIC bokeh_objects)
set_target_properties(bokeh_static PROPERTIES OUTPUT_NAME bokeh ARCHIVE_OUTPUT_DIRECTORY "${sdk}")
configure_file(include/bokeh.h "${sdk}/bokeh.h" COPYONLY)
configure_file(../cmake/bokeh-sdk.pc.in "${sdk}/bokeh.pc" @ONLY)

# For installing.
add_library(bokeh SHARED)
target_link_libraries(bokeh PRIVATE bokeh_objects)
target_link_options(bokeh PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map")
set_target_properties(bokeh PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  PUBLIC_HEADER "${CMAKE_CURRENT_SOURCE_DIR}/include/bokeh.h")

add_library(bokeh_design STATIC design/designs.cc design/fit.cc design/profile.cc)
target_link_libraries(bokeh_design PUBLIC bokeh_static PRIVATE Eigen3::Eigen)

add_dependencies(products bokeh bokeh_static)

# GCC leaves x86 code in source order, one long polynomial after another. Unrolling and interleaving
# them keeps more of the CPU's vector units busy. The convolution has no register to spare for that.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_property(SOURCE simd/row_ops.cc PROPERTY COMPILE_OPTIONS
    -fschedule-insns -fsched-pressure -funroll-loops --param=max-unroll-times=4)
endif()

# Highway's NEON names the crypto extension, and GCC will not inline its vectors into a std::array
# that lacks it. None of those instructions is used, so the library runs without them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_property(SOURCE simd/row_ops.cc convolution/convolve_row.cc
    APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto)
endif()
