#include "integrators/common.h"
#include "integrators/photons/photon_map.h"
#include "integrators/photons/progressive.h"
#include "integrators/photons/shooting.h"
#include "renderer/transport/direct_light.h"

namespace kaustik {
namespace {

/// Jensen's (1996) two passes. The first fills a caustic and a global photon map. The second takes direct light from
/// shadow rays, caustics from their map, and all else by gathering from the global map one bounce away.
class PhotonMapper final : public Integrator {
public:
    PhotonMapper(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          sampler_(context.settings.sampler),
          max_bounces_(read_max_bounces(parameters)),
          view_(parameters.choice<View>("show")),
          gather_rays_(uint32_t(parameters.integer("gather_rays"))),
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
            fill(caustic_, {scene_, PhotonKind::caustic, max_bounces_, &aim}, caustic_count_, 0.25);
        }
        if (view_ == View::caustic) return complete;
        // The gather ray is one of the bounces.
        const uint32_t bounces = view_ == View::global ? max_bounces_ : std::max(max_bounces_, 1u) - 1;
        PhotonSource source(scene_, PhotonKind::any, bounces);
        source.favour_view(sampler_, view_ == View::image);
        fill(global_, source, global_count_, 0.5);
        if (view_ == View::global) return complete;
        irradiance_ = IrradianceMap(scene_, global_, control);
        global_.tree = {};
        return complete && irradiance_.complete();
    }

    Rgb radiance(PixelSample& sample) const override {
        return view_ == View::image ? trace(sample.path, sample.sampler, {}, &sample)
                                    : show_map(sample.path, sample.sampler);
    }

private:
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

    /// With `pixel`, the path splits into gather rays at its first matte vertex.
    Rgb trace(Path& path, Sampler& sampler, State state, const PixelSample* pixel) const {
        Rgb sum(0);
        Vertex vertex;
        while (path.advance(sampler, vertex)) {
            if (state.sees_emitters()) sum += path.weight() * state.emitters.at(scene_, vertex);
            if (path.bounces == max_bounces_) return sum;
            const bool matte = is_matte(vertex);
            if (matte && state.gathering)
                if (const std::optional<Rgb> mapped = from_irradiance(path, vertex))
                    return sum + path.weight() * *mapped;
            if (vertex.bsdf.lobes().smooth() && vertex.on_surface() && (matte || singular_caustics_))
                sum += path.weight() *
                       caustic_.radiance(scene_, vertex, {max_bounces_ - path.bounces, !matte}, sampler.aside());
            if (matte && pixel) return sum + gather(path, vertex, *pixel);
            if (!shade_and_bounce(path, vertex, sampler, state, sum)) return sum;
        }
        return state.sees_emitters() ? Rgb(sum + path.weight() * state.emitters.beyond(scene_, path.ray.direction))
                                     : sum;
    }

    bool shade_and_bounce(Path& path, const Vertex& vertex, Sampler& sampler, State& state, Rgb& sum) const {
        if (vertex.bsdf.lobes().smooth()) sum += path.weight() * direct_light(path, vertex, sampler.next());
        const Sample4 u = sampler.next();
        const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
        path.scatter(vertex, bounce);
        state.leave(vertex, bounce, is_matte(vertex));
        return path.survives(u.z);
    }

    Rgb gather(const Path& path, const Vertex& vertex, const PixelSample& pixel) const {
        Rgb sum(0);
        for (uint32_t i = 0; i < gather_rays_; ++i) {
            Sampler sampler(sampler_, Stream::gather, pixel.pixel, pixel.index * gather_rays_ + i);
            Path ray = path;
            State state;
            if (shade_and_bounce(ray, vertex, sampler, state, sum)) sum += trace(ray, sampler, state, nullptr);
        }
        return sum / float(gather_rays_);
    }

    /// Empty where the path should take another bounce instead.
    std::optional<Rgb> from_irradiance(const Path& path, const Vertex& vertex) const {
        const Rgb albedo = vertex.bsdf.scattering.albedo().total;
        if (is_black(albedo)) return albedo;
        // Irradiance does not say what comes through from behind.
        if (vertex.bsdf.lobes().transmits) return {};
        // In a corner the map's blotches would show. With a limit on bounces, the map fits only one depth.
        if (vertex.distance < irradiance_.blur() || (max_bounces_ != UINT32_MAX && path.bounces != 1)) return {};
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
            if (path.bounces == max_bounces_) return sum;
            const bool mapped = vertex.on_surface() && vertex.bsdf.lobes().smooth();
            if (mapped)
                sum += path.weight() * map.radiance(scene_, vertex, {max_bounces_ - path.bounces}, sampler.aside());
            const Sample4 u = sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            if ((mapped && !bounce.specular()) || !path.survives(u.z)) return sum;
        }
        return with_emitters ? Rgb(sum + path.weight() * Emitters().beyond(scene_, path.ray.direction)) : sum;
    }

    const Scene& scene_;
    SamplerSettings sampler_;
    uint32_t max_bounces_;
    View view_;
    uint32_t gather_rays_;
    size_t global_count_, caustic_count_;
    bool singular_caustics_;
    PhotonMap global_, caustic_;
    IrradianceMap irradiance_;
};

}  // namespace

IntegratorTable::Entry photon_integrator() {
    const Type count = types::integer(1, most_photons), neighbours = types::integer(2, PhotonTree::most_neighbours);
    return {
        {"photon",
         "Two-pass photon mapping with final gathering. Smooth early, and slightly biased.",
         {optional("photons", count, 500'000, "How many the global map stores."),
          optional("caustic_photons", count, 500'000, "How many the caustic map stores."),
          optional("nearest", neighbours, 64, "Photons in an estimate from the global map."),
          optional("caustic_nearest", neighbours, 64, "Photons in an estimate from the caustic map."),
          optional("max_radius", types::positive(), {},
                   "Of a global estimate; by default 5% of the width of what is in view."),
          optional("caustic_max_radius", types::positive(), {}, "Of a caustic estimate; by default 2% of that width."),
          optional("filter", types::one_of({"epanechnikov", "cone"}), "epanechnikov", "Weighs photons by distance."),
          optional("gather_rays", types::integer(1, 4096), 4, "For each sample, each with a shadow ray."),
          optional("show", types::one_of({"image", "global", "caustic"}), "image",
                   "The whole image, or one map directly.")}},
        construct<PhotonMapper>};
}

}  // namespace kaustik
