#pragma once

#include <deque>
#include <span>
#include <vector>

#include "accel/math/float4.h"
#include "integrators/path/guiding/region.h"

namespace kaustik::guiding {

/// An octree over positions for each way that a surface can face. The leaves are the regions that learn (after Müller
/// et al. 2017), and are smallest where most paths go.
class Guide {
public:
    /// `light_cost` is that of a light sample, where a ray and its vertex cost 1.
    explicit Guide(float light_cost);

    /// Glossy surfaces have regions of their own.
    uint32_t region_at(const Vec3& position, const Vec3& normal, bool diffuse) const {
        const Float4 place = to_float4(position), facing = to_float4(normal);
        // Each component is negative, about zero or positive: one digit in base 3, for 27 classes.
        constexpr float about_zero = 0.38f;  // sin 22.5°, so walls along axes and diagonals lie well within a class
        const Int4 digits =
            ((facing > about_zero) & Int4{2, 6, 18, 0}) + ((abs4(facing) <= about_zero) & Int4{1, 3, 9, 0});
        uint32_t link = links_[digits[0] + digits[1] + digits[2] + (diffuse ? 27 : 0)];
        while (!(link & leaf_flag)) link = links_[root_count + 8 * link + sign_bits(place > centres_[link])];
        return link & ~leaf_flag;
    }

    const Advice& advice(uint32_t region) const { return advice_[region]; }
    const SquareWarp& warp(uint32_t region) const { return warps_[region]; }
    float light_cost() const { return light_cost_; }

    /// Refines the trees and renews all advice. The result depends on the order of the observations, but not on
    /// threads.
    void learn(std::span<const std::vector<Observation>> batches);

    /// The share of recent observations that lie in regions with a warp.
    float warped_share() const { return warped_share_; }

private:
    static constexpr uint32_t leaf_flag = 1u << 31, root_count = 2 * 27;

    struct Region {
        Experience experience;
        double load = 0;  // the observations that it has had
        size_t link;      // the one that leads to it
        std::span<const Observation*> fresh;
    };

    void deal_out(std::span<const std::vector<Observation>> batches);
    void refine();
    void advise();

    float light_cost_;
    std::vector<uint32_t> links_;  // the roots, then eight for each node; to a node, or with `leaf_flag` to a region
    std::vector<Float4> centres_;  // of the nodes; infinite along an axis that is not cut
    std::vector<Advice> advice_;
    std::vector<SquareWarp> warps_;
    std::deque<Region> regions_;
    std::vector<const Observation*> by_region_;
    Moments off_shiny_;  // of all bounces that met a shiny surface
    double observed_ = 0;
    float warped_share_ = 0;
};

}  // namespace kaustik::guiding
