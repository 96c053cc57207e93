#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

/// A power of a cosine: Phong's, between wi and the mirror direction (Lafortune and Willems 1994), or Blinn's, between
/// the half vector and the normal. Both are scaled to reflect exactly `colour` head on, and less at other angles.
struct Highlight {
    Rgb colour;
    float exponent;
    bool blinn;

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        if (!(wo.z * wi.z > 1e-18f)) return {};
        const float n = exponent;
        if (!blinn) {
            const float falloff = cosine_power(wi, {-wo.x, -wo.y, wo.z}) * (inv_pi / 2);
            return {colour * ((n + 2) * falloff * std::abs(wi.z)), (n + 1) * falloff};
        }
        const Vec3 half = normalize(wo + wi);
        const float falloff = cosine_power(half, {0, 0, side_of(wo)}) * (inv_pi / 8);
        return {colour * ((n + 2) * (n + 4) / (std::exp2(-n / 2) + n) * falloff * std::abs(wi.z)),
                (n + 1) * falloff / dot(wo, half)};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
        const Vec3 lobe = sample_cone({-std::expm1(std::log1p(-u.x) / (exponent + 1)), u.y}, 1);
        const Vec3 wi = blinn ? reflect(wo, lobe) : Frame::about({-wo.x, -wo.y, wo.z}).to_world(lobe);
        const BsdfEval result = eval(wo, wi);
        return result.pdf > 0 ? BsdfSample{wi, result.value / result.pdf, result.pdf, Lobe::glossy} : BsdfSample{};
    }

    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }

    /// By way of the sine, since a cosine near 1 has too few digits for a high power.
    float cosine_power(const Vec3& a, const Vec3& b) const {
        if (dot(a, b) <= 0) return 0;
        return std::exp(exponent / 2 * std::log1p(-std::min(cross(a, b).length2(), below_one)));
    }
};

struct Phong {
    Rgb diffuse;
    Highlight highlight;

    Lobes lobes() const { return {.diffuse = !is_black(diffuse), .glossy = !is_black(highlight.colour)}; }
    Scattering::Albedo albedo() const { return {diffuse, diffuse + highlight.colour}; }

    auto layers(const Vec3& /*wo*/) const {
        return std::tuple(layer(Lambert{diffuse}, mean(diffuse), full_weight),
                          layer(highlight, mean(highlight.colour), full_weight));
    }
};

template <bool blinn>
std::shared_ptr<Material> make_phong(const Parameters& parameters, MaterialReader& reader) {
    const Texture diffuse = reader.colour(parameters, "diffuse"), specular = reader.colour(parameters, "specular");
    const Texture exponent = reader.data(parameters, "exponent");
    const Lobes lobes{.diffuse = !is_black(diffuse.average()), .glossy = !is_black(specular.average())};
    return make_material(lobes, [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
        const Rgb matte = diffuse.colour(point), gloss = specular.colour(point);
        const float scale = 1 / std::max(max_component(matte + gloss), 1.f);
        scattering.set(Layered<Phong>{{matte * scale, {gloss * scale, std::min(exponent.scalar(point), 1e6f), blinn}}});
    });
}

std::vector<Parameter> phong_parameters() {
    return {optional("diffuse", types::colour_texture(), 0.5, "The share of light reflected diffusely."),
            optional("specular", types::colour_texture(), 0.2,
                     "The share in the highlight. Where the two pass 1 together, both are scaled down."),
            optional("exponent", types::scalar_texture(0, 1e6), 30, "The higher, the sharper the highlight.")};
}

}  // namespace

MaterialTable::Entry phong_material() {
    return {{"phong", "Diffuse, with a highlight about the mirror direction.", phong_parameters()}, make_phong<false>};
}

MaterialTable::Entry blinn_phong_material() {
    return {{"blinn_phong", "Diffuse, with a highlight from the half vector.", phong_parameters()}, make_phong<true>};
}

}  // namespace kaustik
