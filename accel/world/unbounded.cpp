#include "accel/world/unbounded.h"

#include "accel/world/world.h"

namespace kaustik {
namespace {

class WithUnbounded final : public Accelerator {
public:
    WithUnbounded(const World& world, std::unique_ptr<Accelerator> bounded)
        : world_(world), bounded_(std::move(bounded)), instances_(world.unbounded()) {}

    bool intersect(const Ray& ray, Hit& hit) const override {
        bool found = bounded_->intersect(ray, hit);
        for (const uint32_t instance : instances_) {
            const ShapeHit on = meet(ray, instance);
            // As in the trees, a tie goes to the lower instance.
            if (on.t == infinity || (found && std::pair(hit.t, hit.instance) < std::pair(on.t, instance))) continue;
            hit = {on.t, 0, 0, on.part, instance};
            found = true;
        }
        return found;
    }

    bool occluded(const Ray& ray) const override {
        const auto blocks = [&](uint32_t instance) { return meet(ray, instance).t < infinity; };
        return std::any_of(instances_.begin(), instances_.end(), blocks) || bounded_->occluded(ray);
    }

    size_t memory_bytes() const override { return bounded_->memory_bytes(); }
    const Inspector* inspector() const override { return bounded_->inspector(); }

private:
    ShapeHit meet(const Ray& ray, uint32_t index) const {
        const Instance& instance = world_.instances[index];
        return world_.geometry_of(index).shape->intersect(instance.transformed ? instance.localise(ray) : ray);
    }

    const World& world_;
    std::unique_ptr<Accelerator> bounded_;
    std::vector<uint32_t> instances_;
};

}  // namespace

std::unique_ptr<Accelerator> with_unbounded(const World& world, std::unique_ptr<Accelerator> bounded) {
    if (world.unbounded().empty()) return bounded;
    return std::make_unique<WithUnbounded>(world, std::move(bounded));
}

}  // namespace kaustik
