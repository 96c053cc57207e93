#pragma once

#include <string_view>

#include "renderer/load/models/formats.h"
#include "renderer/load/models/polygons.h"

namespace kaustik {

/// All the faces of a file, each as a fan, with the values of their vertices as they are stored.
struct AssimpMesh {
    Mesh mesh;
    std::vector<Fan> fans;
};

/// Has Assimp read bytes that were already checked: it reads past its arrays for some broken files, and takes others
/// for whole.
AssimpMesh read_with_assimp(std::string_view bytes, const char* extension, const Location& file);

}  // namespace kaustik
