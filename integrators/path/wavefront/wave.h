#pragma once

#include "integrators/path/guiding/chart.h"
#include "integrators/path/wavefront/journal.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik::wavefront {

struct Wave;

/// The stages that work in vectors. There is a set for each instruction set, and all give the same bits.
struct Kernels {
    /// Adds the camera paths of `count` samples from `first` on to the wave's `paths`.
    void (*start)(Wave&, size_t first, size_t count);
    /// Finds the point and the uv of each arrival whose hit is on a `Placement` with a mesh.
    void (*locate)(Wave&);
    /// Adds the distant light that the wave's `escaped` paths find.
    void (*see_sky)(Wave&);
    /// For the arrivals in the wave's `order`: samples the lights into `shadows`, and the BSDFs into `next_paths`.
    void (*shade)(Wave&);
    /// The same for a ray tree. It takes the light samples from `first_light` on, as many as `shadows` has ranks, and
    /// adds to `next_paths` with the first of them.
    void (*shade_tree)(Wave&, int first_light);
    /// Completes the values of the shadows that the wave lists as `unlit`.
    void (*light_from_sky)(Wave&);
};

/// Makes waves trace Whitted's tree of rays in place of paths. The keys of `whitted` explain these.
struct TreeSettings {
    int light_samples;
    float min_contribution;
    bool glass_shadows;
};

/// What all waves of a render share.
class Plan {
public:
    Plan(const IntegratorContext& context, uint32_t most_bounces, std::optional<TreeSettings> of_tree = {});

    /// How one side of a finish is shaded.
    struct Side {
        int32_t group = 0;  // 0 if it needs all that `Path` does
        int32_t traits = 0;
        bool emits = false;
    };

    /// All that most hits need to know of an instance.
    struct Placement {
        const Mesh* mesh = nullptr;  // null unless it is a mesh that lies in the world as it is
        int32_t finish = -1;         // if it has only one
        bool flipped = false, needs_uv = false;
        bool touches = false;  // it is flush with something somewhere
    };

    const Scene& scene;
    const RenderSettings& settings;
    int32_t max_bounces;
    std::optional<TreeSettings> tree;
    bool shadows_cross_glass;
    bool at_corners =
        false;  // samples go exactly through the top left corners of their pixels, which may be outside the frame
    const Kernels& kernels;
    std::vector<const Material*> materials{nullptr};  // by group
    std::vector<std::array<Side, 2>> sides;           // by finish: the back, then the front
    std::vector<Placement> placements;                // by instance
};

/// What a wave gives for a sample.
struct Outcome {
    Rgb radiance{0};
    float filter_weight = 1;

    void fill_in(SampleResult& result) const {
        result.radiance = radiance;
        result.filter_weight = filter_weight;
    }
};

inline void fill_in(std::span<SampleResult> results, const std::vector<Outcome>& outcomes) {
    for (size_t i = 0; i < results.size(); ++i) outcomes[i].fill_in(results[i]);
}

/// A wave thins out at the end of its batch, so a batch should be many waves' worth.
inline constexpr size_t best_batch_size = 8192;

/// One outcome for each request. Without a chart, they are what the reference path tracer finds, to within rounding.
std::vector<Outcome> trace(const Plan& plan, std::span<const SampleRequest> requests,
                           const guiding::Chart* chart = nullptr, Journal* journal = nullptr);

/// What `Path` keeps of a path that has been in or through a solid. The first of a wave's is that of the open air.
struct Context {
    Nesting nesting;
    bool dispersed = false;
    bool murky = false;  // what fills the space there
};

/// A vertex that scalar code has found, and whose BSDF is asked lane by lane.
struct CarefulVertex {
    explicit CarefulVertex(Path start) : path(std::move(start)) {}

    Path path;
    Vertex vertex;
};

/// The arrays of a wave. A thread keeps them from one batch to the next, since fresh memory is slow to touch.
struct Workspace {
    Queue<PathState> paths;
    // For each of `paths`.
    Pile<Hit> hits;
    Pile<Arrival> arrivals;
    Pile<int32_t> escaped;  // the paths that have left the scene
    /// The paths that go on, by group. The careful ones come first, in the order of `careful`.
    Pile<int32_t> order;
    std::vector<CarefulVertex> careful;

    RankedQueues<PathState> next_paths;
    RankedQueues<Shadow> shadows;
    Pile<int32_t> unlit;

    // Scratch.
    Pile<int32_t> survivors, blocked;
    std::vector<int32_t> group_sizes, groups_met;
    Pile<bool> occluded;
    Pile<Ray> blocked_rays;
    Pile<Hit> blockers;
};

/// Traces many paths together, a stage at a time (Laine et al. 2013; Lee et al. 2017): all rays, then all vertices
/// sorted by material, then all shadow rays. New paths take the places of those that end. What is rare, such as
/// cut-outs, media and flush faces, is left to `Path`, so both give the same picture.
struct Wave : Workspace {
    /// `chart` and `journal` may be null.
    Wave(Workspace used, const Plan& shared, const guiding::Chart* advice, Journal* notes,
         std::span<const SampleRequest> wanted, std::span<Outcome> answers);

    void trace();

    /// The same as `current`, if nothing has changed.
    int32_t context_for(Nesting nesting, bool dispersed, int32_t current);

    void add_light(const Account& account, Rgb light) {
        if (!wavelengths.empty() && contexts[account.context].dispersed)
            light *= wavelength_tint(wavelengths[account.sample]);
        results[account.sample].radiance += light;
        if (journal) journal->add_light(account.tally, light);
    }

    const Plan& plan;
    const Scene& scene;
    const guiding::Chart* chart;
    Journal* journal;
    std::span<const SampleRequest> requests;
    std::span<Outcome> results;
    std::vector<float> wavelengths;  // by sample, if the scene has dispersion
    std::vector<Context> contexts;

private:
    bool goes_on(const PathState& state) const { return state.depth() < plan.max_bounces && !(state.branch & last); }
    void arrive();
    bool arrive_at(size_t index);
    bool arrive_carefully(size_t index);
    void sort_by_group();
    void shade();
    void trace_shadows();
    void pass_shadows_through(Queue<Shadow>& queue);

    Path path_along(const Ray& ray, const Account& account, const Beam& beam = {}) const;
};

inline int32_t traits_of(const Lobes& lobes) {
    return (lobes.diffuse ? diffuse : 0) | (lobes.glossy ? glossy : 0) | (lobes.specular ? specular : 0) |
           (lobes.transmits ? transmits : 0);
}

}  // namespace kaustik::wavefront
