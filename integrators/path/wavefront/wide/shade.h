#pragma once

#include "integrators/path/wavefront/wide/direct_samples.h"

namespace kaustik::wide::KAUSTIK_ISA {

/// One step of path tracing for a vector of paths: the twin of the loop in `PathTracer::radiance`. A guide decides how
/// many light samples and bounces each vertex takes, and warps the random numbers of diffuse bounces. Whatever it says,
/// the expected value is the same.
class Step {
public:
    Step(wavefront::Wave& wave, size_t first)
        : wave_(wave), vertex_(wave, first), path_(vertex_.own(wave.paths.cargo)) {}

    void take() {
        if (wave_.chart) consult(*wave_.chart);
        if (wave_.journal) open_entries();
        const SamplerSettings& sampler = wave_.plan.settings.sampler;
        if (any_lane(vertex_.smooth)) sample_lights(next_sample(sampler, path_.numbers, vertex_.smooth));
        bounce(next_sample(sampler, path_.numbers));
        if (wave_.journal) pack(guided_, entry_, wave_.journal->open(std::popcount(guided_.bits())));
    }

private:
    using Journal = wavefront::Journal;

    /// A guide that knows the pixel plays the roulette itself, so the usual one need only end paths that carry nothing.
    static constexpr float spared_when_informed = 1e-9f;

    /// Bounds the weight of a light sample, should the guide be wrong about how bright the picture is.
    static constexpr float least_shadow_chance = 0.04f;

    /// The numbers of a vertex's further samples: its own, moved by a lattice that keeps any count of them well spread.
    static Sample4s shifted(const Sample4s& u, int rank) {
        const auto move = [rank](Floats x, float step) { return fraction_of(x + float(rank) * step); };
        // Irrational steps: the R2 sequence for the pair (Roberts 2018), then the golden and the silver ratio.
        return {{move(u.xy.x, 0.7548777f), move(u.xy.y, 0.5698403f)}, move(u.z, 0.618034f), move(u.w, 0.4142136f)};
    }

    [[gnu::noinline]] void consult(const guiding::Chart& chart) {
        carried_ = wavefront::magnitude(path_.throughput);
        guided_ = vertex_.smooth && vertex_.on_surface && carried_ > 0;
        if (no_lane(guided_)) return;
        entry_.region = chart.region_at(vertex_.point.position, vertex_.facing_normal(), vertex_.diffuse);
        const auto advice = gather(chart.advice.data(), entry_.region);
        warp_ = select(guided_ && vertex_.diffuse, advice.warp, -1);
        for (const int32_t warp : max(warp_, 0).lanes()) __builtin_prefetch(chart.warps.data() + warp);

        const Mask first = guided_ && path_.importance < 0;
        entry_.first = select(first, Ints(1), 0);
        path_.importance = select(first, select(advice.unit > 0, 1 / (carried_ * advice.unit), 0), path_.importance);
        informed_ = guided_ && path_.importance > 0 && advice.unit > 0;
        const Floats importance = path_.importance * carried_ * path_.share;
        light_count_ = select(informed_, advice.light_count(importance), 1);
        bounce_count_ = select(informed_, min(advice.bounce_count(importance), 1 + path_.spare_branches()), 1);
        shadow_worth_ = path_.importance * advice.visibility;
        const Floats branches = max(bounce_count_, 1);
        path_.set_spare_branches(to_real(to_int((path_.spare_branches() - (branches - 1)) / branches)));
    }

    /// Multiple importance sampling weighs each way by how often it is tried.
    Floats bounces_per_light() const { return bounce_count_ / light_count_; }

    void open_entries() {
        entry_.position = vertex_.point.position;
        entry_.parent = path_.account.tally;
        std::array<int32_t, width> indices;
        const uint32_t lanes = guided_.bits();
        for (size_t lane = 0; lane < width; ++lane) indices[lane] = std::popcount(lanes & ((1u << lane) - 1));
        own_tallies_ = (Ints::load(indices.data()) + wave_.journal->next_index()) * Journal::kinds;
    }

    wavefront::AccountOf<Floats> account_toward(const Vec3s& direction, Mask lanes, Journal::Kind kind) const {
        const auto& [sample, tally, context] = path_.account;
        return {sample, wave_.journal ? select(guided_, own_tallies_ + kind, tally) : tally,
                vertex_.context_toward(direction, context, lanes)};
    }

    void sample_lights(const Sample4s& u) {
        entry_.light_scale = light_count_ / (path_.share * carried_);
        for (int rank = 0;; ++rank) {
            const Mask lanes = vertex_.smooth && float(rank) < light_count_;
            if (no_lane(lanes)) return;
            entry_.light_samples += select(lanes, Floats(1), 0);
            sample_light(shifted(u, rank), lanes, rank);
        }
    }

    /// The twin of `direct_light`.
    [[gnu::noinline]] void sample_light(const Sample4s& u, Mask lanes, int rank) {
        DirectSamples direct(wave_.scene.lights, vertex_, u, lanes);
        lanes = direct.lanes;
        if (no_lane(lanes)) return;
        const Floats weight = mis_weight(direct.picked.arriving.pdf, direct.bsdf_pdf * bounces_per_light());
        const Rgbs value = path_.throughput * direct.value * (weight * path_.share / light_count_);
        // The sample has cost little so far. Its shadow ray is traced in proportion to what it is likely to bring.
        const Floats size = wavefront::magnitude(value),
                     chance =
                         select(informed_, max(Floats(least_shadow_chance), min(Floats(1), size * shadow_worth_)), 1);
        if (rank == 0) {
            entry_.unshadowed = select(lanes, size * entry_.light_scale, 0);
            entry_.shadow_chance = select(lanes, chance, 0);
        }
        direct.lanes = lanes && u.w < chance;
        if (no_lane(direct.lanes)) return;
        entry_.shadow_rays += select(direct.lanes, Floats(1), 0);
        const auto account = account_toward(direct.picked.arriving.direction, direct.lanes,
                                            rank == 0 ? Journal::first_light : Journal::others);
        direct.push_to(wave_.shadows.by_rank[rank], vertex_, {value * (1 / chance), path_.depth(), account});
    }

    void bounce(const Sample4s& u) {
        const Mask going = vertex_.present && u.z < bounce_count_;
        if (no_lane(going)) return;
        // With frames that are turned alike, the same numbers mean the same direction all over a region.
        const Vec3 unlike_any_wall_normal(0.53f, 0.31f, 0.79f);
        const Mask to_align =
            going && (wave_.chart && wave_.chart->in_training ? guided_ && vertex_.diffuse : warp_ >= 0);
        const Mask aligned = any_lane(to_align) ? vertex_.align(unlike_any_wall_normal, to_align) : to_align;
        bounce({u.xy, u.z / min(bounce_count_, 1), u.w}, going, aligned, 0);
        for (int rank = 1; any_lane(going && float(rank) < bounce_count_); ++rank)
            bounce(shifted(u, rank), going && float(rank) < bounce_count_, aligned, rank);
    }

    /// Returns the density of the warp.
    Floats warp_numbers(Vec2s& u, Mask lanes) const {
        if (no_lane(lanes)) return 1;
        const auto [position, pdf] =
            guiding::SquareWarp::apply(wave_.chart->warps.data(), max(warp_, 0), select(lanes, u, Vec2s(-1)));
        u = select(lanes, position, u);
        return select(lanes, pdf, 1);
    }

    /// One bounce, and the roulette after it.
    [[gnu::noinline]] void bounce(Sample4s u, Mask lanes, Mask aligned, int rank) {
        const Mask warpable = vertex_.picks_diffuse(u.w, lanes && aligned);
        const Floats warp_pdf = warp_numbers(u.xy, warpable && warp_ >= 0);
        const Floats share = path_.share / (bounce_count_ * warp_pdf);
        if (wave_.journal && rank == 0) {
            entry_.pdf = warp_pdf;
            entry_.bounce_scale = select(lanes, 1 / (share * carried_), -1);
            entry_.cell = select(warpable, guiding::SquareWarp::cell_at(u.xy), -1);
        }
        // Seen from the back, the frame is mirrored.
        u.xy.y = select(warpable && vertex_.seen_from_back(), below_one - u.xy.y, u.xy.y);
        // The weights of multiple importance sampling ignore the warp on both sides, and so still add up to 1.
        const BsdfSamples drawn = vertex_.sample(u.xy, u.w, lanes);

        PathStates next = scattered(path_, vertex_, drawn);
        next.share = share;
        next.bsdf_pdf *= bounces_per_light();
        const Floats chance = chance_to_survive(max_component(next.throughput) * next.eta2,
                                                select(informed_, Floats(spared_when_informed), usually_spared_above),
                                                next.bounces, next.surface_bounces);
        lanes = lanes && (chance == 1 || u.z < chance);
        if (no_lane(lanes)) return;
        next.throughput /= chance;
        next.account = account_toward(drawn.direction, lanes, rank == 0 ? Journal::first_bounce : Journal::others);
        if (rank > 0) branch_off(next.numbers, rank);
        push(wave_.next_paths.by_rank[rank], lanes, vertex_.point.ray_toward(drawn.direction), next);
    }

    wavefront::Wave& wave_;
    Vertices vertex_;
    PathStates path_;

    Mask guided_ = false, informed_ = false;     // the second, if the guide knows both the pixel and the place
    Floats light_count_ = 1, bounce_count_ = 1;  // below 1, the second is the chance of one
    Floats shadow_worth_ = 0;                    // of a unit of light in the picture
    Ints warp_ = -1;
    Floats carried_ = 1;
    wavefront::EntryOf<Floats> entry_{Vec3s(0), 0};
    Ints own_tallies_ = 0;
};

inline void shade_paths(wavefront::Wave& wave) {
    for (size_t first = 0; first < wave.order.size(); first += width) Step(wave, first).take();
}

}  // namespace kaustik::wide::KAUSTIK_ISA
