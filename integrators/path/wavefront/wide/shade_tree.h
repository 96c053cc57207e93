#pragma once

#include "integrators/path/wavefront/wide/direct_samples.h"

namespace kaustik::wide::KAUSTIK_ISA {

/// One level of Whitted's tree for a vector of rays: direct light, a glossy ray, and both specular rays.
class TreeStep {
public:
    TreeStep(wavefront::Wave& wave, size_t first)
        : wave_(wave),
          settings_(wave.plan.tree.value_or(wavefront::TreeSettings())),
          vertex_(wave, first),
          path_(vertex_.own(wave.paths.cargo)) {
        path_.share = 1;
    }

    void take(int first_light) {
        if (any_lane(vertex_.smooth)) {
            const Sample4s shift = next_numbers(vertex_.smooth);
            const int end = std::min(first_light + int(wave_.shadows.by_rank.size()), settings_.light_samples);
            for (int i = first_light; i < end; ++i)
                sample_light(lattice_point(shift, i), wave_.shadows.by_rank[i - first_light]);
        }
        if (first_light > 0) return;
        if (any_lane(vertex_.glossy)) follow_smooth();
        if (any_lane(vertex_.specular)) follow_specular();
    }

private:
    Sample4s next_numbers(Mask wanted) { return next_sample(wave_.plan.settings.sampler, path_.numbers, wanted); }

    /// The light samples are evenly spread, and each is uniform if `shift` is.
    Sample4s lattice_point(const Sample4s& shift, int index) const {
        const auto step = float(index), share = step / float(settings_.light_samples);
        return {{fraction_of(shift.xy.x + share), fraction_of(shift.xy.y + step * 0.618034f)},
                fraction_of(shift.z + fraction_of(step * 0.754878f)),
                shift.w};
    }

    void sample_light(const Sample4s& u, wavefront::Queue<wavefront::Shadow>& queue) {
        const DirectSamples direct(wave_.scene.lights, vertex_, u, vertex_.smooth);
        if (no_lane(direct.lanes)) return;
        // Only a glossy surface sends a ray that may find the same light, and that does not count behind glass.
        const Floats weight =
            select(vertex_.glossy, max(mis_weight(direct.picked.arriving.pdf, direct.bsdf_pdf), 1e-20f), 1);
        direct.push_to(queue, vertex_,
                       {path_.throughput * direct.value * (weight / float(settings_.light_samples)), path_.depth(),
                        account_toward(direct.picked.arriving.direction, direct.lanes), 0, 1 / weight});
    }

    /// A glossy ray goes on. A diffuse one only looks for emitters, since no light passes between diffuse surfaces
    /// here.
    void follow_smooth() {
        const Sample4s u = next_numbers(vertex_.glossy);
        const BsdfSamples drawn = vertex_.sample(u.xy, u.w, vertex_.glossy);
        PathStates next = scattered(path_, vertex_, drawn);
        next.branch = select(drawn.lobe == Lobe::diffuse || is_faint(next), Ints(wavefront::last), 0) |
                      (settings_.glass_shadows ? wavefront::like_shadow_ray : 0);
        next.set_spare_branches(select(vertex_.specular, path_.spare_branches() / 2, path_.spare_branches()));
        send(next, drawn.direction, vertex_.glossy && !drawn.failed() && !drawn.specular(), 0);
    }

    void follow_specular() {
        std::array<BsdfSamples, 2> pair = vertex_.specular_pair(vertex_.specular);
        // Of the power, so without the scaling of radiance by the index.
        const Floats reflected = mean(pair[0].weight) / mean(pair[0].weight + pair[1].weight * square(pair[1].eta));
        const Mask forks = !pair[0].failed() && !pair[1].failed();
        if (const Mask picks_one = forks && path_.spare_branches() < 1; any_lane(picks_one)) {
            const Mask reflects = next_numbers(picks_one).w < reflected;
            pair[0].weight *= select(picks_one, select(reflects, 1 / reflected, 0), 1);
            pair[1].weight *= select(picks_one, select(reflects, Floats(0), 1 / (1 - reflected)), 1);
        }
        for (const int refracts : {0, 1}) {
            const BsdfSamples& way = pair[refracts];
            PathStates next = scattered(path_, vertex_, way);
            next.branch = refracts ? path_.branch & wavefront::like_shadow_ray : 0;
            next.share = select(next.branch != 0, Floats(0), 1);  // the shadow rays have brought what it would see
            // Forks are shared out as the light is, so a ray can fork as long as it carries a 1024th of it.
            const Floats spare = path_.spare_branches(), share = refracts ? 1 - reflected : reflected;
            next.set_spare_branches(select(forks, max(Floats(0), spare * share), spare));
            send(next, way.direction, !way.failed() && !is_faint(next), 1 + refracts);
        }
    }

    Mask is_faint(const PathStates& path) const {
        return max_component(path.throughput) * path.eta2 < settings_.min_contribution;
    }

    wavefront::AccountOf<Floats> account_toward(const Vec3s& direction, Mask lanes) const {
        return {path_.account.sample, 0, vertex_.context_toward(direction, path_.account.context, lanes)};
    }

    void send(PathStates next, const Vec3s& direction, Mask lanes, int rank) {
        if (no_lane(lanes)) return;
        next.account = account_toward(direction, lanes);
        if (rank > 0) branch_off(next.numbers, rank);
        push(wave_.next_paths.by_rank[rank], lanes, vertex_.point.ray_toward(direction), next);
    }

    wavefront::Wave& wave_;
    wavefront::TreeSettings settings_;
    Vertices vertex_;
    PathStates path_;
};

inline void shade_tree(wavefront::Wave& wave, int first_light) {
    for (size_t first = 0; first < wave.order.size(); first += width) TreeStep(wave, first).take(first_light);
}

}  // namespace kaustik::wide::KAUSTIK_ISA
