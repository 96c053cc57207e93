kaustik_library(kaustik_renderer)
target_link_libraries(
    kaustik_renderer
    PUBLIC kaustik_accel kaustik_materials
    PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> PkgConfig::assimp PkgConfig::tinygltf
            tinyobjloader::tinyobjloader)
