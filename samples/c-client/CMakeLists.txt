cmake_minimum_required(VERSION 3.22)
project(bokeh_client LANGUAGES C)

find_package(bokeh 1 REQUIRED)
add_executable(client main.c)
target_link_libraries(client PRIVATE bokeh::bokeh)
