#include "renderer/scene/lights/light_tree.h"

#include "accel/math/float4.h"

namespace kaustik {
namespace {

Float4 sine_of(Float4 cosine) {
    return sqrt4(max4(1 - cosine * cosine, splat4(0)));
}

/// cos(max(a − b, 0)).
Float4 cos_of_excess(Float4 cos_a, Float4 cos_b, Float4 sin_b) {
    return cos_a >= cos_b ? splat4(1) : cos_a * cos_b + sine_of(cos_a) * sin_b;
}

}  // namespace

inline LightTree::Weights LightTree::weigh(const Node& node, const Receiver& receiver) {
    const Vec3 p = receiver.position, n = receiver.normal;
    const float any_side = n == Vec3(0) ? 1 : 0;
    Weights weights;
    for (int i = 0; i < width; i += 4) {
        const auto lanes = [i](const float* values) { return load4(values + i); };
        const Float4 x = lanes(node.centre[0]) - p.x, y = lanes(node.centre[1]) - p.y, z = lanes(node.centre[2]) - p.z;
        const Float4 distance2 = max4(x * x + y * y + z * z, splat4(1e-30f)), inverse = 1 / sqrt4(distance2);
        // The cone that the child's ball fills. From inside the ball, light may come from anywhere.
        const Float4 radius = lanes(node.radius), sin_ball = min4(radius * inverse, splat4(1));
        const Float4 cos_ball = sine_of(sin_ball), inside = sin_ball >= 1 ? splat4(1) : splat4(0);

        const Float4 cos_axis =
            -(lanes(node.axis[0]) * x + lanes(node.axis[1]) * y + lanes(node.axis[2]) * z) * inverse;
        const Float4 cos_nearest_axis = cos_of_excess(cos_axis, lanes(node.cos_spread), lanes(node.sin_spread));
        const Float4 leaving = max4(cos_of_excess(cos_nearest_axis, cos_ball, sin_ball), inside);
        const Float4 cos_normal = (n.x * x + n.y * y + n.z * z) * inverse + any_side;
        const Float4 arriving = max4(cos_of_excess(cos_normal, cos_ball, sin_ball), inside);
        const Float4 weight = leaving * arriving * (lanes(node.intensity) / max4(distance2, 0.5f * radius * radius));
        std::memcpy(weights.of + i, &weight, sizeof weight);
    }
    float running = 0;
    for (int i = 0; i < width; ++i) {
        weights.before[i] = running;
        running += weights.of[i];
    }
    weights.total = running;
    return weights;
}

LightTree::Choice LightTree::pick(const Receiver& receiver, float u) const {
    if (nodes_.empty()) return {0, leaves_.empty() ? 0.f : 1.f};
    float probability = 1;
    for (uint32_t child = 0;;) {
        const Node& node = nodes_[child];
        const Weights weights = weigh(node, receiver);
        const float target = u * weights.total;
        if (!(target < weights.total)) return {};
        int lane = 0;
        for (int i = 1; i < width; ++i) lane += weights.before[i] <= target;
        probability *= weights.of[lane] / weights.total;
        u = std::min((target - weights.before[lane]) / weights.of[lane], below_one);
        child = node.children[lane];
        if (child & leaf_flag) return {child & ~leaf_flag, probability};
    }
}

float LightTree::probability(const Receiver& receiver, uint32_t light) const {
    if (nodes_.empty()) return 1;
    float probability = 1;
    for (Place place = leaves_[light];; place = nodes_[place.node].parent) {
        const Weights weights = weigh(nodes_[place.node], receiver);
        if (!(weights.of[place.lane] > 0)) return 0;
        probability *= weights.of[place.lane] / weights.total;
        if (place.node == 0) return probability;
    }
}

}  // namespace kaustik
