#pragma once

#include "accel/math/real.h"
#include "renderer/sampling/distribution.h"

namespace kaustik {

enum class FilterKind { box, tent, gaussian, mitchell, lanczos };

/// A separable pixel filter, applied by sampling it (Ernst et al. 2006): each sample goes to one pixel, so tiles,
/// crops and threads cannot affect one another.
class Filter {
public:
    /// In pixels; a radius of 0 is the filter's usual one.
    explicit Filter(FilterKind kind = FilterKind::box, float radius = 0);

    template <class Real>
    struct OffsetOf {
        Vec2Of<Real> from_centre;
        Real weight;  // 1 on average, and negative in a negative lobe
    };
    using Offset = OffsetOf<float>;

    Offset sample(const Vec2& u) const;

    bool is_box() const { return profile_.empty(); }
    template <class Real>
    OffsetOf<Real> sample_box(const Vec2Of<Real>& u) const {
        return {(u * 2 - Vec2Of<Real>(1)) * radius_, 1};
    }

    struct Pick {
        int pixel;
        float weight;
    };

    /// The other way round, along one axis: one of the pixels whose filter covers a position.
    Pick pick_pixel(float position, float u) const;

    float radius() const { return radius_; }
    bool has_negative_lobes() const { return magnitude_ != 1; }

private:
    /// Along one axis, with an integral of 1.
    float value(float offset) const;

    float radius_;
    std::vector<float> profile_;  // empty for the box
    Distribution distribution_;
    float magnitude_ = 1;  // ∫|f| / ∫f along one axis
};

}  // namespace kaustik
