cmake_minimum_required(VERSION 3.25)
project(Naive LANGUAGES CXX)

find_package(Kaustik 0.1 REQUIRED)
add_executable(naive naive.cpp)
target_link_libraries(naive PRIVATE Kaustik::kaustik)
