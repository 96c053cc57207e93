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
    /// For the arrivals in the wave's `order`: samples the lights into `shadows`, and the BSDFs into `next_paths`.
    void (*shade)(Wave&);
};

/// What all waves of a render share.
class Plan {
public:
    Plan(const IntegratorContext& context, uint32_t most_bounces);

    /// How one side of a finish is shaded.
    struct Side {
        int32_t group = 0;  // 0 if it needs all that `Path` does
        int32_t traits = 0;
        bool needs_uv = false;
        Rgb emitted{0};
    };

    const Scene& scene;
    const RenderSettings& settings;
    int32_t max_bounces;
    const Kernels& kernels;
    std::vector<const Material*> materials{nullptr};  // by group
    std::vector<std::array<Side, 2>> sides;           // by finish: the back, then the front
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

/// Traces many paths together, a stage at a time (Laine et al. 2013; Lee et al. 2017): all rays, then all vertices
/// sorted by material, then all shadow rays. New paths take the places of those that end. What is rare, such as
/// cut-outs, media and flush faces, is left to `Path`, so both give the same picture.
struct Wave {
    /// `chart` and `journal` may be null.
    Wave(const Plan& shared, const guiding::Chart* advice, Journal* notes, std::span<const SampleRequest> wanted,
         std::span<Outcome> answers);

    void trace();

    /// The same as `current`, if nothing has changed.
    int32_t context_for(Nesting nesting, bool dispersed, int32_t current);

    const Plan& plan;
    const Scene& scene;
    const guiding::Chart* chart;
    Journal* journal;
    std::span<const SampleRequest> requests;
    std::span<Outcome> results;
    std::vector<float> wavelengths;  // by sample, if the scene has dispersion
    std::vector<Context> contexts;

    Queue<PathState> paths;
    // For each of `paths`.
    Pile<Hit> hits;
    Pile<Arrival> arrivals;
    /// The paths that go on, by group. The careful ones come first, in the order of `careful`.
    Pile<int32_t> order;
    std::vector<CarefulVertex> careful;

    RankedQueues<PathState> next_paths;
    RankedQueues<Shadow> shadows;

private:
    void arrive();
    bool arrive_at(size_t index);
    bool arrive_carefully(size_t index);
    void sort_by_group();
    void trace_shadows();
    void pass_shadows_through(const Queue<Shadow>& queue);
    void add_shadowed(const Ray& ray, const Shadow& shadow, const Rgb& passing);

    Path path_along(const Ray& ray, const Account& account, const Beam& beam = {}) const;
    void add_light(const Account& account, Rgb light);

    Pile<int32_t> survivors_;
    std::vector<int32_t> group_sizes_, groups_met_;
    Pile<bool> occluded_;
};

inline int32_t traits_of(const Lobes& lobes) {
    return (lobes.diffuse ? diffuse : 0) | (lobes.smooth() ? smooth : 0) | (lobes.transmits ? transmits : 0);
}

}  // namespace kaustik::wavefront
