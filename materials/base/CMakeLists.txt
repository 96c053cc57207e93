kaustik_library(kaustik_base)
target_link_libraries(kaustik_base PUBLIC fmt::fmt kaustik_accel
                      PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> Iconv::Iconv PkgConfig::turbojpeg OpenEXR::OpenEXR PNG::PNG
                              PkgConfig::xxhash ZLIB::ZLIB ${CMAKE_DL_LIBS})

kaustik_module(images image/module/open_image_io.cpp kaustik_math PkgConfig::OpenImageIO)
add_dependencies(kaustik_base kaustik_images)

# The libraries that OpenImageIO itself names; codecs.cpp says why.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${OpenImageIO_LINK_LIBRARIES} OUTPUT_VARIABLE headers ERROR_QUIET)
string(REGEX MATCHALL "NEEDED +[^\n]+" needed "${headers}")
list(REMOVE_DUPLICATES needed)
list(TRANSFORM needed REPLACE "NEEDED +(.+)" "\"\\1\"")
list(JOIN needed "," needed)
set_source_files_properties(image/codecs.cpp PROPERTIES COMPILE_DEFINITIONS "KAUSTIK_IMAGE_LIBRARIES=${needed}")
