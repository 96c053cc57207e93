kaustik_library(kaustik_materials)
target_link_libraries(kaustik_materials PUBLIC fmt::fmt PRIVATE PkgConfig::OpenImageIO PkgConfig::xxhash)
