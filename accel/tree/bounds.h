#pragma once

#include "accel/math/float4.h"

namespace kaustik {

/// A box in the form that is quickest to grow. The fourth lanes are free for other uses.
struct Bounds {
    Float4 min, max;

    static Bounds none() { return {splat4(infinity), splat4(-infinity)}; }
    static Bounds of(const Box3& box) { return {to_float4(box.min), to_float4(box.max)}; }

    Box3 box() const { return {{min[0], min[1], min[2]}, {max[0], max[1], max[2]}}; }

    void extend(Float4 point) { extend({point, point}); }
    void extend(const Bounds& other) { *this = {min4(min, other.min), max4(max, other.max)}; }
    Bounds overlap(const Bounds& other) const { return {max4(min, other.min), min4(max, other.max)}; }

    bool has_volume() const { return min[0] < max[0] && min[1] < max[1] && min[2] < max[2]; }

    bool contains(const Bounds& other) const {
        const Int4 inside = (min <= other.min) & (other.max <= max);
        return inside[0] & inside[1] & inside[2];
    }

    float longest_side() const {
        const Float4 size = max - min;
        return std::max(size[0], std::max(size[1], size[2]));
    }
};

}  // namespace kaustik
