#pragma once

#include <bit>

#include "integrators/raster/view.h"
#include "renderer/render/film/film_settings.h"

namespace kaustik::raster {

/// Corners are snapped to 1/256 of a pixel, so that coverage is decided exactly, in integers.
inline constexpr int subpixel_bits = 8;

struct ScreenVertex {
    int32_t x, y;
    float nearness;
};

/// Cuts triangles down to what is in front of the eye and within a wide band around the picture.
class Clipper {
public:
    explicit Clipper(const View& view) : view_(view) {}

    /// A bit for each bound that the point is beyond.
    uint32_t outcode(const ClipPoint& point) const {
        uint32_t code = 0;
        for (int bound = 0; bound < bound_count; ++bound) code |= uint32_t(!(inside_by(point, bound) >= 0)) << bound;
        return code;
    }

    /// For a point that is beyond none.
    static ScreenVertex snap(const ClipPoint& point) {
        // With the bias added, truncation rounds to nearest.
        constexpr double scale = 1 << subpixel_bits, bias = 2 * band * scale;
        const double inverse = 1 / point.w;
        const auto fixed = [&](double x) { return int32_t(x * inverse * scale + (bias + 0.5)) - int32_t(bias); };
        return {fixed(point.x), fixed(point.y), float(point.z * inverse)};
    }

    /// The convex polygon that is left (Sutherland and Hodgman 1974).
    std::vector<ScreenVertex> clip(const std::array<ClipPoint, 3>& corners) const;

private:
    static constexpr int bound_count = 5;
    static constexpr double band = 4096;

    double inside_by(const ClipPoint& p, int bound) const {
        if (bound == 0) return view_.ahead(p);
        if (bound <= 2) return (bound == 1 ? p.x : p.y) + band * p.w;
        return bound == 3 ? (view_.width + band) * p.w - p.x : (view_.height + band) * p.w - p.y;
    }

    const View& view_;
};

struct ScreenTriangle {
    std::array<ScreenVertex, 3> corners;
    uint32_t instance, triangle;
    bool clipped;  // so its corners are not those of the mesh's triangle
    bool see_through;

    /// Twice the area, in subpixels; negative if the corners run counter-clockwise in the picture.
    int64_t signed_area() const { return edge_value(2, corners[2].x, corners[2].y); }

    /// For a point in subpixels: twice the area that it makes with the edge across from a corner.
    int64_t edge_value(int corner, int64_t x, int64_t y) const {
        const ScreenVertex &a = corners[(corner + 1) % 3], &b = corners[(corner + 2) % 3];
        return int64_t(b.x - a.x) * (y - a.y) - int64_t(b.y - a.y) * (x - a.x);
    }

    /// The barycentric weights in the picture of a point in pixels, which may lie outside.
    Vec3d weights_at(double x, double y) const {
        const auto fixed_x = int64_t(x * (1 << subpixel_bits)), fixed_y = int64_t(y * (1 << subpixel_bits));
        const auto value = [&](int corner) { return double(edge_value(corner, fixed_x, fixed_y)); };
        return Vec3d(value(0), value(1), value(2)) * (1 / double(signed_area()));
    }

    Vec3d nearnesses() const { return {corners[0].nearness, corners[1].nearness, corners[2].nearness}; }

    /// The pixels of a window whose samples lie in its box. The width or height is not positive if there are none.
    [[gnu::always_inline]] Window pixels_within(const Window& window) const {
        const auto least = [](int a, int b, int c) {
            return (std::min(a, std::min(b, c)) + (1 << subpixel_bits) - 1) >> subpixel_bits;
        };
        const auto beyond = [](int a, int b, int c) { return (std::max(a, std::max(b, c)) >> subpixel_bits) + 1; };
        const auto& [a, b, c] = corners;
        const int left = std::max(least(a.x, b.x, c.x), window.left), top = std::max(least(a.y, b.y, c.y), window.top);
        return {left, top, std::min(beyond(a.x, b.x, c.x), window.left + window.width) - left,
                std::min(beyond(a.y, b.y, c.y), window.top + window.height) - top};
    }

    /// Calls `plot(x, y, nearness)` for each sample of a window that it covers.
    template <class Plot>
    void fill(const Window& window, const Plot& plot) const;
};

/// A triangle's edge functions (Pineda 1988), from the corner of a box of pixels. A sample is inside if none is
/// negative. One on an edge is so only if that is a top or a left edge, so neighbours cover each sample once.
struct EdgeFunctions {
    [[gnu::always_inline]] EdgeFunctions(const ScreenTriangle& triangle, const Window& box)
        : area(triangle.signed_area()) {
        constexpr int64_t pixel = 1 << subpixel_bits;
        const int64_t sign = area < 0 ? -1 : 1;
        for (int i = 0; i < 3; ++i) {
            const ScreenVertex &a = triangle.corners[(i + 1) % 3], &b = triangle.corners[(i + 2) % 3];
            along[i] = sign * (a.y - b.y) * pixel;
            down[i] = sign * (b.x - a.x) * pixel;
            const bool is_top_left = (along[i] > 0) | ((along[i] == 0) & (down[i] > 0));
            start[i] = sign * triangle.edge_value(i, box.left * pixel, box.top * pixel) - !is_top_left;
        }
    }

    int64_t value(int edge, int column, int row) const { return start[edge] + along[edge] * column + down[edge] * row; }
    bool covers(int column, int row) const {
        return (value(0, column, row) | value(1, column, row) | value(2, column, row)) >= 0;
    }

    /// The columns of a row that are inside, from the first to before the second.
    std::pair<int, int> span(int row, int width) const {
        if (width <= 8) {  // testing each is then quicker than dividing
            uint32_t inside = 0;
            for (int column = 0; column < width; ++column) inside |= uint32_t(covers(column, row)) << column;
            return {std::countr_zero(inside), 32 - std::countl_zero(inside)};
        }
        int begin = 0, end = width;
        for (int edge = 0; edge < 3; ++edge) {
            const int64_t first = value(edge, 0, row), last = value(edge, width - 1, row);
            if (first < 0 && last < 0) return {0, 0};
            if (first < 0) begin = std::max(begin, int((along[edge] - first - 1) / along[edge]));
            if (last < 0) end = std::min(end, int(first / -along[edge]) + 1);
        }
        return {begin, end};
    }

    int64_t area, start[3], along[3], down[3];
};

template <class Plot>
void ScreenTriangle::fill(const Window& window, const Plot& plot) const {
    const Window box = pixels_within(window);
    const EdgeFunctions edges(*this, box);
    if (edges.area == 0) return;
    // From the first corner and not from the box, so that a sample's depth does not depend on the window.
    const double scale = 1 / double(std::abs(edges.area));
    const double second = (double(corners[1].nearness) - corners[0].nearness) * scale;
    const double third = (double(corners[2].nearness) - corners[0].nearness) * scale;
    const double gain_x = double(edges.along[1]) * second + double(edges.along[2]) * third;
    const double gain_y = double(edges.down[1]) * second + double(edges.down[2]) * third;
    const double first_x = double(corners[0].x) / (1 << subpixel_bits),
                 first_y = double(corners[0].y) / (1 << subpixel_bits);
    for (int row = 0; row < box.height; ++row) {
        const auto [begin, end] = edges.span(row, box.width);
        const int y = box.top + row;
        const double on_row = corners[0].nearness + gain_y * (y - first_y);
        for (int x = box.left + begin; x < box.left + end; ++x) plot(x, y, float(on_row + gain_x * (x - first_x)));
    }
}

}  // namespace kaustik::raster
