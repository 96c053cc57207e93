#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {
namespace {

struct Metal {
    const char* name;
    Rgb n, k;
};

/// Measured spectra reduced to RGB; the figures are those in common use, as in Mitsuba and Tungsten.
const std::vector<Metal>& metals() {
    static const std::vector<Metal> table{{"aluminium", {1.657f, 0.880f, 0.521f}, {9.224f, 6.270f, 4.837f}},
                                          {"chromium", {4.370f, 2.917f, 1.655f}, {5.206f, 4.231f, 3.755f}},
                                          {"copper", {0.200f, 0.924f, 1.102f}, {3.913f, 2.453f, 2.142f}},
                                          {"gold", {0.143f, 0.375f, 1.442f}, {3.983f, 2.386f, 1.603f}},
                                          {"iridium", {3.086f, 2.082f, 1.618f}, {5.592f, 4.067f, 3.267f}},
                                          {"mercury", {2.399f, 1.440f, 0.910f}, {6.328f, 4.372f, 3.422f}},
                                          {"rhodium", {2.586f, 1.860f, 1.554f}, {6.782f, 4.703f, 3.976f}},
                                          {"silver", {0.155f, 0.117f, 0.138f}, {4.828f, 3.122f, 2.147f}},
                                          {"tungsten", {4.371f, 3.300f, 2.998f}, {3.501f, 2.605f, 2.273f}}};
    return table;
}

std::shared_ptr<Material> make_conductor(const Parameters& parameters, MaterialReader& reader) {
    const bool custom = parameters.has("ior");
    if (custom != parameters.has("extinction"))
        parameters.fail(custom ? "ior" : "extinction", "a conductor needs both 'ior' and 'extinction', or neither");
    if (custom && parameters.has("metal")) parameters.fail("metal", "give 'metal' or 'ior' and 'extinction', not both");
    const Metal& metal = metals()[parameters.choice<size_t>("metal")];
    const Texture n = custom ? reader.data(parameters, "ior") : Texture(metal.n);
    const Texture k = custom ? reader.data(parameters, "extinction") : Texture(metal.k);
    const Texture tint = reader.reflectance(parameters, "tint");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes(), [=](const TexturePoint& point, float /*eta*/, Scattering& out) {
        out.set(
            Reflector<ConductorFresnel>{roughness.at(point), {n.colour(point), k.colour(point), tint.colour(point)}});
    });
    material->anisotropic = roughness.anisotropic();
    return material;
}

}  // namespace

MaterialTable::Entry conductor_material() {
    std::vector<std::string> names;
    for (const Metal& metal : metals()) names.emplace_back(metal.name);
    return {{"conductor", "A metal with exact Fresnel reflectance.",
             Roughness::declare(
                 {optional("metal", types::one_of(names), "aluminium", "Gives the complex index."),
                  optional("ior", types::colour_texture(1000), {}, "The real part of another index, for R, G and B."),
                  optional("extinction", types::colour_texture(1000), {}, "Its imaginary part."),
                  optional("tint", types::colour_texture(1), 1, "Multiplies the reflectance.")})},
            make_conductor};
}

}  // namespace kaustik
