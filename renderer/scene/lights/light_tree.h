#pragma once

#include <vector>

#include "renderer/scene/lights/light.h"

namespace kaustik {

/// Picks one of many lights roughly in proportion to what it gives a receiver (Conty Estevez and Kulla 2018).
/// Nodes have eight children, which are weighed together in vector registers.
class LightTree {
public:
    LightTree() = default;
    explicit LightTree(const std::vector<LightBounds>& lights);

    struct Choice {
        uint32_t light = 0;
        float probability = 0;  // 0 if no light can reach the receiver
    };

    Choice pick(const Receiver& receiver, float u) const;
    float probability(const Receiver& receiver, uint32_t light) const;

private:
    static constexpr int width = 8;
    static constexpr uint32_t leaf_flag = 1u << 31;

    struct Place {
        uint32_t node = 0, lane = 0;
    };

    struct alignas(32) Node {
        // Each child's bounding ball, cone of axes and summed intensity. An unused lane has no intensity.
        float centre[3][width]{}, radius[width]{}, axis[3][width]{}, cos_spread[width]{}, sin_spread[width]{};
        float intensity[width]{};
        uint32_t children[width]{};  // a node, or a light with `leaf_flag`
        Place parent;
    };

    struct Weights {
        float of[width], before[width];  // each lane's own, and the sum of those before it
        float total;
    };

    static Weights weigh(const Node& node, const Receiver& receiver);

    friend class LightTreeBuilder;
    std::vector<Node> nodes_;
    std::vector<Place> leaves_;
};

}  // namespace kaustik
