#include "accel/world/unbounded.h"

#include "accel/world/world.h"

namespace kaustik {
namespace {

class WithUnbounded final : public Accelerator {
public:
    WithUnbounded(const World& world, std::unique_ptr<Accelerator> bounded)
        : world_(world), bounded_(std::move(bounded)), instances_(world.unbounded()) {}

    bool intersect(const Ray& ray, Hit& hit) const override {
        if (!bounded_->intersect(ray, hit)) hit = Hit::none();
        shorten(ray, hit);
        return hit.exists();
    }

    bool occluded(const Ray& ray) const override { return blocks(ray) || bounded_->occluded(ray); }

    void intersect_all(std::span<const Ray> rays, std::span<Hit> hits, Coherence coherence) const override {
        bounded_->intersect_all(rays, hits, coherence);
        for (size_t i = 0; i < rays.size(); ++i) shorten(rays[i], hits[i]);
    }

    void find_occluded(std::span<const Ray> rays, std::span<bool> answers) const override {
        bounded_->find_occluded(rays, answers);
        for (size_t i = 0; i < rays.size(); ++i) answers[i] = answers[i] || blocks(rays[i]);
    }

    size_t memory_bytes() const override { return bounded_->memory_bytes(); }
    const Inspector* inspector() const override { return bounded_->inspector(); }

private:
    void shorten(const Ray& ray, Hit& hit) const {
        for (const uint32_t instance : instances_) {
            const ShapeHit on = meet(ray, instance);
            // As in the trees, a tie goes to the lower instance.
            if (on.t < infinity && std::pair(on.t, instance) <= std::pair(hit.t, hit.instance))
                hit = {on.t, 0, 0, on.part, instance};
        }
    }

    bool blocks(const Ray& ray) const {
        return std::any_of(instances_.begin(), instances_.end(),
                           [&](uint32_t instance) { return meet(ray, instance).t < infinity; });
    }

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
