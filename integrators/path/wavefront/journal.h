#pragma once

#include "accel/math/float4.h"
#include "integrators/path/wavefront/records.h"

namespace kaustik::wavefront {

/// What a guided vertex knows when it is left. The rest of its observation comes in as its rays are followed.
template <class Real>
struct EntryOf {
    Vec3Of<Real> position;
    IntOf<Real> region;
    /// They turn what the first light sample and the first bounce add to the picture into what `Observation` holds.
    /// The second is negative if no bounce was taken.
    Real light_scale = 0, bounce_scale = -1;
    Real unshadowed = 0, shadow_chance = 0;
    Real pdf = 1;
    IntOf<Real> cell = -1;  // of the warp's square, if the bounce was by a diffuse lobe
    IntOf<Real> first;      // 1 if it is so on its path
    IntOf<Real> parent;     // the tally that its own path counts in
    Real light_samples = 0, shadow_rays = 0;
};
using Entry = EntryOf<float>;

/// Follows what becomes of the samples of each guided vertex, while the guide is in training. Each entry has three
/// tallies, of light and of cost. The first entry stands for the camera.
class Journal {
public:
    enum Kind : int32_t { first_light, first_bounce, others, kinds };

    /// Keeps its memory.
    void restart() {
        entries_.clear();
        tallies_.clear();
        shiny_.clear();
        open(1);
    }

    /// Of the next entry.
    int32_t next_index() const { return int32_t(entries_.size()); }
    /// For the caller to fill in.
    Entry* open(size_t count) {
        std::fill_n(tallies_.extend(kinds * count), kinds * count, Float4{});
        std::fill_n(shiny_.extend(count), count, false);
        return entries_.extend(count);
    }

    void add_light(int32_t tally, const Rgb& light) { tallies_[tally] += to_float4(light); }
    void add_ray(int32_t tally) { tallies_[tally] += Float4{0, 0, 0, 1}; }
    /// The path has met a surface with no diffuse lobe.
    void note_shiny(int32_t tally) { shiny_[tally / kinds] |= tally % kinds == first_bounce; }

    /// Once all paths have ended. `light_cost` is that of a light sample, where a ray and its vertex cost 1.
    void conclude(float light_cost, std::vector<guiding::Observation>& observations);

private:
    Pile<Entry> entries_;
    Pile<Float4> tallies_;
    Pile<bool> shiny_;
};

/// The size of a colour, as the guide measures it.
template <class Real>
Real magnitude(const Vec3Of<Real>& colour) {
    return sqrt(colour.length2() * (1.f / 3));
}

}  // namespace kaustik::wavefront
