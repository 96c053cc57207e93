add_library(kaustik_library STATIC)
add_library(Kaustik::kaustik ALIAS kaustik_library)
kaustik_sources(kaustik_library ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(kaustik_library PROPERTIES OUTPUT_NAME kaustik EXPORT_NAME kaustik)
target_link_libraries(kaustik_library PRIVATE kaustik_cli)
target_compile_features(kaustik_library INTERFACE cxx_std_17)
target_include_directories(kaustik_library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(kaustik_library INTERFACE
                    "$<INSTALL_INTERFACE:LINKER:--disable-new-dtags,-rpath,$<INSTALL_PREFIX>/${KAUSTIK_MODULE_DIR}>")
