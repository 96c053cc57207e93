#pragma once

#include "accel/world/accelerator.h"
#include "renderer/scene/surfaces/surfaces.h"

namespace kaustik {

/// Finds the faces that lie at a point, to within rounding. An ordinary ray finds only one of them, and which is a
/// matter of chance.
class CoincidenceFinder {
public:
    /// Both must outlive it. For an accelerator that cannot list hits, it builds one that can.
    CoincidenceFinder(const Surfaces& surfaces, const Accelerator& accelerator);

    /// Appends the others that are flush with a face, if they lie within `reach` of it.
    void add_partners(const Face& face, float reach, std::vector<Face>& partners) const;
    /// The faces that pass through a point in space.
    std::vector<Face> through(const Vec3& position) const;

    /// How far apart two faces may be, and still count as flush.
    static float tolerance(const Face& a, const Face& b);
    /// No tolerance in the scene is larger.
    float largest_tolerance() const { return largest_tolerance_; }

    /// Frees any accelerator of its own. It finds nothing afterwards, and must not be asked.
    void retire() {
        inspector_ = nullptr;
        own_accelerator_.reset();
    }

private:
    /// Each once, in an order that does not depend on the accelerator.
    std::span<const Hit> hits_along(const Ray& ray) const;
    bool is_same_face(const Face& a, const Face& b) const;

    const Surfaces& surfaces_;
    std::unique_ptr<Accelerator> own_accelerator_;
    const Inspector* inspector_;
    std::vector<uint32_t> unbounded_;
    float largest_tolerance_;
};

}  // namespace kaustik
