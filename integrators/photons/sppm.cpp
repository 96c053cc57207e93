#include "integrators/common.h"
#include "integrators/light_path.h"
#include "integrators/photons/photon_grid.h"
#include "integrators/photons/progressive.h"
#include "integrators/photons/shooting.h"
#include "renderer/loop/pixel_sampler.h"
#include "renderer/transport/direct_light.h"

namespace kaustik {
namespace {

/// Stochastic progressive photon mapping (Hachisuka and Jensen 2009). Each pass traces fresh photons and fresh camera
/// paths, and forgets both. Direct light comes from shadow rays.
class ProgressivePhotonMapper final : public Integrator {
public:
    ProgressivePhotonMapper(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          sampler_(context.settings.sampler),
          max_bounces_(read_max_bounces(parameters)),
          source_(scene_, PhotonKind::indirect, max_bounces_),
          paths_(read_paths_per_pass(parameters, "photons_per_pass", scene_.camera, true)),
          radii_(parameters, scene_, 4),
          pixels_(scene_, context.settings),
          widens_(!parameters.has("radius")),
          singular_caustics_(has_singular_caustics(scene_)) {
        has_passes = true;
        warn_of_ambient(context, "sppm");
        warn_of_caustics_in_media(context, "sppm");
    }

    bool prepare(const Control& /*control*/) override {
        source_.favour_view(sampler_, false);
        widening_ = 1;
        if (!widens_) return true;
        // Diffused light is smooth, so where its photons are scarce a wider radius costs little and saves much noise.
        constexpr float wanted_photons = 24, widest = 2;
        const uint32_t pilot_paths = std::min(paths_, 1u << 15);
        const float scarcity = std::sqrt(float(paths_) / float(pilot_paths));
        shoot({UINT32_MAX, {}, nullptr}, pilot_paths, scarcity * radii_.at(0), {});
        widening_ = std::clamp(std::sqrt(wanted_photons / std::max(typical_diffused_photons(), 1.f)), 1.f, widest);
        return true;
    }

    void begin_pass(const Pass& pass, const Control& control) override {
        shoot(pass, paths_, radii_.at(pass.sample), control);
    }

    Rgb radiance(PixelSample& sample) const override {
        Path& path = sample.path;
        Rgb sum(0);
        Emitters emitters;
        Vertex vertex;
        bool gathered = false;  // photons gave all but direct light at the vertex before
        while (path.advance(sample.sampler, vertex)) {
            sum += path.weight() * emitters.at(scene_, vertex);
            if (gathered || path.bounces == max_bounces_) return sum;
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
    void shoot(const Pass& pass, uint32_t paths, float radius, const Control& control) {
        for (Kind* kind : {&focused_, &diffused_})
            kind->chunks.resize((paths + light_paths_per_chunk - 1) / light_paths_per_chunk);
        parallel_chunks(paths, light_paths_per_chunk, [&](size_t begin, size_t end) {
            Refill focused(focused_.chunks[begin / light_paths_per_chunk]);
            Refill diffused(diffused_.chunks[begin / light_paths_per_chunk]);
            if (control.should_stop()) return;
            std::vector<Photon>& photons = diffused.items;
            for (size_t i = begin; i < end; ++i)
                source_.trace(Sampler(sampler_, Stream::light_path, pass.sample, uint32_t(i)), &pass.moment, photons);
            const auto is_focused = [](const Photon& photon) { return photon.focused; };
            std::copy_if(photons.begin(), photons.end(), std::back_inserter(focused.items), is_focused);
            std::erase_if(photons, is_focused);
        });
        // The extra width is for early passes, where noise outweighs blur.
        const float widening = std::pow(widening_, 1 / (1 + float(pass.sample) / 8));
        const Vec3& centre = scene_.survey.focus.centre;
        parallel_invoke([&] { focused_.grid.build(focused_.chunks, centre, radius); },
                        [&] { diffused_.grid.build(diffused_.chunks, centre, widening * radius); });
    }

    /// The median number that a pixel finds.
    float typical_diffused_photons() const {
        constexpr int side = 24;
        std::vector<float> counts;
        for (int i = 0; i < side * side; ++i) {
            const int x = (2 * (i % side) + 1) * scene_.camera.width() / (2 * side);
            const int y = (2 * (i / side) + 1) * scene_.camera.height() / (2 * side);
            PixelSample sample = pixels_.start(x, y, 0);
            Vertex vertex;
            if (!sample.path.advance_to_surface(sample.sampler, vertex) || !is_matte(vertex)) continue;
            const GatherSite site = GatherSite::at(vertex);
            counts.push_back(0);
            diffused_.grid.for_each_near(vertex.point.position, [&](const Photon& photon, float) {
                counts.back() += float(site.accepts(photon));
            });
        }
        return median(std::move(counts));
    }

    Rgb gather(const Path& path, const Vertex& vertex, bool all_photons, float u) const {
        const GatherSite site = GatherSite::at(vertex);
        const PhotonReflector reflect(vertex);
        const Rgb tints[]{path.joint_tint(false), path.joint_tint(scene_.features.dispersion)};
        PhotonSum sum(u);
        for (const Kind* kind : {&focused_, &diffused_}) {
            const float per_area = inv_pi / square(kind->grid.radius());
            kind->grid.for_each_near(vertex.point.position, [&](const Photon& photon, float share) {
                if ((all_photons || photon.singular_caustic) && photon.bounces < max_bounces_ - path.bounces &&
                    site.accepts(photon))
                    sum.add(photon, reflect(photon) * photon.power * tints[photon.dispersed] *
                                        (epanechnikov(share) * per_area));
            });
            if (!all_photons) break;
        }
        return path.throughput * sum.seen_from(scene_, site) / float(paths_);
    }

    const Scene& scene_;
    SamplerSettings sampler_;
    uint32_t max_bounces_;
    PhotonSource source_;
    uint32_t paths_;
    ShrinkingRadius radii_;
    PixelSampler pixels_;
    bool widens_, singular_caustics_;
    float widening_ = 1;  // of the radius for diffused photons

    struct Kind {
        PhotonGrid<Photon>::Chunks chunks;
        PhotonGrid<Photon> grid;
    };
    Kind focused_, diffused_;
};

}  // namespace

IntegratorTable::Entry sppm_integrator() {
    Declaration declaration{"sppm", "Stochastic progressive photon mapping. Converges to the exact image.",
                            ShrinkingRadius::parameters(2.0 / 3)};
    declaration.parameters.push_back(paths_per_pass_parameter("photons_per_pass"));
    return {declaration, construct<ProgressivePhotonMapper>};
}

}  // namespace kaustik
