#include "renderer/load/build_surfaces.h"

#include <fmt/format.h>

#include <unordered_map>

#include "accel/machine/parallel.h"
#include "accel/shapes/sphere.h"
#include "materials/base/errors/limits.h"
#include "materials/optics/medium.h"
#include "renderer/load/finishes.h"
#include "renderer/load/shapes/placed_shapes.h"
#include "renderer/load/shapes/shape_types.h"
#include "renderer/scene/lights/emitter_strength.h"

namespace kaustik {
namespace {

/// The factor of a transform that scales all directions alike, or else 0.
double uniform_scale(const Matrix& m) {
    const Vec3d x(m[0][0], m[0][1], m[0][2]), y(m[1][0], m[1][1], m[1][2]), z(m[2][0], m[2][1], m[2][2]);
    const double skew = std::abs(x.dot(y)) + std::abs(y.dot(z)) + std::abs(z.dot(x)) +
                        std::abs(x.length2() - y.length2()) + std::abs(x.length2() - z.length2());
    return skew < 1e-9 * x.length2() ? x.length() : 0;
}

/// What must stay within range: of a shape with no end, its point nearest to the origin.
Box3 anchor_bounds(const Geometry& geometry) {
    return geometry.is_unbounded() ? Box3(geometry.shape->surface(Vec3(0), 0).position) : geometry.bounds();
}

class SurfaceBuilder {
public:
    SurfaceBuilder(const Parameters& scene, ModelLibrary& models) {
        if (scene.has("fog")) surfaces_.interiors[0] = read_medium(scene.record("fog"));
        const std::vector<PlacedShape> shapes = place_shapes(scene["shapes"], scene["objects"]);
        parallel_invoke([&] { finishes_.emplace(surfaces_, scene["materials"], models.context()); },
                        [&] { load_mesh_files(shapes, models); });
        count_uses(shapes, models);
        for (const PlacedShape& placed : shapes) placed.strength ? add_with_strength(placed) : add(placed);
    }

    Surfaces take() { return std::move(surfaces_); }

private:
    struct Shared {
        uint64_t uses = 0;
        std::optional<uint32_t> geometry;
        Box3 bounds;
    };

    Shared& shared(const ShapePart& part) {
        return shared_[part.mesh ? static_cast<const void*>(part.mesh.get()) : part.analytic.get()];
    }

    static void load_mesh_files(const std::vector<PlacedShape>& shapes, ModelLibrary& models) {
        std::vector<ModelLibrary::Request> requests;
        for (const PlacedShape& placed : shapes)
            if (placed.shape->find("type")->text() == "mesh") {
                const Parameters mesh = shape_table().read(*placed.shape);
                requests.push_back(
                    {mesh.path("file"), mesh.location("file"), !placed.material && !mesh.sets("materials")});
            }
        models.load(requests);
    }

    void count_uses(const std::vector<PlacedShape>& shapes, ModelLibrary& models) {
        uint64_t total = 0;
        for (const PlacedShape& placed : shapes) {
            const auto [entry, fresh] = parts_.try_emplace(placed.shape);
            if (fresh) entry->second = make_shape(*placed.shape, models);
            for (const ShapePart& part : entry->second)
                if (Shared& use = shared(part); use.uses++ == 0) use.bounds = anchor_bounds({part.mesh, part.analytic});
            if ((total += entry->second.size()) > limits::placed_shapes)
                placed.shape->location.fail(fmt::format(
                    "the parts of mesh files multiply to more than the limit of {} shapes", limits::placed_shapes));
        }
    }

    /// The finish of each material slot.
    std::vector<uint32_t> finishes_of(const PlacedShape& placed, const ShapePart& part) {
        const bool is_csg = !part.emissions.empty();
        if (!is_csg && (placed.material || part.materials.empty()))
            return {finishes_->finish(placed.material, placed.emission)};
        std::vector<uint32_t> finishes;
        for (size_t slot = 0; slot < part.materials.size(); ++slot) {
            const Value *material = part.materials[slot], *emission = is_csg ? part.emissions[slot] : nullptr;
            finishes.push_back(finishes_->finish(material && !placed.fixed.material ? material : placed.material,
                                                 emission && !placed.fixed.emission ? emission : placed.emission));
        }
        return finishes;
    }

    bool emits(const PlacedShape& placed) {
        for (const ShapePart& part : parts_.at(placed.shape))
            for (const uint32_t finish : finishes_of(placed, part))
                if (surfaces_.finishes[finish].emits) return true;
        return false;
    }

    void add_with_strength(PlacedShape placed) {
        if (!placed.emission && !emits(placed)) {
            white_.location = placed.strength->location;
            placed.emission = &white_;
        }
        const size_t first_instance = surfaces_.bindings.size(), first_slot = surfaces_.slots.size();
        add(placed);
        const float factor = emission_factor(surfaces_, uint32_t(first_instance), *placed.strength);
        for (uint32_t& slot : std::span(surfaces_.slots).subspan(first_slot))
            slot = finishes_->brightened(slot, factor);
    }

    void add(const PlacedShape& placed) {
        for (const ShapePart& part : parts_.at(placed.shape)) add(placed, part);
    }

    void add(const PlacedShape& placed, const ShapePart& part) {
        if (part.mesh && part.mesh->triangles.empty()) return;
        Binding binding{.first_slot = uint32_t(surfaces_.slots.size()),
                        .object = placed.object,
                        .parallelogram = part.parallelogram};
        const std::vector<uint32_t> finishes = finishes_of(placed, part);
        if (part.analytic) require_suitable(placed, *part.analytic, finishes);
        surfaces_.slots.insert(surfaces_.slots.end(), finishes.begin(), finishes.end());
        binding.slot_count = uint32_t(surfaces_.slots.size()) - binding.first_slot;

        const Matrix to_world = part.to_shape * placed.to_world;
        World& world = surfaces_.world;
        Shared& use = shared(part);
        std::shared_ptr<const Motion> motion;
        if (placed.motion) motion = std::make_shared<Motion>([&](double t) { return to_world * (*placed.motion)(t); });
        require_in_range(placed, motion ? motion->sweep(use.bounds) : Pose::of(to_world).place(use.bounds));

        if (std::optional<Geometry> moved = motion ? std::nullopt : bake(part, to_world, use.uses)) {
            world.add_instance(world.add_geometry(std::move(*moved)), placed.flipped);
            binding.to_shape = Pose::of(placed.to_world).to_object;
        } else {
            if (!use.geometry) use.geometry = world.add_geometry({part.mesh, part.analytic});
            if (motion)
                world.add_instance(*use.geometry, motion, placed.flipped);
            else
                world.add_instance(*use.geometry, to_world, placed.flipped);
            binding.to_shape = Pose::of(part.to_shape).to_world;
        }
        surfaces_.bindings.push_back(binding);
        count_emitters(placed);
    }

    /// A copy in world space, where that is faster to trace and costs little memory.
    std::optional<Geometry> bake(const ShapePart& part, const Matrix& to_world, uint64_t uses) const {
        if (part.mesh) {
            const size_t triangles = part.mesh->triangles.size();
            if (uses > 1 && triangles > 2 && triangles * uses > 20'000) return {};
            const std::shared_ptr<Mesh> mesh = uses == 1 ? part.mesh : std::make_shared<Mesh>(*part.mesh);
            if (to_world != Matrix()) apply_transform(*mesh, to_world);
            // Mirroring reverses each triangle, which leaves a parallelogram's corners out of order.
            if (part.parallelogram && determinant(to_world) < 0) {
                std::swap(mesh->triangles[0], mesh->triangles[1]);
                std::swap(mesh->uvs.indices[0], mesh->uvs.indices[1]);
            }
            return Geometry{.mesh = mesh};
        }
        const auto* sphere = dynamic_cast<const Sphere*>(part.analytic.get());
        const double scale = uniform_scale(to_world);
        // Turning a sphere turns its texture coordinates.
        if (!sphere || scale == 0 || surfaces_.finishes[surfaces_.slots.back()].textured) return {};
        return Geometry{.shape = std::make_shared<Sphere>(Vec3(Vec3d(sphere->center()) * to_world),
                                                          float(sphere->radius() * scale))};
    }

    void require_suitable(const PlacedShape& placed, const Shape& shape, const std::vector<uint32_t>& finishes) const {
        uint32_t interior = 0;
        for (const uint32_t index : finishes) {
            const Finish& finish = surfaces_.finishes[index];
            if (finish.emits && shape.bounds().isEmpty())
                placed.shape->location.fail(
                    "a 'plane' has no end, so it can have no 'emission'; use a quad or an environment light");
            if (interior != 0 && finish.interior != 0 && finish.interior != interior)
                placed.shape->location.fail(
                    "a 'csg' is one solid, so the materials of its members must agree on what is inside it");
            interior = std::max(interior, finish.interior);
        }
    }

    static void require_in_range(const PlacedShape& placed, const Box3& box) {
        if (!is_finite(box.size()) || max_component(abs(box.center()) + box.size() / 2) > limits::coordinate)
            placed.shape->location.fail(
                fmt::format("this shape reaches beyond the limit of {:g} units from the origin", limits::coordinate));
    }

    void count_emitters(const PlacedShape& placed) {
        const auto instance = uint32_t(surfaces_.bindings.size() - 1);
        const std::span<const uint32_t> slots = surfaces_.slots_of(instance);
        if (std::none_of(slots.begin(), slots.end(), [&](uint32_t slot) { return surfaces_.finishes[slot].emits; }))
            return;
        for (uint32_t i = 0; i < surfaces_.world.geometry_of(instance).primitive_count(); ++i)
            emitting_triangles_ += surfaces_.finish(instance, i).emits;
        if (emitting_triangles_ > limits::emitting_triangles)
            placed.shape->location.fail(
                fmt::format("more than the limit of {} triangles have an 'emission'", limits::emitting_triangles));
    }

    Surfaces surfaces_;
    std::optional<FinishMaker> finishes_;
    std::unordered_map<const Value*, ShapeParts> parts_;
    std::unordered_map<const void*, Shared> shared_;
    Value white_{1};
    uint64_t emitting_triangles_ = 0;
};

}  // namespace

Surfaces build_surfaces(const Parameters& scene, ModelLibrary& models) {
    return SurfaceBuilder(scene, models).take();
}

}  // namespace kaustik
