#pragma once

#include "materials/base/parameters/validate.h"
#include "materials/surfaces/material_library.h"

namespace kaustik::test {

inline Value typed(const char* type, std::initializer_list<std::pair<std::string, Value>> members = {}) {
    Value object = Value::object(members);
    object.set("type", type);
    return object;
}

inline std::shared_ptr<const Material> made_material(const Value& description, const Value& named = Value::object()) {
    validate(description, types::material());
    validate(named, types::map_of(types::family(material_family)));
    LoadContext context;
    return MaterialLibrary(named, context).get(description);
}

inline Texture made_texture(const Value& description, TextureUse use = TextureUse::colour) {
    validate(description, types::colour_texture());
    LoadContext context;
    return TextureLibrary(context).make(description, use);
}

/// In empty space.
inline Scattering scattering_of(const Material& material, const TexturePoint& point = {}) {
    Scattering scattering;
    material.scatter(point, material.interior ? material.interior->ior : 1, scattering);
    return scattering;
}

inline Vec3 direction_at(float cosine) {
    const float sine = safe_sqrt(1 - cosine * cosine);
    return {0.8f * sine, 0.6f * sine, cosine};
}

inline bool near(const Vec3& a, const Vec3& b, float tolerance = 1e-4f) {
    return is_finite(a) && max_component(abs(a - b)) <= tolerance;
}

}  // namespace kaustik::test
