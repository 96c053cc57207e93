add_subdirectory(cli)
add_subdirectory(library)

add_executable(kaustik main.cpp)
target_link_libraries(kaustik PRIVATE kaustik_cli)

# Each bench/NAME.cpp is the program bench_NAME, together with any sources in bench/NAME/.
if(KAUSTIK_BENCHMARKS)
    file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp)
    foreach(source ${benchmarks})
        cmake_path(GET source STEM name)
        add_executable(bench_${name} ${source})
        kaustik_sources(bench_${name} ${CMAKE_CURRENT_SOURCE_DIR}/bench/${name})
        target_link_libraries(bench_${name} PRIVATE kaustik_cli tinyobjloader::tinyobjloader)
    endforeach()
endif()
