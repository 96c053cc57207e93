#pragma once

#include <vector>

#include "accel/math/float4.h"
#include "renderer/scene/lights/light.h"

namespace kaustik {

/// Picks one of many lights roughly in proportion to what it gives a receiver (Conty Estevez and Kulla 2018).
/// Nodes have eight children, which are weighed together in vector registers.
class LightTree {
public:
    LightTree() = default;
    explicit LightTree(const std::vector<LightBounds>& lights);

    template <class Real>
    struct ChoiceOf {
        UintOf<Real> light = 0;
        Real probability = 0;  // 0 if no light can reach the receiver
    };
    using Choice = ChoiceOf<float>;

    Choice pick(const Receiver& receiver, float u) const;
    float probability(const Receiver& receiver, uint32_t light) const;

    /// Whether all lights are children of one node, which `pick_among_few` needs.
    bool has_few() const { return nodes_.size() <= 1; }

    /// The same as `pick`, but for many receivers at once and child by child.
    template <class Real>
    ChoiceOf<Real> pick_among_few(const ReceiverOf<Real>& receiver, const Real& u) const {
        if (nodes_.empty()) return {0, leaves_.empty() ? 0.f : 1.f};
        const Node& node = nodes_[0];
        Real weights[width], total = 0;
        for (int i = 0; i < width; ++i) {
            const auto broadcast = [i](const float* values) { return Real(values[i]); };
            weights[i] = node.intensity[i] > 0 ? importance(node, broadcast, receiver.position, receiver.normal,
                                                            select(is_zero(receiver.normal), Real(1), 0))
                                               : 0;
            total += weights[i];
        }
        const Real target = u * total;
        ChoiceOf<Real> choice;
        Real before = 0;
        for (int i = 0; i < width; ++i) {
            if (!(node.intensity[i] > 0)) continue;
            choice =
                select_records(before <= target, ChoiceOf<Real>{node.children[i] & ~leaf_flag, weights[i]}, choice);
            before += weights[i];
        }
        return {choice.light, select(target < total, choice.probability / total, 0)};
    }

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

    /// Roughly what some children of a node give a receiver. `read` takes them from one of the node's arrays.
    /// `any_side` is 1 if the receiver has no normal, and else 0.
    template <class Real>
    static Real importance(const Node& node, const auto& read, const Vec3Of<Real>& p, const Vec3Of<Real>& n,
                           const Real& any_side) {
        const Real zero = {}, one = zero + 1;
        const auto sine_of = [&](const Real& cosine) { return sqrt(max(zero, 1 - cosine * cosine)); };
        const auto cos_of_excess = [&](const Real& cos_a, const Real& cos_b, const Real& sin_b) {  // cos(max(a − b, 0))
            return select(cos_a >= cos_b, one, cos_a * cos_b + sine_of(cos_a) * sin_b);
        };
        const Real x = read(node.centre[0]) - p.x, y = read(node.centre[1]) - p.y, z = read(node.centre[2]) - p.z;
        const Real distance2 = max(zero + 1e-30f, x * x + y * y + z * z), inverse = 1 / sqrt(distance2);
        // The cone that the child's ball fills. From inside the ball, light may come from anywhere.
        const Real radius = read(node.radius), sin_ball = min(one, radius * inverse);
        const Real cos_ball = sine_of(sin_ball), inside = select(sin_ball >= 1, one, zero);

        const Real cos_axis = -(read(node.axis[0]) * x + read(node.axis[1]) * y + read(node.axis[2]) * z) * inverse;
        const Real cos_nearest_axis = cos_of_excess(cos_axis, read(node.cos_spread), read(node.sin_spread));
        const Real leaving = max(inside, cos_of_excess(cos_nearest_axis, cos_ball, sin_ball));
        const Real cos_normal = (n.x * x + n.y * y + n.z * z) * inverse + any_side;
        const Real arriving = max(inside, cos_of_excess(cos_normal, cos_ball, sin_ball));
        return leaving * arriving * (read(node.intensity) / max(0.5f * radius * radius, distance2));
    }

    static Weights weigh(const Node& node, const Receiver& receiver);

    friend class LightTreeBuilder;
    std::vector<Node> nodes_;
    std::vector<Place> leaves_;
};

}  // namespace kaustik
