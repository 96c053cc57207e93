#include "renderer/load/foreign/shared/coatings.h"

namespace kaustik::foreign {

Surface coat_over(Value coat, const Surface& base, Draft& draft, const Node& origin) {
    const std::string& type = base.material.find("type")->text();
    const auto take = [&](const char* from, const char* to, const Value& fallback) {
        const Value* own = base.material.find(from);
        coat.set(to, own ? *own : fallback);
    };
    if (type == "diffuse" || type == "oren_nayar") {
        take("albedo", "albedo", 0.5);
        coat.set("albedo", at_most(1, *coat.find("albedo")));
    } else if (type == "conductor" || type == "mirror") {
        // An index of 0 + i reflects everything.
        take("ior", "metal_ior", 0);
        take("extinction", "metal_extinction", 1);
        take(type == "mirror" ? "reflectance" : "tint", "albedo", 1);
        take("roughness", "metal_roughness", 0);
        if (const Value* distribution = base.material.find("distribution"); distribution && !coat.find("distribution"))
            coat.set("distribution", *distribution);
    } else {
        draft.approximate(origin, "only a diffuse or a metal surface can be coated, so others are left bare");
        return base;
    }
    if (type == "oren_nayar" || base.material.find("roughness_v"))
        draft.approximate(origin, "the base is taken as Lambertian, or as isotropic");
    for (const char* key :
         {"bump_map", "bump_height", "bump_units", "normal_map", "normal_frame", "below_horizon", "opacity"})
        if (const Value* own = base.material.find(key)) coat.set(key, *own);
    return {std::move(coat)};
}

void add_bumps(Surface& surface, const Value& heights, double scale) {
    if (!is_texture(heights) || surface.invisible) return;
    surface.material.set("bump_map", heights);
    surface.material.set("bump_height", scale);
    surface.material.set("below_horizon", "absorb");
}

}  // namespace kaustik::foreign
