#pragma once

#include <memory>
#include <string>
#include <vector>

#include "accel/geometry/transform.h"
#include "materials/base/files/load_context.h"
#include "materials/base/parameters/value.h"

namespace kaustik {

enum class UpAxis { x, y, z };

/// What a mesh file holds. Its materials, lights and cameras are in the scene file's own terms.
struct Model {
    struct Piece {
        std::shared_ptr<Mesh> mesh;
        std::vector<uint32_t> materials;  // for each of the mesh's material slots, an index into `Model::materials`
    };
    struct Placement {
        uint32_t piece;
        Matrix to_model;  // invertible
    };

    std::vector<Piece> pieces;
    std::vector<Placement> placements;
    std::vector<Value> materials;        // `key` is the name; null stands for the default material
    std::vector<Value> lights, cameras;  // used only when the file is rendered by itself
    double aspect_ratio = 0;             // of the first camera; 0 if it has none
    UpAxis up = UpAxis::y;               // as is usual for the format
    bool is_up_certain = false;
};

/// Whether the extension is that of a mesh file.
bool is_model_path(const std::string& path);

/// Reads a mesh file by its extension. Thread-safe. Without `with_materials` the caller overrides them, so material
/// files are neither read nor missed.
Model load_model(const std::string& path, const Location& named_at, bool with_materials, LoadContext& context);

}  // namespace kaustik
