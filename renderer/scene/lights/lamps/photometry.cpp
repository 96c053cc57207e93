#include "renderer/scene/lights/lamps/photometry.h"

namespace kaustik {
namespace {

/// The two entries of a table around an angle.
struct Neighbours {
    size_t first, second;
    float share;  // of the second
};

Neighbours bracket(const std::vector<float>& angles, float angle) {
    const size_t after = std::upper_bound(angles.begin(), angles.end(), angle) - angles.begin();
    if (after == 0) return {0, 0, 0};
    if (after == angles.size()) return {after - 1, after - 1, 0};
    return {after - 1, after, (angle - angles[after - 1]) / (angles[after] - angles[after - 1])};
}

/// For type C, whose first and last angle tell its symmetry. `angle` is within ±180.
Neighbours bracket_around(const std::vector<float>& angles, float angle) {
    const float first = angles.front(), last = angles.back();
    if (last - first <= 180) {
        // Mirrored in the planes at both ends.
        const float period = 2 * (last - first);
        return bracket(angles, period > 0 ? first + std::abs(std::remainder(angle - first, period)) : first);
    }
    angle -= 360 * std::floor((angle - first) / 360);
    if (angle <= last) return bracket(angles, angle);
    return {angles.size() - 1, 0, (angle - last) / std::max(first + 360 - last, angle - last)};
}

float degrees_of(float y, float x) {
    return std::atan2(y, x) * (180 * inv_pi);
}

bool is_measured(const std::vector<float>& angles, float angle) {
    return angle >= angles.front() - 1e-4f && angle <= angles.back() + 1e-4f;
}

}  // namespace

float Photometry::intensity(const Vec3& direction) const {
    const float right = -direction.x, front = direction.y, ahead = direction.z;
    const auto length = [](float a, float b) { return std::sqrt(a * a + b * b); };
    float v = 0;
    Neighbours across{};
    if (system == System::c) {
        v = degrees_of(length(right, front), ahead);
        // Counter-clockwise as seen along the beam, which is from above.
        if (horizontal.size() > 1) across = bracket_around(horizontal, degrees_of(-right, front));
    } else {
        v = degrees_of(front, system == System::a ? length(right, ahead) : ahead);
        float h = degrees_of(right, system == System::a ? ahead : length(front, ahead));
        if (horizontal.front() == 0) h = std::abs(h);
        if (vertical.front() == 0) v = std::abs(v);
        if (!is_measured(horizontal, h)) return 0;
        across = bracket(horizontal, h);
    }
    if (!is_measured(vertical, v)) return 0;
    const Neighbours down = bracket(vertical, v);
    const auto in_plane = [&](size_t plane) {
        const float* values = &candela[plane * vertical.size()];
        return values[down.first] * (1 - down.share) + values[down.second] * down.share;
    };
    return in_plane(across.first) * (1 - across.share) + in_plane(across.second) * across.share;
}

float Photometry::reach() const {
    if (system != System::c)
        return std::max({-vertical.front(), vertical.back(), -horizontal.front(), horizontal.back()}) > 90 ? pi
                                                                                                           : pi / 2;
    size_t last_lit = 0;
    for (size_t i = 0; i < candela.size(); ++i)
        if (candela[i] > 0) last_lit = std::max(last_lit, i % vertical.size());
    return radians(vertical[std::min(last_lit + 1, vertical.size() - 1)]);
}

}  // namespace kaustik
