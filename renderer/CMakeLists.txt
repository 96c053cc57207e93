kaustik_library(kaustik_renderer)
target_link_libraries(
    kaustik_renderer
    PUBLIC kaustik_accel kaustik_materials
    PRIVATE nlohmann_json::nlohmann_json PkgConfig::assimp PkgConfig::OpenImageIO PkgConfig::tinygltf
            tinyobjloader::tinyobjloader)
