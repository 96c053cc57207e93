#pragma once

#include <string>
#include <vector>

#include "renderer/load/models/model.h"

namespace kaustik {

/// What each format's reader is given.
struct ModelFile {
    std::string path;
    std::string bytes;
    bool with_materials;
    LoadContext& context;

    /// For messages about the file as a whole.
    Location location() const { return {std::make_shared<Source>(Source{path, ""})}; }
};

Model read_obj(ModelFile file);
Model read_ply(ModelFile file);
Model read_stl(ModelFile file);
Model read_gltf(ModelFile file);
Model read_serialized(const ModelFile& file);
Model read_wo3(const ModelFile& file);

/// Refuses a mesh without triangles, or beyond the limits, before any memory is taken for it.
void require_mesh_size(const ModelFile& file, size_t triangles, size_t vertices);

/// Makes a mesh that was read as whole arrays keep the promises of `Mesh`: refuses bad positions and indices, and
/// repairs the other values.
void check_and_tidy(Mesh& mesh, const Location& file);

/// One mesh in one place, with a material for each of its slots.
Model single_mesh_model(Mesh mesh, std::vector<Value> materials);

}  // namespace kaustik
