kaustik_library(kaustik_materials)
target_link_libraries(kaustik_materials PUBLIC fmt::fmt PRIVATE PkgConfig::xxhash ${CMAKE_DL_LIBS})

kaustik_module(images image/module/open_image_io.cpp kaustik_math PkgConfig::OpenImageIO)
add_dependencies(kaustik_materials kaustik_images)

# The libraries that OpenImageIO itself names; codecs.cpp says why.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${OpenImageIO_LINK_LIBRARIES} OUTPUT_VARIABLE headers ERROR_QUIET)
string(REGEX MATCHALL "NEEDED +[^\n]+" needed "${headers}")
list(REMOVE_DUPLICATES needed)
list(TRANSFORM needed REPLACE "NEEDED +(.+)" "\"\\1\"")
list(JOIN needed "," needed)
set_source_files_properties(image/codecs.cpp PROPERTIES COMPILE_DEFINITIONS "KAUSTIK_IMAGE_LIBRARIES=${needed}")
