add_subdirectory(metrics)
add_subdirectory(cli)
add_subdirectory(library)

add_executable(kaustik main.cpp)
target_link_libraries(kaustik PRIVATE kaustik_cli)

# The same program, with the run path that it needs once installed.
add_executable(kaustik_installed main.cpp)
target_link_libraries(kaustik_installed PRIVATE kaustik_cli)
set_target_properties(kaustik_installed PROPERTIES OUTPUT_NAME kaustik RUNTIME_OUTPUT_DIRECTORY
                                                                       ${PROJECT_BINARY_DIR}/generated/bin)
kaustik_link_as_installed(kaustik_installed)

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
