#include "accel/tree/primitives.h"

#include <stdexcept>

namespace kaustik {
namespace {

Bounds corner_bounds(const std::array<Vec3, 3>& corners) {
    Bounds box = Bounds::none();
    for (const Vec3& corner : corners) box.extend(to_float4(corner));
    return box;
}

/// The triangle test moves a corner by up to 4 roundings of the triangle's size. This must stay under a surface's
/// clearance, or every ray that leaves a wall would start inside the wall's box.
float padding_for(const Bounds& whole) {
    return 6 * rounding_error * whole.longest_side();
}

/// Grows a box by at least `padding`, and by at least one step of its coordinates.
Bounds padded(const Bounds& box, float padding) {
    const Float4 magnitude = max4(-box.min, box.max), limit = splat4(std::numeric_limits<float>::max() / 4);
    const Float4 margin = magnitude * (1.01f * rounding_error) + (padding + std::numeric_limits<float>::min());
    return Bounds{box.min - margin, box.max + margin}.overlap({-limit, limit});
}

/// What is left of a triangle after cuts by the faces of a box (Sutherland and Hodgman 1974).
class ClippedTriangle {
public:
    explicit ClippedTriangle(const std::array<Vec3, 3>& corners) {
        for (const Vec3& c : corners) points_[0][size_++] = {c.x, c.y, c.z};
    }

    /// Keeps the part where side · (coordinate − plane) ≥ 0.
    void cut(int axis, double plane, double side) {
        const auto& from = points_[current_];
        auto& to = points_[current_ ^= 1];
        size_t kept = 0;
        for (size_t i = 0, previous = size_ - 1; i < size_; previous = i++) {
            const Point &a = from[previous], &b = from[i];
            const double height_a = side * (a[axis] - plane), height_b = side * (b[axis] - plane);
            if ((height_a < 0) != (height_b < 0)) {
                const double f = height_a / (height_a - height_b);
                to[kept++] = {a[0] + (b[0] - a[0]) * f, a[1] + (b[1] - a[1]) * f, a[2] + (b[2] - a[2]) * f};
            }
            if (height_b >= 0) to[kept++] = b;
        }
        size_ = kept;
    }

    bool empty() const { return size_ == 0; }

    Bounds bounds() const {
        Bounds box = Bounds::none();
        for (size_t i = 0; i < size_; ++i) {
            const Point& p = points_[current_][i];
            box.extend(Float4{float(p[0]), float(p[1]), float(p[2]), 0});
        }
        return box;
    }

private:
    using Point = std::array<double, 3>;

    // Nine corners suffice while the polygon is convex; whatever rounding does, a cut adds at most half.
    std::array<Point, 28> points_[2];
    size_t size_ = 0;
    int current_ = 0;
};

}  // namespace

void Primitives::add_triangles(uint32_t instance, const Mesh& mesh) {
    if (sources_.size() + mesh.triangles.size() >= size_t{1} << 30)
        throw std::length_error("too many triangles for one tree");
    if (sources_.empty()) sources_.reserve(mesh.triangles.size());
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) sources_.push_back({uint32_t(parts_.size()), i});
    parts_.push_back({instance, &mesh});
    triangle_count_ = size();
}

void Primitives::add_object(uint32_t instance, const Box3& box) {
    const Bounds bounds = padded(Bounds::of(box), 0);
    if (box.isEmpty() || !bounds.has_volume()) return;
    sources_.push_back({uint32_t(parts_.size()), 0});
    parts_.push_back({instance, nullptr});
    object_bounds_.push_back(bounds);
}

Bounds Primitives::bounds(uint32_t primitive) const {
    if (is_object(primitive)) return object_bounds_[primitive - triangle_count_];
    const Bounds box = corner_bounds(corners(primitive));
    return padded(box, padding_for(box));
}

Bounds Primitives::bounds_within(uint32_t primitive, const Bounds& cell) const {
    if (is_object(primitive)) return bounds(primitive).overlap(cell);
    const std::array<Vec3, 3> triangle = corners(primitive);
    const Bounds whole = corner_bounds(triangle);
    const float padding = padding_for(whole);
    ClippedTriangle clipped(triangle);
    for (int axis = 0; axis < 3; ++axis) {
        if (whole.min[axis] < cell.min[axis]) clipped.cut(axis, double(cell.min[axis]) - padding, 1);
        if (whole.max[axis] > cell.max[axis]) clipped.cut(axis, double(cell.max[axis]) + padding, -1);
    }
    // The inner padding makes up for rounding the cuts to single precision.
    return clipped.empty() ? Bounds::none() : padded(padded(clipped.bounds(), 0), padding).overlap(cell);
}

std::vector<Piece> Primitives::pieces() const {
    std::vector<Piece> all;
    all.reserve(size());
    for (uint32_t i = 0; i < size(); ++i)
        if (const Bounds box = bounds(i); box.has_volume()) all.push_back({box, i});
    return all;
}

}  // namespace kaustik
