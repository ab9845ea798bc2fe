# Every compiler checks the target; scripts/fuzz links it with libFuzzer, which needs Clang.
add_library(text_fuzzer OBJECT text_fuzzer.cc)
target_link_libraries(text_fuzzer PUBLIC bokeh_design)

if(BOKEH_SANITIZE MATCHES "fuzzer-no-link")
  add_executable(text-fuzzer)
  target_link_libraries(text-fuzzer PRIVATE text_fuzzer)
  target_link_options(text-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
