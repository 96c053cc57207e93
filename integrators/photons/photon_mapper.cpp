#include "integrators/photons/gather_cache.h"
#include "integrators/photons/pixel_caustics.h"
#include "integrators/photons/progressive.h"
#include "integrators/photons/shooting.h"
#include "integrators/shared/caustics.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// Jensen's (1996) two passes. The first fills a caustic and a global photon map. The second takes direct light from
/// shadow rays, caustics from their map, and all else by gathering from the global map one bounce away.
class PhotonMapper final : public CameraPathIntegrator {
public:
    PhotonMapper(const Parameters& parameters, const IntegratorContext& context)
        : context_(context),
          scene_(context.scene),
          sampler_(context.settings.sampler),
          max_bounces_(read_max_bounces(parameters)),
          view_(parameters.choice<View>("show")),
          gather_rays_(uint32_t(parameters.integer("gather_rays"))),
          light_samples_(uint32_t(parameters.integer("light_samples"))),
          cache_error_(parameters.number("cache_error")),
          global_count_(size_t(parameters.integer("photons"))),
          caustic_count_(size_t(parameters.integer("caustic_photons"))),
          singular_caustics_(has_singular_caustics(scene_)) {
        const auto radius = [&](const char* key, float share_of_view) {
            return parameters.has(key) ? parameters.number(key) : share_of_view * scene_.survey.focus.radius;
        };
        const auto filter = parameters.choice<PhotonFilter>("filter");
        global_ = {{}, uint32_t(parameters.integer("nearest")), radius("max_radius", 0.1f), filter};
        caustic_ = {{}, uint32_t(parameters.integer("caustic_nearest")), radius("caustic_max_radius", 0.04f), filter};
        warn_of_ambient(context, "photon");
        warn_of_caustics_in_media(context, "photon");
        if (scene_.features.motion)
            warn(context, "photon",
                 "the maps average over all 'motion', so indirect light is not blurred with the shapes; sppm is exact");
    }

    bool prepare(const Control& control) override {
        bool complete = true;
        const auto fill = [&](PhotonMap& map, const PhotonSource& source, size_t count, double share_of_time) {
            map.tree = {};
            PhotonShot shot = shoot_photons(source, sampler_, count, control.for_share_of_time(share_of_time));
            map.tree = PhotonTree(std::move(shot.photons));
            complete &= shot.complete;
        };
        if (scene_.features.specular && view_ != View::global) {
            const Aim aim = aim_at_specular(scene_);
            fill(caustic_, {scene_, PhotonKind::caustic, max_bounces_, &aim}, caustic_count_, 0.2);
        }
        if (view_ == View::caustic) return complete;
        // The gather ray is one of the bounces.
        const uint32_t bounces = view_ == View::global ? max_bounces_ : std::max(max_bounces_, 1u) - 1;
        PhotonSource source(scene_, PhotonKind::any, bounces);
        source.favour_view(sampler_, view_ == View::image);
        fill(global_, source, global_count_, 0.25);
        if (view_ == View::global) return complete;
        irradiance_ = IrradianceMap(scene_, global_, control.for_share_of_time(0.4));
        global_.tree = {};
        // What is measured once for many samples would be of one moment and one wavelength.
        if (cache_error_ > 0 && !scene_.features.motion && !scene_.features.dispersion) {
            cache_ = GatherCache(
                context_, cache_error_, max_bounces_,
                [&](const Glimpse& seen, Sampler& sampler) {
                    return gather_ray(seen.path, seen.vertex, sampler, cache_favour);
                },
                control);
            if (!caustic_.tree.photons().empty())
                pixel_caustics_ = PixelCaustics(context_, caustic_, max_bounces_, control);
            complete &= !control.should_stop();
        }
        return complete && irradiance_.complete();
    }

    Rgb radiance(PixelSample& sample) const override {
        sample.path.max_depth = max_bounces_;
        return view_ == View::image ? trace(sample.path, sample.sampler, {}, &sample)
                                    : show_map(sample.path, sample.sampler);
    }

private:
    /// The cache has many rays for each shadow ray, so it is given the broad lights, such as a sky.
    static constexpr float cache_favour = 8;

    enum class View { image, global, caustic };

    /// What the vertices so far mean for the light that a path finds next.
    struct State {
        Emitters emitters;
        bool gathering = false;        // it has left a matte surface by a smooth lobe
        bool caustics_mapped = false;  // since then it has only bounced specularly, so the caustic map has its emitters
        bool after_specular = false;

        void leave(const Vertex& vertex, const BsdfSample& bounce, bool matte) {
            emitters.leave(vertex, bounce);
            after_specular = bounce.specular();
            if (after_specular) return;
            gathering |= matte;
            caustics_mapped = matte;
        }

        bool sees_emitters() const { return !(caustics_mapped && after_specular); }
    };

    /// With `pixel`, the path ends in a final gather at its first matte vertex. `first_step` gets the distance to its
    /// first vertex.
    Rgb trace(Path& path, Sampler& sampler, State state, const PixelSample* pixel, float* first_step = nullptr) const {
        Rgb sum(0);
        Vertex vertex;
        while (path.advance(sampler, vertex)) {
            if (first_step) *std::exchange(first_step, nullptr) = vertex.distance;
            if (state.sees_emitters()) sum += path.weight() * state.emitters.at(scene_, vertex);
            if (path.bounces_left() == 0) return sum;
            const bool matte = is_matte(vertex);
            if (matte && pixel) return sum + final_gather(path, vertex, *pixel, sampler);
            if (matte && state.gathering)
                if (const std::optional<Rgb> mapped = from_irradiance(path, vertex))
                    return sum + path.weight() * *mapped;
            if (vertex.bsdf.lobes().smooth()) {
                if (vertex.on_surface() && (matte || singular_caustics_))
                    sum += path.weight() * caustic_.radiance(scene_, vertex,
                                                             {path.bounces_left(), !matte, state.gathering},
                                                             sampler.aside());
                sum += path.weight() * direct_light(path, vertex, sampler.next());
            }
            if (pixel && forks(path, vertex)) return sum + follow_both(path, vertex, sampler, *pixel);
            if (!bounce(path, vertex, sampler, state)) return sum;
        }
        return state.sees_emitters() ? Rgb(sum + path.weight() * state.emitters.beyond(scene_, path.ray.direction))
                                     : sum;
    }

    /// Picking one way at glass would leave speckles in a picture that is otherwise smooth after a few samples.
    static bool forks(const Path& path, const Vertex& vertex) {
        const Lobes lobes = vertex.bsdf.lobes();
        return lobes.transmits && !lobes.smooth() && path.bounces < 4 && path.strength() > 0.3f;
    }

    Rgb follow_both(const Path& path, const Vertex& vertex, Sampler& sampler, const PixelSample& pixel) const {
        Rgb sum(0);
        for (const BsdfSample& way : vertex.bsdf.specular()) {
            if (way.failed()) continue;
            Path onward = path;
            onward.scatter(vertex, way);
            sum += trace(onward, sampler, {}, &pixel);
        }
        return sum;
    }

    /// `favour` is as for `lamp_light`.
    static bool bounce(Path& path, const Vertex& vertex, Sampler& sampler, State& state, float favour = 1) {
        const Sample4 u = sampler.next();
        BsdfSample sample = vertex.bsdf.sample(u.xy, u.w);
        path.scatter(vertex, sample);
        sample.pdf *= favour;
        state.leave(vertex, sample, is_matte(vertex));
        return path.survives(u.z);
    }

    GatherCache::Gathered gather_ray(Path path, const Vertex& vertex, Sampler& sampler, float favour) const {
        GatherCache::Gathered gathered{Rgb(0), infinity};
        if (State state; bounce(path, vertex, sampler, state, favour))
            gathered.radiance = trace(path, sampler, state, nullptr, &gathered.distance);
        return gathered;
    }

    /// A shadow ray, weighed against gather rays that count `favour` times.
    Rgb lamp_light(const Path& path, const Vertex& vertex, const Sample4& u, float favour) const {
        constexpr float faint = 0.02f;
        const DirectSample direct = sample_direct(scene_, vertex, u);
        const float weight = direct.light ? mis_weight(direct.light_pdf, favour * direct.bsdf_pdf) : 0;
        if (!(weight > faint * u.w)) return Rgb(0);
        return direct.value * direct.transmittance(path, vertex) * std::max(weight, faint);
    }

    Rgb final_gather(const Path& path, const Vertex& vertex, const PixelSample& pixel, Sampler& sampler) const {
        const auto sampler_of = [&](size_t use, uint32_t count, uint32_t i) {
            return Sampler(sampler_, Stream::gather, 2 * pixel.pixel + use, pixel.index * count + i);
        };
        std::optional<Rgb> focused, gathered;
        Rgb albedo(0);
        if (is_lambertian(vertex) && !vertex.has_relief()) {
            albedo = vertex.bsdf.scattering.albedo().diffuse;
            if (is_black(albedo)) return albedo;
            const auto width = size_t(context_.settings.film.width);
            const int x = int(pixel.pixel % width), y = int(pixel.pixel / width);
            focused = pixel_caustics_.at(x, y, {path, vertex});
            gathered = cache_.at(x, y, path, vertex, sampler.aside());
        }
        Rgb light = focused ? Rgb(albedo * *focused)
                            : caustic_.radiance(scene_, vertex, {path.bounces_left(), false, path.strength() < 0.1f},
                                                sampler.aside());
        for (uint32_t i = 0; i < light_samples_; ++i)
            light += lamp_light(path, vertex, sampler_of(0, light_samples_, i).next(), gathered ? cache_favour : 1) /
                     float(light_samples_);
        if (gathered) return path.weight() * (light + albedo * *gathered);

        Rgb sum = path.weight() * light;
        const uint32_t rays = path.strength() < 0.1f ? 1 : gather_rays_;
        for (uint32_t i = 0; i < rays; ++i) {
            Sampler own = sampler_of(1, gather_rays_, i);
            sum += gather_ray(path, vertex, own, 1).radiance / float(rays);
        }
        return sum;
    }

    /// Empty where the path should take another bounce instead.
    std::optional<Rgb> from_irradiance(const Path& path, const Vertex& vertex) const {
        const Rgb albedo = vertex.bsdf.scattering.albedo().total;
        if (is_black(albedo)) return albedo;
        // Irradiance does not say what comes through from behind, nor what a tilted normal gathers.
        if (vertex.bsdf.lobes().transmits || vertex.has_relief()) return {};
        // In a corner the map's blotches would show. With a limit on bounces, the map fits only one depth.
        if (vertex.distance < irradiance_.blur() || (max_bounces_ != UINT32_MAX && path.depth() != 1)) return {};
        const std::optional<Rgb> irradiance = irradiance_.at(scene_, vertex);
        if (!irradiance) return {};
        return albedo * *irradiance * inv_pi;
    }

    Rgb show_map(Path& path, Sampler& sampler) const {
        const PhotonMap& map = view_ == View::global ? global_ : caustic_;
        const bool with_emitters = view_ == View::global;
        Rgb sum(0);
        Vertex vertex;
        while (path.advance(sampler, vertex)) {
            if (with_emitters) sum += path.weight() * vertex.emitted;
            if (path.bounces_left() == 0) return sum;
            const bool mapped = vertex.on_surface() && vertex.bsdf.lobes().smooth();
            if (mapped) sum += path.weight() * map.radiance(scene_, vertex, {path.bounces_left()}, sampler.aside());
            const Sample4 u = sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            if ((mapped && !bounce.specular()) || !path.survives(u.z)) return sum;
        }
        return with_emitters ? Rgb(sum + path.weight() * Emitters().beyond(scene_, path.ray.direction)) : sum;
    }

    IntegratorContext context_;
    const Scene& scene_;
    SamplerSettings sampler_;
    uint32_t max_bounces_;
    View view_;
    uint32_t gather_rays_, light_samples_;
    float cache_error_;
    size_t global_count_, caustic_count_;
    bool singular_caustics_;
    PhotonMap global_, caustic_;
    IrradianceMap irradiance_;
    PixelCaustics pixel_caustics_;
    GatherCache cache_;
};

}  // namespace

IntegratorTable::Entry photon_integrator() {
    const Type count = types::integer(1, most_photons), neighbours = types::integer(2, PhotonTree::most_neighbours);
    return {
        {"photon",
         "Two-pass photon mapping with final gathering. Smooth early, and slightly biased.",
         {optional("photons", count, 250'000, "How many the global map stores."),
          optional("caustic_photons", count, 500'000, "How many the caustic map stores."),
          optional("nearest", neighbours, 64, "Photons in an estimate from the global map."),
          optional("caustic_nearest", neighbours, 64, "Photons in an estimate from the caustic map."),
          optional("max_radius", types::positive(), {},
                   "Of a global estimate; by default 5% of the width of what is in view."),
          optional("caustic_max_radius", types::positive(), {}, "Of a caustic estimate; by default 2% of that width."),
          optional("filter", types::one_of({"epanechnikov", "cone"}), "epanechnikov", "Weighs photons by distance."),
          optional("cache_error", types::number(0, 1), 0.04,
                   "The relative noise of a record in the irradiance cache, which also sets how close records lie; 0 "
                   "gathers for every sample instead."),
          optional("gather_rays", types::integer(1, 4096), 4, "For each sample that the cache does not serve."),
          optional("light_samples", types::integer(1, 4096), 2, "Shadow rays for each sample."),
          optional("show", types::one_of({"image", "global", "caustic"}), "image",
                   "The whole image, or one map directly.")}},
        construct<PhotonMapper>};
}

}  // namespace kaustik
