#include "renderer/scene/lights/light_tree.h"

namespace kaustik {

inline LightTree::Weights LightTree::weigh(const Node& node, const Receiver& receiver) {
    const auto spread = [](const Vec3& v) { return Vec3Of<Float4>(splat4(v.x), splat4(v.y), splat4(v.z)); };
    const Vec3Of<Float4> position = spread(receiver.position), normal = spread(receiver.normal);
    Weights weights;
    for (int i = 0; i < width; i += 4) {
        const Float4 weight = importance(
            node, [i](const float* values) { return load4(values + i); }, position, normal,
            splat4(is_zero(receiver.normal) ? 1 : 0));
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
