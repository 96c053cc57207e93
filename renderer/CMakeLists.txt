kaustik_library(kaustik_renderer)
target_link_libraries(kaustik_renderer PUBLIC kaustik_materials
                      PRIVATE PkgConfig::assimp PkgConfig::tinygltf tinyobjloader::tinyobjloader)
