#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "accel/geometry/ray.h"

namespace kaustik {

class Inspector;
struct World;

/// Whether most rays of a list start and point about as their neighbours do. It is a hint, and changes no answer.
enum class Coherence { scattered, side_by_side };

/// Finds what rays hit in a World, which must outlive it. Queries are thread-safe, and their answers do not depend
/// on the number of threads that built it. A ray that is not finite, or has no direction, hits nothing.
class Accelerator {
public:
    virtual ~Accelerator() = default;

    /// Finds the closest hit. On a miss, `hit` holds nothing of use.
    virtual bool intersect(const Ray& ray, Hit& hit) const = 0;
    virtual bool occluded(const Ray& ray) const = 0;

    /// The same for many rays, which may be much quicker. A miss is `Hit::none`.
    virtual void intersect_all(std::span<const Ray> rays, std::span<Hit> hits, Coherence /*coherence*/) const {
        for (size_t i = 0; i < rays.size(); ++i)
            if (!intersect(rays[i], hits[i])) hits[i] = Hit::none();
    }
    virtual void find_occluded(std::span<const Ray> rays, std::span<bool> answers) const {
        for (size_t i = 0; i < rays.size(); ++i) answers[i] = occluded(rays[i]);
    }

    /// What it holds beyond the World.
    virtual size_t memory_bytes() const = 0;

    /// Null if it cannot be looked into. See accel/world/inspector.h.
    virtual const Inspector* inspector() const { return nullptr; }
};

/// Where a tree divides a node: where the surface area heuristic expects the least cost, in the middle of its longest
/// side, or at the median of its primitives along that side.
enum class SplitMethod { sah, middle, median };

struct AcceleratorType {
    std::string_view name;
    std::string_view summary;
    std::unique_ptr<Accelerator> (*make)(const World&, SplitMethod);
    std::optional<SplitMethod> split;  // set if it offers the choice

    std::unique_ptr<Accelerator> build(const World& world) const {
        return make(world, split.value_or(SplitMethod::sah));
    }
};

/// The first is the default.
std::span<const AcceleratorType> accelerator_types();

}  // namespace kaustik
