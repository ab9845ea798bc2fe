# The designer apart from its command line, which the tests use too.
add_library(bokeh_design STATIC designs.cc fit.cc profile.cc)
target_include_directories(bokeh_design PUBLIC ..)
target_link_libraries(bokeh_design PUBLIC bokeh_static PRIVATE Eigen3::Eigen)
