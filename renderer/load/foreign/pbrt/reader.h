#pragma once

#include "renderer/load/foreign/shared/geometry.h"

namespace kaustik::pbrt {

using namespace foreign;

/// The part of the graphics state that a shape, a light or the camera takes along.
struct State {
    Matrix start, end;  // the current transform, when the shutter opens and when it closes
    bool reversed = false;
    const Node* material = nullptr;  // null for the default; of the family "reference" if it is defined later
    const Node* area_light = nullptr;
    const Node *inside = nullptr, *outside = nullptr;  // of the family "reference"; null for vacuum
};

/// A directive that puts something in the scene.
struct Placed {
    const Node* node;
    State state;
    std::string object;  // that it is part of, if any
};

/// The whole file is parsed first, since names may be used before they are defined, and only its end tells the version.
struct Reader : Draft {
    using Draft::Draft;

    bool is_version_3 = false;
    std::map<std::string, const Node*> options;  // the film, the sampler and so on, by family
    std::optional<Placed> camera;                // with the transform from the world to it
    std::vector<Placed> shapes, lights;          // an instance is a shape of the family "instance"
    std::map<std::string, const Node*> materials, media, float_textures, colour_textures;
    std::map<std::string, std::string> objects;  // from their names to ours
    double exposure = 1;                         // of the film; we put it in the lights
};

/// Returns where the file starts.
Location parse_scene(const std::string& path, Reader& reader);

/// What a spectrum is for.
enum class Use {
    reflectance,
    emission,
    quantity  // an index or a coefficient
};

/// Any spectrum, as a colour.
Vec3d read_spectrum(const Setting& setting, Use use, Reader& reader);
Vec3d read_spectrum(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader);
/// A spectrum, a number or a texture.
Value read_paint(const Node& owner, std::string_view name, double fallback, Reader& reader, Use use = Use::reflectance);

const Surface& read_material(const Node* material, Reader& reader);
const Value* read_medium(const Node* reference, Reader& reader);

/// Its colour with all that scales it, but for "power" and "illuminance".
Vec3d read_light_colour(const Node& light, const char* name, Reader& reader);
void read_light(const Placed& light, Reader& reader);
void read_shape(const Placed& shape, Reader& reader);
/// The camera, film, sampler and integrator. It must come before the lights.
void read_options(const Location& whole_file, Reader& reader);

}  // namespace kaustik::pbrt
