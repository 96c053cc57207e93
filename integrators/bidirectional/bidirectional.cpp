#include "integrators/bidirectional/light_pass.h"
#include "integrators/photons/progressive.h"
#include "integrators/shared/caustics.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// Bidirectional path tracing (Veach 1997), and with a merge radius, vertex connection and merging (Georgiev et al.
/// 2012). Every way of building a path is tried, and multiple importance sampling weighs them.
class Bidirectional final : public CameraPathIntegrator {
public:
    Bidirectional(const Parameters& parameters, const IntegratorContext& context, bool merges)
        : scene_(context.scene),
          sampler_(context.settings.sampler),
          max_bounces_(read_max_bounces(parameters)),
          connections_(int(parameters.integer("connections"))),
          lights_(scene_, sampler_, setup_for(read_paths_per_pass(parameters, "light_paths", scene_.camera, merges))) {
        has_passes = splats = true;
        if (merges) radii_.emplace(parameters, scene_, 2, 0.02f);
        warn_of_ambient(context, merges ? "vcm" : "bdpt");
        if (!merges && find_caustics(scene_, max_bounces_, 0).seen_through_specular)
            warn(context, "bdpt",
                 "the caustics of point, spot and directional lights are left out where they are seen through glass or "
                 "in a mirror; vcm, sppm and photon show them");
    }

    /// The weights must know how many vertices a light path has before a pass traces any.
    bool prepare(const Control& /*control*/) override {
        constexpr uint32_t pilot_paths = 1024;
        LightPass pilot(scene_, sampler_, setup_for(pilot_paths));
        pilot.trace({UINT32_MAX, {}, nullptr}, {}, 0, {});
        counts_.connection = mis(connections_ / std::max(double(pilot.vertices().size()) / pilot_paths, 0.1));
        counts_.light_tracing = mis(lights_.setup().paths);
        return true;
    }

    void begin_pass(const Pass& pass, const Control& control) override {
        const float radius = radii_ ? radii_->at(pass.sample) : 0;
        merge_area_ = pi * square(radius) * float(lights_.setup().paths);
        counts_.merging = mis(merge_area_);
        lights_.trace(pass, counts_, radius, control);
    }

    Rgb radiance(PixelSample& sample) const override {
        Path& path = sample.path;
        path.max_depth = max_bounces_;
        Rgb sum(0);
        Arrival arrival;
        MisSums sums;
        Vertex vertex;
        while (path.advance(sample.sampler, vertex)) {
            if (path.bounces == 0)
                sums.last_edge =
                    counts_.light_tracing * mis(double(square(path.beam_width())) / vertex.cosine(vertex.wo));
            else
                sums.arrive(vertex);
            if (!is_black(vertex.emitted)) sum += path.weight() * emitted_at(path, vertex, arrival, sums);
            if (path.bounces_left() == 0) return sum;
            if (vertex.bsdf.lobes().smooth()) {
                const Sample4 u = sample.sampler.next();
                sum += path.weight() * connect_to_light(path, vertex, sums, u);
                for (int i = 0; i < connections_; ++i)
                    sum += path.throughput * connect_to_vertex(path, vertex, sums, (double(u.w) + i) / connections_);
                if (radii_ && vertex.on_surface())
                    sum += path.throughput * merge(path, vertex, sums, sample.sampler.aside());
            }
            const Sample4 u = sample.sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            if (!path.survives(u.z)) return sum;
            sums.leave(counts_, vertex, bounce);
            arrival = {vertex.receiver(), bounce.pdf};
        }
        return sum + path.weight() * emitted_beyond(path, arrival, sums);
    }

private:
    /// The vertex before, and the density of leaving it this way: 0 for a specular bounce.
    struct Arrival {
        Receiver from{Vec3(0)};
        float pdf = 0;
    };

    LightPass::Setup setup_for(uint32_t paths) const {
        return {paths, connections_ > 0 ? std::min(paths, 4096u) : 0, max_bounces_, true};
    }

    double emission_pdf(const Light& light, const Anchor& point, const Vec3& travel) const {
        return double(scene_.lights.probability_by_power(light)) * light.emit_pdf(point, travel);
    }

    /// For a path that has run into a light at `point`.
    float hit_weight(const Path& path, const Light& light, const Anchor& point, const Arrival& arrival,
                     const MisSums& sums) const {
        if (path.bounces == 0) return 1;
        const Vec3& direction = path.ray.direction;
        double others = mis(emission_pdf(light, point, -direction)) * sums.earlier;
        if (arrival.pdf > 0)
            others += mis(double(scene_.lights.probability(arrival.from, light)) *
                          light.pdf(arrival.from, point, direction) / arrival.pdf);
        return weight_among(others);
    }

    Rgb emitted_at(const Path& path, const Vertex& vertex, const Arrival& arrival, const MisSums& sums) const {
        const Light* light = scene_.lights.light_at(vertex.hit);
        return light ? Rgb(vertex.emitted * hit_weight(path, *light, vertex.point, arrival, sums)) : vertex.emitted;
    }

    Rgb emitted_beyond(const Path& path, const Arrival& arrival, const MisSums& sums) const {
        Rgb sum(0);
        for (const DistantLight* light : scene_.lights.distant())
            if (const Rgb radiance = light->radiance(path.ray.direction); !is_black(radiance))
                sum += radiance * hit_weight(path, *light, {arrival.from.position}, arrival, sums);
        return sum;
    }

    Rgb connect_to_light(const Path& path, const Vertex& vertex, const MisSums& sums, const Sample4& u) const {
        const DirectSample direct = sample_direct(scene_, vertex, u);
        if (!direct.light) return Rgb(0);
        const Rgb value = direct.value * direct.transmittance(path, vertex);
        if (direct.behind_facet || is_black(value)) return value;

        const Light& light = *direct.light;
        const Vec3& direction = direct.arriving.direction;
        const double light_cosine = light.distant || light.singular ? 1 : -dot(direct.arriving.point.normal, direction);
        const double from_light =
            emission_pdf(light, light.distant ? vertex.point : direct.arriving.point, -direction) *
            vertex.cosine(direction) / (direct.light_pdf * light_cosine);
        return value * weight_among(mis(double(direct.bsdf_pdf) / direct.light_pdf) +
                                    mis(from_light) *
                                        sums.others(counts_, vertex.on_surface(), vertex.bsdf.reverse_pdf(direction)));
    }

    Rgb connect_to_vertex(const Path& path, const Vertex& vertex, const MisSums& sums, double u) const {
        const std::vector<const LightVertex*>& cache = lights_.vertices();
        if (cache.empty()) return Rgb(0);
        const LightVertex& light = *cache[size_t(u * double(cache.size()))];
        if (light.depth + 1 >= path.bounces_left()) return Rgb(0);
        const Vertex& other = light.vertex;
        const Vec3 span = other.point.position - vertex.point.position;
        const float distance2 = span.length2();
        if (!(distance2 > 0)) return Rgb(0);
        const Vec3 direction = normalize(span);
        const BsdfEval here = vertex.bsdf.eval(direction);
        if (is_black(here.value)) return Rgb(0);
        const BsdfEval there = other.bsdf.eval(-direction);
        if (is_black(there.value)) return Rgb(0);
        const Rgb passing = path.transmittance(vertex, other.point, light.depth + 1);
        if (is_black(passing)) return Rgb(0);

        const double light_side = mis(double(here.pdf) * other.cosine(direction) / distance2) *
                                  light.sums.others(counts_, other.on_surface(), other.bsdf.reverse_pdf(-direction));
        const double camera_side = mis(double(there.pdf) * vertex.cosine(direction) / distance2) *
                                   sums.others(counts_, vertex.on_surface(), vertex.bsdf.reverse_pdf(direction));
        const float stands_for = float(cache.size()) / float(lights_.setup().cached_paths * connections_);
        return light.power / distance2 * here.value * there.value * passing * path.joint_tint(light.dispersed) *
               (stands_for * weight_among((light_side + camera_side) / counts_.connection));
    }

    Rgb merge(const Path& path, const Vertex& vertex, const MisSums& sums, float u) const {
        const GatherSite site = GatherSite::at(vertex);
        const PhotonReflector reflect(vertex);
        PhotonSum sum(u);
        lights_.photons().for_each_near(vertex.point.position, [&](const MergePhoton& photon, float share) {
            if (photon.depth >= path.bounces_left() || !site.accepts(photon)) return;
            const Vec3 from = photon.from.unpack();
            const BsdfEval bsdf = reflect.eval(from);
            const double others =
                photon.sums.others(counts_, false, bsdf.pdf) + sums.others(counts_, false, reflect.reverse_pdf(from));
            sum.add(photon, bsdf.value * photon.power * path.joint_tint(photon.dispersed) *
                                (epanechnikov(share) * weight_among(others / counts_.merging)));
        });
        return sum.seen_from(scene_, site) / merge_area_;
    }

    const Scene& scene_;
    SamplerSettings sampler_;
    uint32_t max_bounces_;
    int connections_;
    LightPass lights_;
    std::optional<ShrinkingRadius> radii_;
    TechniqueCounts counts_;
    float merge_area_ = 0;
};

std::vector<Parameter> connection_parameters() {
    return {paths_per_pass_parameter("light_paths"),
            optional("connections", types::integer(0, 1024), 1,
                     "To vertices of light paths, from each vertex of a camera path.")};
}

template <bool merges>
std::unique_ptr<Integrator> make_bidirectional(const Parameters& parameters, const IntegratorContext& context) {
    return std::make_unique<Bidirectional>(parameters, context, merges);
}

}  // namespace

IntegratorTable::Entry bdpt_integrator() {
    return {{"bdpt", "Bidirectional path tracing. Unbiased.", connection_parameters()}, make_bidirectional<false>};
}

IntegratorTable::Entry vcm_integrator() {
    Declaration declaration{"vcm", "Vertex connection and merging: bdpt with photons. Converges to the exact image.",
                            connection_parameters()};
    for (Parameter& parameter : ShrinkingRadius::parameters(0.75))
        declaration.parameters.push_back(std::move(parameter));
    return {declaration, make_bidirectional<true>};
}

}  // namespace kaustik
