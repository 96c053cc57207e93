#pragma once

#include <string>
#include <vector>

#include "materials/base/errors/errors.h"

namespace kaustik {

struct PlyType {
    const char *name, *sized_name;
    size_t bytes;
    bool is_float, is_signed;
};

struct PlyProperty {
    std::string name;
    const PlyType* type;
    const PlyType* length_type;  // null unless it is a list
};

struct PlyElement {
    std::string name;
    size_t count;
    std::vector<PlyProperty> properties;
};

struct PlyHeader {
    std::string format;  // "ascii", "binary_little_endian" or "binary_big_endian"
    std::vector<PlyElement> elements;
    std::string texture;  // from MeshLab's "comment TextureFile"
    bool from_blender = false;
    size_t bytes = 0;  // its own length
};

/// Throws InputError, with the line.
PlyHeader parse_ply_header(std::string_view bytes, const std::string& path);

}  // namespace kaustik
