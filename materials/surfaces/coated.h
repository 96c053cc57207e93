#pragma once

#include "materials/optics/coat.h"
#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {

/// The reflection off the top of a coat.
template <class Real>
struct TintedFresnel {
    float eta;
    RgbOf<Real> tint;

    RgbOf<Real> operator()(Real cosine) const { return tint * refraction_at(cosine, eta).reflectance; }
};

/// A Lambertian base as it shows through a coat. It forgets where light came from, so the ways in and out separate.
template <class Real>
struct BuriedPigment {
    using Vector = Vec3Of<Real>;

    const Coat* coat;
    Real roughness;
    RgbOf<Real> colour;  // with all bounces under the coat

    /// For one wo, whose way in has been taken from the colour.
    struct Seen {
        static constexpr bool is_diffuse = true;

        const BuriedPigment& pigment;
        LambertOf<Real> bare;

        BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const {
            const BsdfEvalOf<Real> below = bare.eval(wo, wi);
            return {below.value * pigment.coat->passed(pigment.roughness, wi), below.pdf};
        }
        /// `Layered` works out the weight itself.
        BsdfSampleOf<Real> sample(const Vector& wo, const Vec2Of<Real>& u, Real u_lobe) const {
            return bare.sample(wo, u, u_lobe);
        }
        SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    };

    auto as_layer(const Vector& wo) const {
        const RgbOf<Real> entering = colour * coat->passed(roughness, wo);
        return layer(Seen{*this, {entering}}, mean(entering), full_weight);
    }

    Lobes lobes() const { return {.diffuse = !is_black(colour)}; }
    Scattering::Albedo albedo() const {
        const Rgb passed = coat->passed_on_average(roughness);
        return {colour * passed * passed, colour * passed * passed};
    }
};

/// A metal as it shows through a coat that bends light as a flat surface does (Weidlich and Wilkie 2007).
struct BuriedMetal {
    const Coat* coat;
    Reflector<ConductorFresnel> metal;

    struct Inside {
        Vec3 direction;
        Rgb passed;
    };

    Inside inside(const Vec3& w) const {
        const Refraction split = refraction_at(std::min(std::abs(w.z), 1.f), coat->ior);
        return {{w.x / coat->ior, w.y / coat->ior, std::copysign(split.cosine, w.z)},
                coat->unabsorbed(split.cosine) * (1 - split.reflectance)};
    }

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        const Inside o = inside(wo), i = inside(wi);
        const BsdfEval below = metal.eval(o.direction, i.direction);
        if (!(below.pdf > 0)) return {};
        const float narrowing = wi.z / (i.direction.z * square(coat->ior));
        return {below.value * o.passed * i.passed * narrowing, below.pdf * narrowing};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const {
        if (metal.facets.smooth()) return specular(wo)[0];
        const Vec3 below = inside(wo).direction;
        if (below.z == 0) return {};
        const BsdfSample bounce = metal.sample(below, u, u_lobe);
        const float cosine = refraction_at(std::abs(bounce.direction.z), 1 / coat->ior).cosine;
        if (bounce.failed() || cosine == 0) return {};
        const Vec3 wi(bounce.direction.x * coat->ior, bounce.direction.y * coat->ior, std::copysign(cosine, wo.z));
        const BsdfEval result = eval(wo, wi);
        return result.pdf > 0 ? BsdfSample{wi, result.value / result.pdf, result.pdf, Lobe::glossy} : BsdfSample{};
    }

    /// Between two flat surfaces, all the bounces leave in one direction.
    SpecularPair specular(const Vec3& wo) const {
        if (!metal.facets.smooth()) return {};
        const Refraction split = refraction_at(std::min(std::abs(wo.z), 1.f), coat->ior);
        if (split.reflectance >= 1) return {};
        const Rgb round_trip = metal.fresnel(split.cosine) * coat->unabsorbed(split.cosine / 2);
        return {
            mirror_sample(wo, round_trip * square(1 - split.reflectance) / (Rgb(1) - round_trip * split.reflectance)),
            {}};
    }

    Lobes lobes() const { return metal.lobes(); }
    auto as_layer(const Vec3& wo) const {
        return layer(*this, mean(metal.fresnel(1) * inside(wo).passed), full_weight);
    }
    Scattering::Albedo albedo() const {
        return {Rgb(0), metal.fresnel(1) * square(1 - refraction_at(1.f, coat->ior).reflectance)};
    }
};

template <class Base, class Real = float>
struct Coated {
    Base base;
    MicrofacetsOf<Real> facets;
    RgbOf<Real> gloss;

    Lobes lobes() const { return base.lobes() | (is_black(gloss) ? Lobes() : facets.lobes(false)); }

    Scattering::Albedo albedo() const {
        const Scattering::Albedo below = base.albedo();
        return {below.diffuse, below.total + TintedFresnel<float>{base.coat->ior, gloss}(0.5f)};
    }

    auto layers(const Vec3Of<Real>& wo) const {
        const TintedFresnel<Real> fresnel{base.coat->ior, gloss};
        return std::tuple(layer(Reflector<TintedFresnel<Real>, Real>{facets, fresnel},
                                mean(fresnel(min(abs(wo.z), 1.f))), full_weight),
                          base.as_layer(wo));
    }
};

enum class InnerBounces { coloured, grey, lost };

/// For a pigment.
struct CoatedRecipe {
    Texture albedo, gloss;
    Roughness roughness;
    Coat coat;
    InnerBounces bounces;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        using Colour = RgbOf<Real>;
        const Real typical = roughness.mean_at(point);
        const Colour pigment = albedo.colour(point);
        const Colour again =
            bounces == InnerBounces::coloured ? pigment : Colour(bounces == InnerBounces::grey ? 1.f : 0.f);
        const Colour colour = pigment / ((Colour(1) - again * coat.returned(typical)) * coat.spread());
        scattering.set(Layered<Coated<BuriedPigment<Real>, Real>, Real>{
            {{&coat, typical, colour}, roughness.at(point), gloss.colour(point)}});
    }
};

inline std::shared_ptr<Material> make_coated(const Parameters& parameters, MaterialReader& reader) {
    const Texture albedo = reader.reflectance(parameters, "albedo"), gloss = reader.reflectance(parameters, "specular");
    const Roughness roughness(parameters, reader);
    const bool on_metal = parameters.has("metal_ior");
    if (on_metal != parameters.has("metal_extinction"))
        parameters.fail(on_metal ? "metal_ior" : "metal_extinction",
                        "give both 'metal_ior' and 'metal_extinction', or neither");
    const Coat coat(parameters.number("ior"), parameters.colour("absorption"),
                    on_metal ? Coat::Crossing::free : parameters.choice<Coat::Crossing>("crossing"),
                    roughness.distribution(),
                    roughness.varies() ? std::nullopt : std::optional(roughness.mean_at(TexturePoint())));

    std::shared_ptr<Material> material;
    if (on_metal) {
        const Texture n = reader.data(parameters, "metal_ior"), k = reader.data(parameters, "metal_extinction");
        const Texture metal_roughness = reader.fraction(parameters, "metal_roughness");
        material = make_material(
            roughness.lobes() | lobes_of_roughness(metal_roughness),
            [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
                const float below = metal_roughness.scalar(point);
                const BuriedMetal metal{&coat,
                                        {{below, below, roughness.distribution()},
                                         {n.colour(point), k.colour(point), albedo.colour(point)}}};
                scattering.set(Layered<Coated<BuriedMetal>>{{metal, roughness.at(point), gloss.colour(point)}});
            });
    } else {
        const auto bounces = parameters.choice<InnerBounces>("inner_bounces");
        material = make_material(roughness.lobes() | Lobes{.diffuse = true},
                                 CoatedRecipe{albedo, gloss, roughness, coat, bounces});
    }
    material->anisotropic = roughness.anisotropic();
    return material;
}

inline MaterialTable::Entry coated_material() {
    return {
        {"coated", "A pigment or a metal under a clear coat, as other renderers model it.",
         Roughness::declare(
             {optional("albedo", types::colour_texture(1), 0.5, "Of the pigment; over a metal, its tint."),
              optional("ior", types::number(0.1, 10), 1.5, "Of the coat, over that of the surroundings."),
              optional("specular", types::colour_texture(1), 1, "Multiplies the coat's own reflection."),
              optional("absorption", types::colour(), 0, "The optical depth of the coat, straight down."),
              optional(
                  "crossing", types::one_of({"rough", "smooth", "free"}), "rough",
                  "How light gets to the pigment: through the microfacets, as through a flat surface, or undimmed."),
              optional("inner_bounces", types::one_of({"coloured", "grey", "lost"}), "coloured",
                       "Whether light that the coat sends back down is tinted again, keeps its colour, or is lost."),
              optional("metal_ior", types::colour_texture(1000), {}, "Makes the base a metal with this real index."),
              optional("metal_extinction", types::colour_texture(1000), {}, "The imaginary part of that index."),
              optional("metal_roughness", types::scalar_texture(0, 1), 0, "Of the metal.")})},
        make_coated};
}

}  // namespace kaustik
