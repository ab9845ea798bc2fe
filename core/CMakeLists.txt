find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET GLOBAL libhwy>=1.0)

# The built-in shapes are ordinary kernel files, named SHAPE-COMPONENTS.txt, compiled in as text.
file(GLOB tables CONFIGURE_DEPENDS lens/tables/*.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tables})
set(rows "")
foreach(table IN LISTS tables)
  string(REGEX MATCH "([a-z]+)-([0-9])\\.txt$" name "${table}")
  file(READ "${table}" text)
  string(APPEND rows "{\"${CMAKE_MATCH_1}\", ${CMAKE_MATCH_2}, R\"(${text})\"},\n")
endforeach()
file(CONFIGURE OUTPUT shape_tables.inc CONTENT "@rows@" @ONLY)

# So are the descriptions of the known models, which bokeh-models reads from share/.
file(GLOB models CONFIGURE_DEPENDS maps/models/known/*.txt)
set(rows "")
foreach(model IN LISTS models)
  get_filename_component(name "${model}" NAME_WLE)
  file(READ "${model}" text)
  string(APPEND rows "{\"${name}\", R\"(${text})\"},\n")
  configure_file("${model}" "${PROJECT_BINARY_DIR}/share/bokeh/models/${name}.txt" COPYONLY)
endforeach()
file(CONFIGURE OUTPUT known_models.inc CONTENT "@rows@" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
file(GLOB_RECURSE vector_sources CONFIGURE_DEPENDS *_ops.cc)
add_library(bokeh_objects OBJECT ${sources})
target_include_directories(bokeh_objects PUBLIC . include PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(bokeh_objects PUBLIC BOKEH_VERSION="${PROJECT_VERSION}")
target_link_libraries(bokeh_objects PUBLIC TBB::tbb PkgConfig::HWY Threads::Threads ${CMAKE_DL_LIBS})
if(BOKEH_PRECOMPILE)
  target_precompile_headers(bokeh_objects PRIVATE <algorithm> <array> <atomic> <cmath> <deque> <functional>
    <memory> <mutex> <numeric> <optional> <span> <sstream> <string> <variant> <vector>)
  set_property(SOURCE ${vector_sources} PROPERTY SKIP_PRECOMPILE_HEADERS ON) # they have flags of their own
endif()

# For everything built here, ffmpeg included, so that each program runs wherever it is copied.
set(sdk "${PROJECT_BINARY_DIR}/sdk")
add_library(bokeh_static STATIC EXCLUDE_FROM_ALL)
target_link_libraries(bokeh_static PUBLIC bokeh_objects)
set_target_properties(bokeh_static PROPERTIES OUTPUT_NAME bokeh ARCHIVE_OUTPUT_DIRECTORY "${sdk}")
configure_file(include/bokeh.h "${sdk}/bokeh.h" COPYONLY)
set(cxx_library "-lstdc++")
if(APPLE)
  set(cxx_library "-lc++")
endif()
configure_file(../cmake/bokeh-sdk.pc.in "${sdk}/bokeh.pc" @ONLY)

# For installing.
add_library(bokeh SHARED)
add_library(bokeh::bokeh ALIAS bokeh)
target_include_directories(bokeh INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(bokeh PRIVATE bokeh_objects)
bokeh_export_only(bokeh bokeh_ api/exports.map)
set_target_properties(bokeh PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  PUBLIC_HEADER "${CMAKE_CURRENT_SOURCE_DIR}/include/bokeh.h")

# GCC leaves x86 code in source order, one long polynomial after another. Unrolling and interleaving
# them keeps more of the CPU's vector units busy. The convolution has no register to spare for that.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(chained_sources ${vector_sources})
  list(FILTER chained_sources EXCLUDE REGEX "convolution_ops")
  set_property(SOURCE ${chained_sources} PROPERTY COMPILE_OPTIONS
    -fschedule-insns -fsched-pressure -funroll-loops --param=max-unroll-times=4)
endif()

# The loops over small images in maps/ are left for the compiler to vectorise. GCC will not do that to
# a loop with a clamp in it while comparisons may trap. No result depends on this flag.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  file(GLOB image_sources CONFIGURE_DEPENDS maps/find/*.cc maps/motion/*.cc maps/shot_watcher.cc)
  set_property(SOURCE ${image_sources} APPEND PROPERTY COMPILE_OPTIONS -fno-trapping-math)
endif()

# Highway's NEON names the crypto extension, and GCC will not inline its vectors into a std::array
# that lacks it. None of those instructions is used, so the library runs without them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto)
endif()
