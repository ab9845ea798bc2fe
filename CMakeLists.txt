cmake_minimum_required(VERSION 3.22)
project(bokeh VERSION 1.2.0 DESCRIPTION "Lens blur for video" LANGUAGES C CXX)

# Inside another project, only the library is built.
option(BOKEH_TOOLS "Build bokeh-design, the scene generator, the frei0r plug-in and the benchmarks"
  ${PROJECT_IS_TOP_LEVEL})
option(BOKEH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BOKEH_WERROR "Treat warnings as errors" OFF)
set(BOKEH_SANITIZE "" CACHE STRING "A value for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  else()
    add_compile_options(-O3) # the build type is not ours to set, and vector code crawls without this
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wformat=2 -Wfloat-conversion
  $<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast> $<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor>
  $<$<BOOL:${BOKEH_WERROR}>:-Werror>)
# Frame hashes need the same arithmetic on every CPU: only the fused operations that we write.
add_compile_options(-ffp-contract=off)
if(BOKEH_SANITIZE)
  add_compile_options(-fsanitize=${BOKEH_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${BOKEH_SANITIZE})
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

add_subdirectory(core)
if(PROJECT_IS_TOP_LEVEL OR BOKEH_TOOLS)
  # What users get, without the tests.
  add_custom_target(products ALL)
  add_dependencies(products bokeh bokeh_static)
endif()
if(BOKEH_TOOLS OR BOKEH_TESTS)
  add_subdirectory(tools/design)
endif()
if(BOKEH_TOOLS)
  add_subdirectory(tools)
  add_subdirectory(frei0r)
  add_subdirectory(bench)
endif()
if(BOKEH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()
