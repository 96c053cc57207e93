#pragma once

#include <optional>
#include <string>
#include <variant>

#include "materials/optics/bsdf.h"
#include "materials/optics/interior.h"
#include "materials/textures/texture.h"

namespace kaustik {

/// The materials that can shade many points at once. Each is in a header of its own, as a function object that does the
/// work of `Material::scatter` for either width. Any other material is shaded point by point.
using Recipe = std::variant<std::monostate, const struct DiffuseRecipe*, const struct MirrorRecipe*,
                            const struct ConductorRecipe*, const struct DielectricRecipe*, const struct PlasticRecipe*,
                            const struct CoatedRecipe*, const struct SubstrateRecipe*, const struct PrincipledRecipe*>;

/// How a surface scatters and emits light. Immutable once made.
class Material {
public:
    virtual ~Material() = default;

    /// Sets the scattering model at a point. For a material with an interior, `eta` is the interior's index over that
    /// of its surroundings, at the path's wavelength.
    virtual void scatter(const TexturePoint& point, float eta, Scattering& scattering) const = 0;

    /// The material that scatters this time, on the front or the back. A mix picks a part with the random number `u`.
    const Material& choose(const TexturePoint& point, float u, bool front) const {
        return back && !front ? back->choose(point, u, true) : choose_part(point, u, front);
    }

    /// The normal that a normal map or bump map gives; only for materials with `perturbs_normals`.
    Vec3 perturbed_normal(const TexturePoint& point, const Vec3& shading_normal) const;
    bool perturbs_normals() const { return normal_map.varies() || bump_map.varies(); }

    std::string name;  // for messages
    Recipe recipe;
    Lobes own_lobes;                   // those of the recipe, without the back's
    Lobes lobes;                       // all that it may have anywhere
    bool textured = false;             // if not, it reads nothing from a TexturePoint
    bool anisotropic = false;          // its model's x axis follows dp_du; implies `textured`
    bool mixed = false;                // `choose` may return another
    bool invisible = false;            // only bounds its interior: rays cross it unchanged
    bool counts_as_bounce = false;     // when a ray passes through it unscattered
    std::optional<Interior> interior;  // behind the front side; for a mix, that of its part which has one

    Texture emission;         // radiance, from the front side
    Texture opacity{Rgb(1)};  // the chance that a ray does not pass straight through
    Texture normal_map, bump_map;
    float normal_strength = 1, bump_height = 1;
    bool right_handed_normals = false, bumps_in_uv = false, emits_from_back = false, relief_keeps_light = true;
    std::shared_ptr<const Material> back;  // null if both sides are alike

private:
    virtual const Material& choose_part(const TexturePoint& /*point*/, float /*u*/, bool /*front*/) const {
        return *this;
    }
};

}  // namespace kaustik
