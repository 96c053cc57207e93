#include "integrators/photons/photon_grid.h"
#include "integrators/photons/progressive.h"
#include "integrators/photons/shooting.h"
#include "integrators/shared/common.h"
#include "integrators/shared/light_path.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// Stochastic progressive photon mapping (Hachisuka and Jensen 2009). Each pass traces fresh photons and fresh camera
/// paths, and forgets both. Direct light comes from shadow rays.
class ProgressivePhotonMapper final : public CameraPathIntegrator {
public:
    ProgressivePhotonMapper(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          sampler_(context.settings.sampler),
          max_bounces_(read_max_bounces(parameters)),
          source_(scene_, PhotonKind::indirect, max_bounces_),
          paths_(read_paths_per_pass(parameters, "photons_per_pass", scene_.camera, true)),
          radii_(parameters, scene_, 3, 0.04f),
          singular_caustics_(has_singular_caustics(scene_)) {
        has_passes = true;
        warn_of_ambient(context, "sppm");
        warn_of_caustics_in_media(context, "sppm");
    }

    bool prepare(const Control& /*control*/) override {
        source_.favour_view(sampler_, false);
        return true;
    }

    void begin_pass(const Pass& pass, const Control& control) override {
        chunks_.resize((paths_ + light_paths_per_chunk - 1) / light_paths_per_chunk);
        parallel_chunks(paths_, light_paths_per_chunk, [&](size_t begin, size_t end) {
            Refill photons(chunks_[begin / light_paths_per_chunk]);
            if (control.should_stop()) return;
            for (size_t i = begin; i < end; ++i)
                source_.trace(Sampler(sampler_, Stream::light_path, pass.sample, uint32_t(i)), &pass.moment,
                              photons.items);
        });
        radius_ = radii_.at(pass.sample);
        grid_.build(chunks_, scene_.survey.focus.centre, radius_);
    }

    Rgb radiance(PixelSample& sample) const override {
        Path& path = sample.path;
        path.max_depth = max_bounces_;
        Rgb sum(0);
        Emitters emitters;
        Vertex vertex;
        bool gathered = false;  // photons gave all but direct light at the vertex before
        while (path.advance(sample.sampler, vertex)) {
            sum += path.weight() * emitters.at(scene_, vertex);
            if (gathered || path.bounces_left() == 0) return sum;
            const bool matte = is_matte(vertex);
            if (vertex.bsdf.lobes().smooth()) {
                sum += path.weight() * direct_light(path, vertex, sample.sampler.next());
                // Glossy surfaces are followed on, and need photons only for light that no ray can find.
                if (matte || (singular_caustics_ && vertex.on_surface()))
                    sum += gather(path, vertex, matte, sample.sampler.aside());
            }
            const Sample4 u = sample.sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            if (!path.survives(u.z)) return sum;
            emitters.leave(vertex, bounce);
            gathered = matte && !bounce.specular();
        }
        return sum + path.weight() * emitters.beyond(scene_, path.ray.direction);
    }

private:
    Rgb gather(const Path& path, const Vertex& vertex, bool all_photons, float u) const {
        const GatherSite site = GatherSite::at(vertex);
        const PhotonReflector reflect(vertex);
        PhotonSum sum(u);
        grid_.for_each_near(vertex.point.position, [&](const Photon& photon, float share) {
            if ((all_photons || photon.singular_caustic) && photon.depth < path.bounces_left() && site.accepts(photon))
                sum.add(photon,
                        reflect(photon) * photon.power * path.joint_tint(photon.dispersed) * epanechnikov(share));
        });
        return path.throughput * sum.seen_from(scene_, site) / (pi * square(radius_) * float(paths_));
    }

    const Scene& scene_;
    SamplerSettings sampler_;
    uint32_t max_bounces_;
    PhotonSource source_;
    uint32_t paths_;
    ShrinkingRadius radii_;
    bool singular_caustics_;

    std::vector<std::vector<Photon>> chunks_;
    PhotonGrid<Photon> grid_;
    float radius_ = 0;
};

}  // namespace

IntegratorTable::Entry sppm_integrator() {
    Declaration declaration{"sppm", "Stochastic progressive photon mapping. Converges to the exact image.",
                            ShrinkingRadius::parameters(2.0 / 3)};
    declaration.parameters.push_back(paths_per_pass_parameter("photons_per_pass"));
    return {declaration, construct<ProgressivePhotonMapper>};
}

}  // namespace kaustik
