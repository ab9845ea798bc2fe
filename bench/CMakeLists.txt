add_executable(bokeh-bench fma_peak.cc frames.cc stages.cc)
target_include_directories(bokeh-bench PRIVATE .)
target_link_libraries(bokeh-bench PRIVATE bokeh_static benchmark::benchmark_main)

add_executable(bokeh-cores cores.cc)
target_link_libraries(bokeh-cores PRIVATE bokeh_static)

add_executable(bokeh-bench-model model.cc)
target_link_libraries(bokeh-bench-model PRIVATE bokeh_static)

# The peer is optional. Debian's imgproc package alone has neither a .pc nor a CMake file.
find_path(OPENCV_INCLUDE_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4)
find_library(OPENCV_CORE opencv_core)
find_library(OPENCV_IMGPROC opencv_imgproc)
if(OPENCV_INCLUDE_DIR AND OPENCV_CORE AND OPENCV_IMGPROC)
  target_compile_definitions(bokeh-bench PRIVATE BOKEH_HAVE_OPENCV)
  target_include_directories(bokeh-bench SYSTEM PRIVATE "${OPENCV_INCLUDE_DIR}")
  target_link_libraries(bokeh-bench PRIVATE "${OPENCV_CORE}" "${OPENCV_IMGPROC}")
endif()
