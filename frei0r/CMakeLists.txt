add_library(bokeh_frei0r MODULE plugin.cc)
target_include_directories(bokeh_frei0r SYSTEM PRIVATE "${FREI0R_INCLUDE_DIR}")
target_link_libraries(bokeh_frei0r PRIVATE bokeh_static)
bokeh_export_only(bokeh_frei0r f0r_ exports.map)
set_target_properties(bokeh_frei0r PROPERTIES PREFIX "" OUTPUT_NAME bokeh
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/frei0r-1")

add_dependencies(products bokeh_frei0r)
