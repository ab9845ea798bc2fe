add_executable(bokeh-design design/main.cc design/plot.cc)
target_include_directories(bokeh-design PRIVATE .)
target_link_libraries(bokeh-design PRIVATE bokeh_design CLI11::CLI11 PkgConfig::CAIRO)

add_executable(bokeh-scene scene/main.cc scene/night.cc)
target_include_directories(bokeh-scene PRIVATE .)
target_link_libraries(bokeh-scene PRIVATE bokeh_static CLI11::CLI11 PkgConfig::CAIRO)

configure_file(bokeh-models "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bokeh-models" COPYONLY)

add_dependencies(products bokeh-design bokeh-scene)
