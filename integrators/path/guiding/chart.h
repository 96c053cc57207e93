#pragma once

#include <vector>

#include "integrators/path/guiding/region.h"

namespace kaustik::guiding {

/// All that paths read of a guide: an octree over positions for each way that a surface can face, whose leaves are
/// regions with advice (after Müller et al. 2017).
struct Chart {
    static constexpr int32_t root_count = 2 * 27;
    static constexpr int32_t link_to_region(uint32_t region) { return ~int32_t(region); }

    std::vector<int32_t> links;       // the roots, then eight for each node; to a node, or if negative to a region
    std::vector<Imath::V4f> centres;  // of the nodes; infinite along an axis that is not cut
    std::vector<Advice> advice;       // for each region
    std::vector<SquareWarp> warps;
    bool in_training = true;  // so directions are observed everywhere, and not only where there is a warp

    /// Glossy surfaces have regions of their own.
    template <class Real>
    IntOf<Real> region_at(const Vec3Of<Real>& position, const Vec3Of<Real>& normal, const MaskOf<Real>& diffuse) const {
        using Int = IntOf<Real>;
        const auto worth = [](const MaskOf<Real>& mask, int value) { return select(mask, Int(value), 0); };
        // Each component is negative, about zero or positive: one digit in base 3, for 27 classes.
        const auto digit = [&](const Real& x) {
            constexpr float about_zero = 0.38f;  // sin 22.5°, so walls along axes and diagonals lie well within a class
            return worth(x > about_zero, 2) + worth(abs(x) <= about_zero, 1);
        };
        Int link =
            fetch(links.data(), digit(normal.x) + 3 * digit(normal.y) + 9 * digit(normal.z) + worth(diffuse, 27));
        while (any_lane(link >= 0)) {
            const Int node = max(link, 0);
            const Imath::Vec4<Real> centre = gather(centres.data(), node);
            const Int octant =
                worth(position.x > centre.x, 1) + worth(position.y > centre.y, 2) + worth(position.z > centre.z, 4);
            link = select(link >= 0, fetch(links.data() + root_count, 8 * node + octant), link);
        }
        return -1 - link;
    }
};

}  // namespace kaustik::guiding
