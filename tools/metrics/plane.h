#pragma once

#include <vector>

#include "accel/machine/parallel.h"

namespace kaustik {

/// One number for each pixel.
struct Plane {
    int width = 0, height = 0;
    std::vector<float> values;

    Plane() = default;
    Plane(int columns, int rows) : width(columns), height(rows), values(size_t(columns) * rows) {}

    float operator[](size_t index) const { return values[index]; }
    float& operator[](size_t index) { return values[index]; }
    double mean() const;
};

/// Calls `body(index)` for each pixel, in parallel.
template <class Body>
void for_each_pixel(size_t count, Body body) {
    parallel_chunks(count, 1 << 13, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) body(index);
    });
}

/// The values of `value_at(index)`, with the size of an Image or another Plane.
template <class Shape, class Function>
Plane make_plane(const Shape& shape, Function value_at) {
    Plane plane(shape.width, shape.height);
    for_each_pixel(plane.values.size(), [&](size_t index) { plane[index] = value_at(index); });
    return plane;
}

/// An odd number of weights, centred.
using FilterTaps = std::vector<float>;

/// Sums to 1.
FilterTaps gaussian_taps(float deviation, int radius);

/// A separable filter. The border pixels repeat outwards.
Plane convolve(const Plane& plane, const FilterTaps& across, const FilterTaps& down);

}  // namespace kaustik
