#include "renderer/load/models/material_values.h"

#include "materials/base/colour/colour.h"

namespace kaustik {

Vec3 clamped(const Vec3& colour, float high) {
    const auto clamp = [high](float x) { return x > 0 ? std::min(x, high) : 0; };
    return {clamp(colour.x), clamp(colour.y), clamp(colour.z)};
}

void decode_vertex_colours(std::vector<Vec3>& colours) {
    const bool are_bytes = std::any_of(colours.begin(), colours.end(), [](auto& c) { return max_component(c) >= 2; });
    for (Vec3& colour : colours)
        for (int i = 0; i < 3; ++i) colour[i] = srgb_to_linear(std::clamp(colour[i] / (are_bytes ? 255 : 1), 0.f, 1.f));
}

Value times_vertex_colour(const Value& colour) {
    return Value::object(
        {{"type", "product"}, {"factors", Value::list({colour, Value::object({{"type", "vertex_color"}})})}});
}

Value fallback_material(bool has_vertex_colours) {
    if (!has_vertex_colours) return {};
    Value material = Value::object({{"type", "diffuse"}, {"albedo", Value::object({{"type", "vertex_color"}})}});
    material.key = "vertex colours";
    return material;
}

}  // namespace kaustik
