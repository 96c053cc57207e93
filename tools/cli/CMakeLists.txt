kaustik_library(kaustik_cli)
target_link_libraries(kaustik_cli PUBLIC kaustik_integrators PRIVATE CLI11::CLI11)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS KAUSTIK_VERSION="${PROJECT_VERSION}")
# Nothing here is per ray, and these files are the slowest to optimise.
target_compile_options(kaustik_cli PRIVATE $<$<CONFIG:Release>:-O1>)

# The reports' HTML, CSS and JavaScript go into the program as strings.
file(GLOB assets CONFIGURE_DEPENDS report/assets/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
foreach(asset ${assets})
    cmake_path(GET asset FILENAME name)
    file(READ ${asset} text)
    string(APPEND asset_entries "\n{\"${name}\", R\"asset(${text})asset\"},")
endforeach()
configure_file(report/assets.cpp.in assets.cpp @ONLY)
target_sources(kaustik_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
