#include "integrators/shared/common.h"
#include "integrators/whitted/supersampling.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// One of `count` points that are evenly spread, and that each are uniform if `shift` is.
Sample4 lattice_point(const Sample4& shift, int index, int count) {
    const auto step = float(index), share = step / float(count);
    return {{fraction_of(shift.xy.x + share), fraction_of(shift.xy.y + step * 0.618034f)},
            fraction_of(shift.z + fraction_of(step * 0.754878f)),
            shift.w};
}

/// Recursive ray tracing (Whitted 1980): direct light, and a tree of mirror and refraction rays. Soft shadows and
/// blurred reflections come from taking several samples (Cook et al. 1984).
class Whitted final : public CameraPathIntegrator {
public:
    Whitted(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          max_bounces_(parameters.has("max_bounces") ? std::min(read_max_bounces(parameters), 1000u) : 32),
          light_samples_(int(parameters.integer("light_samples"))),
          min_contribution_(parameters.number("min_contribution")),
          glass_shadows_(parameters.flag("glass_shadows")) {
        if (scene_.features.scattering_media)
            warn(context, "whitted",
                 "media and subsurface materials only dim the light; what they scatter is left out");
        if (const float contrast = parameters.number("antialias_contrast"); contrast > 0)
            supersampler_.emplace(context, contrast, uint32_t(parameters.integer("antialias_rays")),
                                  [this](PixelSample& sample) { return shade(sample); });
    }

    bool prepare(const Control& control) override { return !supersampler_ || supersampler_->trace_corners(control); }

    Rgb radiance(PixelSample& sample) const override {
        return supersampler_ ? supersampler_->radiance(sample) : shade(sample);
    }

private:
    Rgb shade(PixelSample& sample) const {
        sample.path.max_depth = max_bounces_;
        Tree tree{sample.sampler};
        return trace(sample.path, {}, tree);
    }

    struct Tree {
        Sampler& sampler;
        int forks_left = 256;  // between facing panes the tree would otherwise double at each level
    };

    /// How a branch sees emitters.
    struct Branch {
        Emitters emitters;
        bool like_shadow_ray = false;  // since a glossy bounce it has only refracted, as shadow rays from there did
        bool behind_glass = false;
        bool is_last = false;  // it only looks for emitters
    };

    Rgb trace(Path& path, const Branch& branch, Tree& tree) const {
        Vertex vertex;
        const bool found = path.advance_to_surface(tree.sampler, vertex);
        Rgb light(0);
        if (!(branch.like_shadow_ray && branch.behind_glass))
            light = found ? branch.emitters.at(scene_, vertex) : branch.emitters.beyond(scene_, path.ray.direction);
        if (!found || branch.is_last || path.bounces_left() == 0) return path.weight() * light;

        const Lobes lobes = vertex.bsdf.lobes();
        if (!is_black(scene_.ambient)) light += scene_.ambient * vertex.bsdf.scattering.albedo().diffuse;
        if (lobes.smooth()) {
            const Sample4 u = tree.sampler.next();
            for (int i = 0; i < light_samples_; ++i)
                light += shadow_tested_light(path, vertex, lattice_point(u, i, light_samples_)) / float(light_samples_);
        }
        Rgb sum = path.weight() * light;
        if (lobes.glossy) sum += follow_smooth(path, vertex, tree);
        if (lobes.specular) sum += follow_specular(path, vertex, branch, tree);
        return sum;
    }

    Rgb shadow_tested_light(const Path& path, const Vertex& vertex, const Sample4& u) const {
        const DirectSample direct = sample_direct(scene_, vertex, u);
        if (!direct.light) return Rgb(0);
        bool crossed_glass = false;
        const Rgb passing = glass_shadows_ ? path.transmittance_through_glass(vertex, direct.shadow_ray(scene_, vertex),
                                                                              direct.target(), crossed_glass)
                                           : direct.transmittance(path, vertex);
        const bool shared = vertex.bsdf.lobes().glossy && !crossed_glass;
        return direct.value * passing * (shared ? mis_weight(direct.light_pdf, direct.bsdf_pdf) : 1);
    }

    /// A glossy ray goes on. A diffuse one only looks for emitters, since no light passes between diffuse surfaces
    /// here.
    Rgb follow_smooth(Path path, const Vertex& vertex, Tree& tree) const {
        const Sample4 u = tree.sampler.next();
        const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
        if (bounce.failed() || bounce.specular()) return Rgb(0);
        path.scatter(vertex, bounce);
        Branch branch{.like_shadow_ray = glass_shadows_, .is_last = bounce.lobe == Lobe::diffuse || is_faint(path)};
        branch.emitters.leave(vertex, bounce);
        return trace(path, branch, tree);
    }

    Rgb follow_specular(const Path& path, const Vertex& vertex, const Branch& parent, Tree& tree) const {
        SpecularPair pair = vertex.bsdf.specular();
        if (!pair[0].failed() && !pair[1].failed() && --tree.forks_left < 0) {
            const float share = mean(pair[0].weight) / mean(pair[0].weight + pair[1].weight);
            const bool reflect = tree.sampler.aside() < share;
            pair[0].weight *= reflect ? 1 / share : 0;
            pair[1].weight *= reflect ? 0 : 1 / (1 - share);
        }
        Rgb sum(0);
        for (const int refracts : {1, 0}) {
            Path onward = path;
            onward.scatter(vertex, pair[refracts]);
            if (!pair[refracts].failed() && !is_faint(onward))
                sum +=
                    trace(onward, {.like_shadow_ray = parent.like_shadow_ray && refracts, .behind_glass = true}, tree);
        }
        return sum;
    }

    bool is_faint(const Path& path) const { return path.strength() < min_contribution_; }

    const Scene& scene_;
    uint32_t max_bounces_;
    int light_samples_;
    float min_contribution_;
    bool glass_shadows_;
    std::optional<Supersampler> supersampler_;
};

}  // namespace

IntegratorTable::Entry whitted_integrator() {
    return {
        {"whitted",
         "Direct light, with recursive reflection and refraction, to 32 bounces unless 'max_bounces' is set.",
         {optional("min_contribution", types::number(0, 1), 0.001,
                   "Rays that would add a smaller share are not traced."),
          optional("light_samples", types::integer(1, 4096), 1, "Shadow rays at each surface, for each sample."),
          optional("antialias_contrast", types::number(0, 10), 0,
                   "Above 0, a pixel whose corners differ by less than this share is their mean, and any other takes "
                   "more rays for each sample. 0.05 with one sample is a good start."),
          optional("antialias_rays", types::integer(1, 1024), 32, "The most that such a sample takes."),
          optional("glass_shadows", types::boolean(), true, "Lets shadow rays go straight through glass, dimmed.")}},
        construct<Whitted>};
}

}  // namespace kaustik
