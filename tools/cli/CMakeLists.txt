kaustik_library(kaustik_cli)
target_link_libraries(kaustik_cli PUBLIC kaustik_integrators PRIVATE CLI11::CLI11)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS KAUSTIK_VERSION="${PROJECT_VERSION}")
# Nothing here is per ray, and these files are the slowest to optimise.
target_compile_options(kaustik_cli PRIVATE $<$<CONFIG:Release>:-O1>)
