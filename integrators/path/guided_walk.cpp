#include "integrators/path/guided_walk.h"

#include <utility>

#include "integrators/path/path_step.h"

namespace kaustik::guiding {
namespace {

/// In one batch. It bounds the memory of a lesson where paths are very long.
constexpr size_t most_observations = 2048;

/// The most extra bounces that splitting may add to one sample, so that a wrong guide cannot stall a pixel.
constexpr int most_branches = 64;

/// A guide that knows the pixel plays the roulette itself, so `Path` need only end paths that carry nothing.
constexpr float spared_when_informed = 1e-9f;

float magnitude(const Rgb& colour) {
    return std::sqrt(colour.length2() * (1.f / 3));
}

/// The numbers of a vertex's further samples: its own, moved by a lattice that keeps any count of them well spread.
Sample4 shifted(const Sample4& u, int index) {
    const auto move = [index](float x, float step) { return fraction_of(x + float(index) * step); };
    // Irrational steps: the R2 sequence for the pair (Roberts 2018), then the golden and the silver ratio.
    return {{move(u.xy.x, 0.7548777f), move(u.xy.y, 0.5698403f)}, move(u.z, 0.618034f), move(u.w, 0.4142136f)};
}

class Walk {
public:
    Walk(PixelSample& sample, const Guide& guide, std::vector<Observation>* observations)
        : scene_(sample.path.scene()), sampler_(sample.sampler), guide_(guide), observations_(observations) {}

    /// What the path brings back. The caller will multiply it by `share`, which undoes the guide's choices so far.
    /// `before` is told what kind of surface comes first.
    Rgb follow(Path& path, Emitters emitters, float share, Observation& before) {
        Rgb sum(0);
        const uint32_t first = path.bounces;
        Vertex vertex;
        for (++cost_; path.advance(sampler_, vertex); ++cost_) {
            sum += path.weight() * emitters.at(scene_, vertex);
            if (path.bounces == first) before.shiny = !vertex.bsdf.lobes().diffuse;
            if (path.bounces_left() == 0) return sum;
            if (vertex.on_surface() && vertex.bsdf.lobes().smooth()) return sum + leave_guided(path, vertex, share);
            if (!continue_path(path, vertex, sampler_, emitters, sum)) return sum;
        }
        return sum + path.weight() * emitters.beyond(scene_, path.ray.direction);
    }

private:
    Rgb leave_guided(Path& path, Vertex& vertex, float share) {
        Observation seen{vertex.point.position};
        seen.region = guide_.region_at(seen.position, vertex.facing_normal(), vertex.bsdf.lobes().diffuse);
        const Advice& advice = guide_.advice(seen.region);

        const float carried = magnitude(path.throughput);
        if (!(carried > 0)) return Rgb(0);
        seen.first = !std::exchange(started_, true);
        if (seen.first && advice.unit > 0) importance_ = 1 / (carried * advice.unit);
        const bool informed = importance_ > 0 && advice.unit > 0;
        const float importance = importance_ * carried * share;
        float lights = 1, bounces = 1;
        if (informed) {
            lights = advice.light.count(importance);
            bounces = std::min(advice.bounce.count(importance), float(1 + spare_branches_));
            spare_branches_ -= std::max(int(bounces) - 1, 0);
        }

        Rgb sum(0);
        const Sample4 for_light = sampler_.next(), for_bounce = sampler_.next();
        for (int i = 0; float(i) + for_light.w < lights; ++i) {
            const Rgb found = path.weight() * direct_light(path, vertex, i == 0 ? for_light : shifted(for_light, i));
            cost_ += guide_.light_cost();
            sum += found * (1 / lights);
            if (observations_ && i == 0) seen.light = magnitude(found) / carried;
        }

        if (for_bounce.z < bounces) {
            const Turn turn{vertex, seen.region, prepare_warp(vertex, advice), share / bounces, informed};
            for (int i = int(bounces) - 1; i > 0; --i) {
                Path branch = path;
                Observation of_branch;  // only its density is needed: the guide learns from the last bounce alone
                const Rgb found = bounce(branch, turn, shifted(for_bounce, i), of_branch);
                sum += found * (1 / (bounces * of_branch.pdf));
            }
            const float before = cost_;
            const Rgb found =
                bounce(path, turn, {for_bounce.xy, for_bounce.z / std::min(bounces, 1.f), for_bounce.w}, seen);
            sum += found * (1 / (bounces * seen.pdf));
            if (observations_) {
                seen.bounce = magnitude(found) / carried;
                seen.bounce_cost = uint8_t(std::min(cost_ - before + 0.5f, 255.f));
            }
        }
        if (observations_ && observations_->size() < most_observations && std::isfinite(seen.light + seen.bounce))
            observations_->push_back(seen);
        return sum;
    }

    /// What all bounces from a vertex share.
    struct Turn {
        const Vertex& vertex;
        uint32_t region;
        bool aligned;
        float share;
        bool informed;
    };

    /// Turns the shading frame so that the same numbers mean the same direction all over a region.
    bool prepare_warp(Vertex& vertex, const Advice& advice) const {
        const Material& material = *vertex.finish->material;
        if (!(advice.warps || observations_) || !vertex.bsdf.lobes().diffuse || material.anisotropic) return false;
        const Vec3 unlike_any_wall_normal(0.53f, 0.31f, 0.79f);
        vertex.bsdf.align(unlike_any_wall_normal);
        return true;
    }

    Rgb bounce(Path& path, const Turn& turn, Sample4 u, Observation& seen) {
        const Vertex& vertex = turn.vertex;
        const Lobes lobes = vertex.bsdf.lobes();
        // The lobe is probed with fixed numbers, so that the choice to warp does not depend on those that are warped.
        seen.warpable = turn.aligned && (!(lobes.glossy || lobes.specular) ||
                                         vertex.bsdf.sample({0.4f, 0.6f}, u.w).lobe == Lobe::diffuse);
        if (seen.warpable) {
            if (guide_.advice(turn.region).warps) {
                const SquareWarp::Point warped = guide_.warp(turn.region)(u.xy);
                u.xy = warped.position;
                seen.pdf = warped.pdf;
            }
            seen.cell = uint8_t(SquareWarp::cell_at(u.xy));
            // Seen from the back, the frame is mirrored.
            if (dot(vertex.wo, vertex.point.normal) < 0) u.xy.y = below_one - u.xy.y;
        }
        // The weights of multiple importance sampling ignore the warp on both sides, and so still add up to 1.
        const BsdfSample sample = vertex.bsdf.sample(u.xy, u.w);
        path.scatter(vertex, sample);
        if (!(turn.informed ? path.survives(u.z, spared_when_informed) : path.survives(u.z))) return Rgb(0);
        Emitters emitters;
        emitters.leave(vertex, sample);
        return follow(path, emitters, turn.share / seen.pdf, seen);
    }

    const Scene& scene_;
    Sampler& sampler_;
    const Guide& guide_;
    std::vector<Observation>* observations_;
    bool started_ = false;
    float importance_ = 0;  // of a unit of throughput, in units of Worth; 0 if the guide does not know this pixel
    int spare_branches_ = most_branches;
    float cost_ = 0;
};

}  // namespace

Rgb guided_radiance(PixelSample& sample, const Guide& guide, uint32_t max_bounces,
                    std::vector<Observation>* observations) {
    Observation at_camera;
    sample.path.max_depth = max_bounces;
    return Walk(sample, guide, observations).follow(sample.path, {}, 1, at_camera);
}

}  // namespace kaustik::guiding
