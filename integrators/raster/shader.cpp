#include "integrators/raster/shader.h"

#include <utility>

#include "accel/shapes/meshing/refine.h"
#include "integrators/raster/parallax.h"
#include "materials/base/colour/colour_math.h"

namespace kaustik::raster {
namespace {

/// A scattering model, and what looked-up light needs to know of it.
struct Look {
    Bsdf bsdf;
    Rgb diffuse, total;
    Rgb gloss, gloss_through;  // the albedos of its rough reflection and refraction
    float gloss_angle;         // the solid angle that the reflection spreads over
    bool matte;

    void set(const Material& material, const TexturePoint& at) {
        Scattering& scattering = bsdf.scattering;
        material.scatter(at, material.interior ? material.interior->ior : 1, scattering);
        scattering.eta = 1;  // light goes straight through, so radiance is not scaled
        const Lobes lobes = scattering.lobes();
        const Scattering::Albedo albedo = scattering.albedo();
        diffuse = albedo.diffuse;
        total = albedo.total;
        matte = !lobes.glossy && !lobes.specular && !lobes.transmits;
        gloss = gloss_through = Rgb(0);
        if (!lobes.glossy) return;
        const Vec3 up(0, 0, 1);
        const SpecularPair sharp = scattering.specular(up);
        gloss = without_negatives(total - diffuse - sharp[0].weight - sharp[1].weight);
        gloss_angle = 1 / std::max(scattering.eval(up, up).pdf, 0.1f);
        if (!lobes.transmits || !is_black(sharp[1].weight)) return;
        constexpr float glass_reflectance = 0.04f;
        gloss_through = gloss * (1 - glass_reflectance);
        gloss *= glass_reflectance;
    }
};

/// A place where light is computed. Both normals are on the front side.
struct LitPoint {
    Vec3 position, normal, shading_normal, wo;
    float weight = 1;

    float side() const { return dot(wo, normal) < 0 ? -1.f : 1.f; }
};

struct ShadedFragment {
    Rgb colour{0};
    Rgb through{0};  // the share of what is behind it that shows
    float opacity = 1;
};

class TileShader {
public:
    TileShader(const Lighting& lighting, const TriangleFrame& frame, bool with_lamps)
        : lighting_(lighting), stage_(lighting.stage), view_(frame.view), time_(frame.time), with_lamps_(with_lamps) {}

    Rgb pixel(int x, int y, std::span<const Fragments::Layer> layers, const Fragments::Layer& opaque,
              FirstSurface* first) {
        x_ = x;
        y_ = y;
        const Vec3 direction(view_.direction_at(x, y));
        stretch_ = std::sqrt(direction.length2());
        here_.wo = direction * (-1 / stretch_);
        Rgb sum(0), passing(1), absorption(0);
        float distance = 0;
        for (size_t i = 0; i < layers.size() + (opaque.triangle != nullptr); ++i) {
            const Fragments::Layer& layer = i < layers.size() ? layers[i] : opaque;
            if (view_.depth_of(layer.nearness) > view_.farthest) break;
            const ShadedFragment shaded = shade(layer);
            if (!is_black(absorption))
                for (int c = 0; c < 3; ++c) passing[c] *= std::exp(absorption[c] * (distance - distance_));
            if (first && !first->found && shaded.opacity >= 0.5f)
                *first = {true, look_.total, here_.shading_normal * here_.side(), here_.position, distance_};
            sum += passing * shaded.colour * shaded.opacity;
            if (i == layers.size()) return sum;
            passing *= shaded.through * shaded.opacity + Rgb(1 - shaded.opacity);
            if (is_black(passing)) return sum;
            const std::optional<Interior>& interior = finish_->material->interior;
            if (interior) absorption = here_.side() > 0 ? interior->absorption : Rgb(0);
            distance = distance_;
        }
        return sum + passing * (with_lamps_ ? lighting_.sky.radiance(-here_.wo) : lighting_.sky.remainder(-here_.wo));
    }

private:
    /// Keeps what neighbouring pixels of one triangle share.
    void meet(const ScreenTriangle& triangle) {
        triangle_ = &triangle;
        const Finish& finish = stage_.finish(triangle.instance, triangle.triangle);
        if (&finish != finish_ && !finish.textured) look_.set(finish.material->choose({}, lighting_.u_mix, true), {});
        finish_ = &finish;
        const Mesh& mesh = stage_.mesh_of(triangle.instance);
        is_plain_ = mesh.normals.empty() && !finish.textured && lighting_.shading == Shading::phong;
        if (!is_plain_) return;
        const Instance& instance = stage_.world.instances[triangle.instance];
        const Vec3d across = area_vector(mesh.corners(triangle.triangle));
        const Vec3 normal(across * ((instance.flipped ? -1 : 1) / std::sqrt(across.length2())));
        const Vec3 placed = !instance.transformed ? normal
                            : instance.motion     ? instance.pose_at(time_).to_object.pull_normal(normal).normalized()
                                                  : instance.pose.to_object.pull_normal(normal).normalized();
        here_.normal = here_.shading_normal = across == Vec3d(0) ? here_.wo : placed;
        sky_side_ = 0;
    }

    /// Of the second and third corners. Dividing by depth undoes the foreshortening.
    Vec2 corner_weights() const {
        if (triangle_->clipped) return stage_.weights_of(triangle_->instance, triangle_->triangle, drawn_at_, time_);
        Vec3d weights = triangle_->weights_at(x_, y_);
        if (!view_.parallel) weights *= triangle_->nearnesses() / weights.dot(triangle_->nearnesses());
        return {float(weights.y), float(weights.z)};
    }

    ShadedFragment shade(const Fragments::Layer& layer) {
        if (layer.triangle != triangle_) meet(*layer.triangle);
        const double depth = view_.depth_of(layer.nearness);
        here_.position = drawn_at_ = Vec3(view_.point_at(x_, y_, depth));
        distance_ = float(depth) * stretch_;
        const Material& material = *finish_->material;
        Rgb emission = finish_->emission.average();
        ShadedFragment shaded{.opacity = material.opacity.average().x};
        if (!is_plain_) look_closely(depth, emission, shaded.opacity);
        const bool front = here_.side() > 0;
        if (material.mixed && !finish_->textured) look_.set(material.choose({}, lighting_.u_mix, front), {});
        if (finish_->emits && with_lamps_ && (front || material.emits_from_back)) shaded.colour = emission;
        if (!lighting_.reflects || shaded.opacity == 0) return shaded;

        if (lighting_.shading == Shading::phong) {
            shaded.colour += lit({&here_, 1});
        } else {
            std::array<LitPoint, 3> points;
            shaded.colour += lit(coarse_points(points));
        }
        if (!look_.matte) add_reflections(shaded);
        return shaded;
    }

    /// For curved, smooth or textured surfaces.
    void look_closely(double depth, Rgb& emission, float& opacity) {
        const uint32_t instance = triangle_->instance, triangle = triangle_->triangle;
        weights_ = corner_weights();
        const SurfacePoint point = stage_.surface(instance, triangle, drawn_at_, weights_, time_);
        here_ = {point.position, point.normal, point.shading_normal, here_.wo};
        sky_side_ = 0;
        if (!finish_->textured) return;
        const Hit hit{distance_, weights_.x, weights_.y, stage_.primitive(instance, triangle), instance};
        const auto width = float(view_.pixel_size_at(depth)) / (view_.parallel ? 1 : std::sqrt(stretch_));
        TexturePoint at = stage_.scene.surfaces.texture_point(hit, point, -here_.wo, width);

        const Material &whole = *finish_->material, &material = whole.choose(at, lighting_.u_mix, here_.side() > 0);
        const Material& bumpy = material.perturbs_normals() ? material : whole;
        if (lighting_.parallax && bumpy.bump_map.varies()) at = parallax_shifted(at, bumpy, point.normal, here_.wo);
        if (bumpy.perturbs_normals())
            if (const Vec3 tilted = bumpy.perturbed_normal(at, point.shading_normal); dot(tilted, point.normal) > 0)
                here_.shading_normal = tilted;
        look_.set(material, at);
        tangent_ = material.anisotropic ? at.dp_du : Vec3(0);
        emission = finish_->emission.colour(at);
        opacity = std::clamp(whole.opacity.scalar(at), 0.f, 1.f);
    }

    /// The triangle's middle or its corners. They are lit with the pixel's own textures.
    std::span<const LitPoint> coarse_points(std::array<LitPoint, 3>& points) {
        const bool flat = lighting_.shading == Shading::flat;
        const Instance& instance = stage_.world.instances[triangle_->instance];
        const Vec3 eye = here_.position + here_.wo * distance_,
                   shares(1 - weights_.x - weights_.y, weights_.x, weights_.y);
        for (int i = 0; i < (flat ? 1 : 3); ++i) {
            const Vec2 at = flat ? Vec2(1.f / 3) : Vec2(float(i == 1), float(i == 2));
            const SurfacePoint point =
                instance.place(stage_.mesh_of(triangle_->instance).surface(triangle_->triangle, at.x, at.y), time_);
            points[i] = {point.position, point.normal, flat ? point.normal : point.shading_normal,
                         view_.parallel ? here_.wo : (eye - point.position).normalized(), flat ? 1 : shares[i]};
        }
        if (flat) here_.shading_normal = points[0].normal;
        return {points.data(), flat ? 1u : 3u};
    }

    void place_bsdf(const LitPoint& point) {
        look_.bsdf.place(point.normal, point.shading_normal, point.wo, Transport::radiance);
        if (finish_->textured && tangent_ != Vec3(0)) look_.bsdf.align(tangent_);
    }

    Rgb reflected(const Lamp& lamp, const LitPoint& point) {
        Rgb sum(0);
        if (look_.matte) {
            const Vec3 normal = point.shading_normal * point.side();
            lamp.shine_on(point.position, [&](const Vec3& direction, const Rgb& irradiance) {
                sum += irradiance * std::max(dot(direction, normal), 0.f);
            });
            return sum * look_.diffuse * inv_pi;
        }
        place_bsdf(point);
        const Bsdf& bsdf = look_.bsdf;
        lamp.shine_on(point.position, [&](const Vec3& direction, const Rgb& irradiance) {
            sum += irradiance *
                   (bsdf.behind_facet(direction) ? bsdf.eval_behind_facet(direction) : bsdf.eval(direction).value);
        });
        return sum;
    }

    /// Shadows are looked up at the pixel, however coarsely the light is computed.
    Rgb lit(std::span<const LitPoint> points) {
        Rgb sum = look_.diffuse * stage_.scene.ambient;
        for (const Lamp& lamp : lighting_.lamps) {
            Rgb light(0);
            for (const LitPoint& point : points) light += reflected(lamp, point) * point.weight;
            if (is_black(light)) continue;
            sum += lamp.shadows ? Rgb(light * lamp.shadows->visibility(drawn_at_, here_.normal * here_.side())) : light;
        }
        if (!lighting_.sky.has_remainder()) return sum;
        if (sky_side_ != here_.side()) {
            sky_side_ = here_.side();
            from_sky_ = Rgb(0);
            for (const LitPoint& point : points)
                from_sky_ += lighting_.sky.irradiance(point.shading_normal * point.side()) * (point.weight * inv_pi);
        }
        return sum + look_.diffuse * from_sky_;
    }

    /// From an environment map (Blinn and Newell 1976).
    void add_reflections(ShadedFragment& shaded) {
        const auto found = lighting_.probes.find(triangle_->instance);
        const Probe* probe = found == lighting_.probes.end() ? nullptr : &found->second;
        const Vec3 mirrored = here_.shading_normal * (2 * dot(here_.wo, here_.shading_normal)) - here_.wo;
        if (!is_black(look_.gloss))
            shaded.colour += look_.gloss * (probe ? probe->blurred.at(mirrored, look_.gloss_angle)
                                                  : lighting_.sky.blurred_remainder(mirrored, look_.gloss_angle));
        shaded.through = look_.gloss_through;
        if (!look_.bsdf.lobes().specular) return;
        // An unbent ray meets both faces of a solid at the angle that it has outside.
        const float cosine = std::min(std::abs(dot(here_.wo, here_.shading_normal)), 1.f);
        const SpecularPair pair = look_.bsdf.scattering.specular({safe_sqrt(1 - square(cosine)), 0, cosine});
        shaded.colour +=
            pair[0].weight * (probe ? probe->sharp.at(CubePlace(mirrored)) : lighting_.sky.radiance(mirrored));
        shaded.through += pair[1].weight;
    }

    const Lighting& lighting_;
    const Stage& stage_;
    const View& view_;
    float time_;
    bool with_lamps_;

    // Of the pixel.
    int x_ = 0, y_ = 0;
    float stretch_ = 1;  // distance over depth

    // Of the latest triangle.
    const ScreenTriangle* triangle_ = nullptr;
    const Finish* finish_ = nullptr;
    bool is_plain_ = false;  // its normal and its material are the same all over
    Look look_;
    Rgb from_sky_{0};
    float sky_side_ = 0;  // the side that `from_sky_` is for; 0 if it is stale

    // Of the latest fragment.
    LitPoint here_;
    Vec3 drawn_at_{0};  // on the triangle, which may be a little off the exact surface
    Vec3 tangent_{0};
    Vec2 weights_{0};
    float distance_ = 0;
};

/// Shading waits for each triangle's corners in turn, but here all the loads overlap.
void prefetch_corners(const Stage& stage, const Fragments& fragments) {
    std::vector<std::pair<const Mesh*, const Triangle*>> seen;
    const ScreenTriangle* last = nullptr;
    for (const ScreenTriangle* triangle : fragments.opaque) {
        if (!triangle || std::exchange(last, triangle) == triangle) continue;
        const Mesh& mesh = stage.mesh_of(triangle->instance);
        __builtin_prefetch(seen.emplace_back(&mesh, &mesh.triangles[triangle->triangle]).second);
    }
    for (const auto& [mesh, corners] : seen)
        for (const uint32_t corner : *corners) __builtin_prefetch(&mesh->positions[corner]);
}

}  // namespace

std::vector<Rgb> shade_tile(const Lighting& lighting, const TriangleFrame& frame, const Window& tile,
                            const Fragments& fragments, std::vector<FirstSurface>* surfaces, bool with_lamps) {
    std::vector<Rgb> colours(tile.pixel_count());
    if (surfaces) surfaces->resize(colours.size());
    prefetch_corners(lighting.stage, fragments);
    TileShader shader(lighting, frame, with_lamps);
    auto layer = fragments.layers.begin();
    uint32_t pixel = 0;
    for (int y = tile.top; y < tile.top + tile.height; ++y)
        for (int x = tile.left; x < tile.left + tile.width; ++x, ++pixel) {
            const auto first = layer;
            while (layer != fragments.layers.end() && layer->pixel == pixel) ++layer;
            colours[pixel] =
                shader.pixel(x, y, {first, layer}, {pixel, fragments.nearness[pixel], fragments.opaque[pixel]},
                             surfaces ? &(*surfaces)[pixel] : nullptr);
        }
    return colours;
}

}  // namespace kaustik::raster
