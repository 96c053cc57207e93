#include "renderer/lights/light_tree.h"

namespace kaustik {
namespace {

// These are written without branches, so that the loop over a node's lanes is vectorised.

float at_least(float x, float floor) {
    return x > floor ? x : floor;
}

float sine_of(float cosine) {
    return std::sqrt(at_least(1 - cosine * cosine, 0));
}

/// cos(max(a − b, 0)).
float cos_of_excess(float cos_a, float cos_b, float sin_b) {
    const float reduced = cos_a * cos_b + sine_of(cos_a) * sin_b;
    return at_least(reduced, cos_a >= cos_b ? 1.f : -1.f);
}

}  // namespace

LightTree::Weights LightTree::weigh(const Node& node, const Receiver& receiver) {
    const Vec3 p = receiver.position, n = receiver.normal;
    const float any_side = n == Vec3(0) ? 1 : 0;
    Weights weights;
    for (int i = 0; i < width; ++i) {
        const float x = node.centre[0][i] - p.x, y = node.centre[1][i] - p.y, z = node.centre[2][i] - p.z;
        const float distance2 = at_least(x * x + y * y + z * z, 1e-30f), inverse = 1 / std::sqrt(distance2);
        // The cone that the child's ball fills. From inside the ball, light may come from anywhere.
        const float sin_ball = node.radius[i] * inverse, cos_ball = sine_of(sin_ball);
        const float inside = sin_ball >= 1 ? 1.f : 0.f, sin_cone = sin_ball < 1 ? sin_ball : 1;

        const float cos_axis = -(node.axis[0][i] * x + node.axis[1][i] * y + node.axis[2][i] * z) * inverse;
        const float cos_nearest_axis = cos_of_excess(cos_axis, node.cos_spread[i], node.sin_spread[i]);
        const float leaving = at_least(cos_of_excess(cos_nearest_axis, cos_ball, sin_cone), inside);
        const float cos_normal = (n.x * x + n.y * y + n.z * z) * inverse + any_side;
        const float arriving = at_least(cos_of_excess(cos_normal, cos_ball, sin_cone), inside);
        weights.of[i] = node.intensity[i] * leaving * arriving / at_least(distance2, 0.5f * square(node.radius[i]));
    }
    weights.total = 0;
    for (const float weight : weights.of) weights.total += weight;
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
        float running = 0, before = 0;
        for (const float weight : weights.of) {
            running += weight;
            lane += running <= target;
            before = running <= target ? running : before;
        }
        probability *= weights.of[lane] / weights.total;
        u = std::min((target - before) / weights.of[lane], below_one);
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
