find_path(FREI0R_INCLUDE_DIR frei0r.h REQUIRED)

add_library(bokeh_frei0r MODULE plugin.cc)
target_include_directories(bokeh_frei0r SYSTEM PRIVATE "${FREI0R_INCLUDE_DIR}")
target_link_libraries(bokeh_frei0r PRIVATE bokeh_static)
# Hosts unload a plug-in while oneTBB's threads are still alive, so it must stay mapped.
target_link_options(bokeh_frei0r PRIVATE "LINKER:-z,nodelete"
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(bokeh_frei0r PROPERTIES PREFIX "" OUTPUT_NAME bokeh
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/frei0r-1")

add_dependencies(products bokeh_frei0r)
