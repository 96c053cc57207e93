#include "renderer/import/vertex_colours.h"

#include "materials/colour.h"

namespace kaustik {

void decode_vertex_colours(std::vector<Vec3>& colours) {
    const bool are_bytes = std::any_of(colours.begin(), colours.end(), [](auto& c) { return max_component(c) >= 2; });
    for (Vec3& colour : colours)
        for (int i = 0; i < 3; ++i) colour[i] = srgb_to_linear(std::clamp(colour[i] / (are_bytes ? 255 : 1), 0.f, 1.f));
}

Value times_vertex_colour(const Value& colour) {
    return Value::object(
        {{"type", "product"}, {"factors", Value::list({colour, Value::object({{"type", "vertex_color"}})})}});
}

Value material_for_bare_mesh(const Mesh& mesh) {
    if (mesh.colours.empty()) return {};
    Value material = Value::object({{"type", "diffuse"}, {"albedo", Value::object({{"type", "vertex_color"}})}});
    material.key = "vertex colours";
    return material;
}

}  // namespace kaustik
