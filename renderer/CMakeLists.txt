kaustik_library(kaustik_renderer)
target_link_libraries(kaustik_renderer PUBLIC kaustik_materials
                      PRIVATE PkgConfig::assimp PkgConfig::tinygltf pugixml::pugixml tinyobjloader::tinyobjloader)

# OpenSubdiv's CMake package insists on its GPU library and on OpenGL, which are not needed here.
find_path(OPENSUBDIV_HEADERS opensubdiv/far/topologyRefiner.h)
find_library(OPENSUBDIV_LIBRARY osdCPU)
if(OPENSUBDIV_HEADERS AND OPENSUBDIV_LIBRARY)
    kaustik_module(subdivision load/shapes/module/open_subdiv.cpp kaustik_math ${OPENSUBDIV_LIBRARY})
    target_include_directories(kaustik_subdivision SYSTEM PRIVATE ${OPENSUBDIV_HEADERS})
    add_dependencies(kaustik_renderer kaustik_subdivision)
else()
    message(WARNING "OpenSubdiv was not found, so this build will refuse scenes with a 'subdivision'.")
endif()
