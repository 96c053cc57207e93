#pragma once

#include "materials/optics/principled_model.h"
#include "materials/surfaces/roughness.h"
#include "materials/surfaces/solid.h"

namespace kaustik {

struct PrincipledRecipe {
    Texture base, metallic, roughness, specular, specular_colour, transmission, coat, coat_roughness;
    float ior;
    bool thin;

    bool transmits() const { return !is_black(transmission.average()); }

    Lobes lobes() const {
        const auto is_one = [](const Texture& texture) { return !texture.varies() && texture.average().x == 1; };
        const bool reflects = transmits() || !is_black(metallic.average() + specular.average());
        return Lobes{.diffuse = !is_one(metallic) && !is_one(transmission),
                     .specular = transmits() && ior == 1,
                     .transmits = transmits()} |
               (reflects ? lobes_of_roughness(roughness) : Lobes{}) |
               (is_black(coat.average()) ? Lobes{} : lobes_of_roughness(coat_roughness));
    }

    template <class Real>
    void operator()(const auto& point, const Real& eta, auto& scattering) const {
        const Real metal = metallic.scalar(point), gloss = specular.scalar(point);
        const RgbOf<Real> head_on =
            each_channel(specular_colour.colour(point) * square((ior - 1) / (ior + 1)),
                         [&](const Real& reflectance) { return gloss * min(reflectance, 1.f); });
        const bool solid = transmits() && !thin;
        scattering.set(Layered<Principled<Real>, Real>{{.base = base.colour(point),
                                                        .gloss_head_on = head_on,
                                                        .gloss_grazing = gloss,
                                                        .metal = metal,
                                                        .glass = (1 - metal) * transmission.scalar(point),
                                                        .roughness = roughness.scalar(point),
                                                        .eta = solid ? eta : ior,
                                                        .coat = coat.scalar(point),
                                                        .coat_roughness = coat_roughness.scalar(point),
                                                        .thin = thin}});
        if (solid) scattering.eta = eta;
    }
};

inline std::shared_ptr<Material> make_principled(const Parameters& parameters, MaterialReader& reader) {
    const PrincipledRecipe textures{reader.reflectance(parameters, "base_color"),
                                    reader.fraction(parameters, "metallic"),
                                    reader.fraction(parameters, "roughness"),
                                    reader.fraction(parameters, "specular"),
                                    reader.colour(parameters, "specular_color"),
                                    reader.fraction(parameters, "transmission"),
                                    reader.fraction(parameters, "clearcoat"),
                                    reader.fraction(parameters, "clearcoat_roughness"),
                                    parameters.number("ior"),
                                    parameters.flag("thin")};
    SchlickReflectance::shared();  // made while loading, not in the first pass
    auto material = make_material(textures.lobes(), textures);
    const Interior interior = read_solid(parameters);
    if (textures.transmits() && !textures.thin) material->interior = interior;
    return material;
}

inline MaterialTable::Entry principled_material() {
    const Type share = types::scalar_texture(0, 1);
    return {{"principled", "The metallic-roughness material of glTF, with transmission and a clear coat.",
             declare_solid(
                 {optional("base_color", types::colour_texture(1), 0.8, "Of diffuse, metallic and transmitted light."),
                  optional("metallic", share, 0, "The share that is metal."), roughness_parameter(0.5),
                  optional("specular", share, 1, "Scales the gloss of the diffuse part."),
                  optional("specular_color", types::colour_texture(), 1, "Tints that gloss, head on."),
                  optional("transmission", share, 0, "The share of the rest that is glass rather than diffuse."),
                  optional("thin", types::boolean(), false, "The glass is a sheet, and has no inside."),
                  optional("clearcoat", share, 0, "The strength of a clear layer over it all."),
                  optional("clearcoat_roughness", share, 0, "That layer's roughness.")})},
            make_principled};
}

}  // namespace kaustik
