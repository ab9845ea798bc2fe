# Every compiler checks the target; scripts/fuzz links it with libFuzzer, which needs Clang.
add_library(text_fuzzer OBJECT text_fuzzer.cc)
target_link_libraries(text_fuzzer PRIVATE bokeh_design)

if(BOKEH_SANITIZE MATCHES "fuzzer-no-link")
  # The readers alone: Clang takes many minutes to instrument the vector code, which they never run.
  set(core "${PROJECT_SOURCE_DIR}/core")
  set(readers base/portable_math base/platform_posix base/table_reader base/text_file lens/aperture
    lens/barrel lens/iris lens/kernel lens/kernel_file lens/lens lens/separable_sampler lens/shapes lens/spot
    maps/models/description)
  list(TRANSFORM readers REPLACE ".+" "${core}/\\0.cc")
  add_executable(text-fuzzer text_fuzzer.cc ${readers} "${PROJECT_SOURCE_DIR}/tools/design/profile.cc")
  target_include_directories(text-fuzzer PRIVATE
    "${core}" "${core}/include" "${PROJECT_BINARY_DIR}/core" "${PROJECT_SOURCE_DIR}/tools")
  target_link_options(text-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
