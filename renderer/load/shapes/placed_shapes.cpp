#include "renderer/load/shapes/placed_shapes.h"

#include <fmt/format.h>

#include <span>
#include <unordered_map>

#include "materials/base/errors/limits.h"
#include "materials/base/parameters/validate.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

bool is_shape_type(const Value& shape, std::string_view type) {
    return shape.find("type")->text() == type;
}

bool holds_shapes(const Value& shape) {
    return is_shape_type(shape, "group") || is_shape_type(shape, "instance");
}

class ShapeExpansion {
public:
    explicit ShapeExpansion(const Value& objects) {
        for (const Value& object : objects.children()) objects_[object.key] = &object;
    }

    struct Size {
        uint64_t shapes = 1;  // groups count too, or empty ones could multiply for ever
        int depth = 0;
    };

    Size measure(const Value& shape, int depth = 0) {
        if (!holds_shapes(shape)) return {};
        const auto [known, fresh] = sizes_.try_emplace(&shape, Size{.shapes = 0});
        if (!fresh && known->second.shapes == 0)
            shape.location.fail(fmt::format("object '{}' contains itself", shape.key));
        if (depth + known->second.depth >= limits::group_depth)
            shape.location.fail(
                fmt::format("groups and instances nest deeper than the limit of {}", limits::group_depth));
        if (!fresh) return known->second;
        Size size;
        for (const Value& member : members(shape)) add(size, member, depth + 1);
        return sizes_[&shape] = size;
    }

    void add(Size& size, const Value& member, int depth) {
        const Size inner = measure(member, depth);
        size = {size.shapes + inner.shapes, std::max(size.depth, inner.depth + 1)};
        if (size.shapes > limits::placed_shapes)
            member.location.fail(fmt::format("groups and instances multiply to more than the limit of {} shapes",
                                             limits::placed_shapes));
    }

    void place(const Value& shape, PlacedShape placed, std::vector<PlacedShape>& result) const {
        const bool instance = is_shape_type(shape, "instance");
        const auto inherit = [&](const Value* own, const Value*& value, bool& is_fixed) {
            if (!own || is_fixed) return;
            value = own;
            is_fixed = instance;
        };
        inherit(shape.find("material"), placed.material, placed.fixed.material);
        inherit(shape.find("emission"), placed.emission, placed.fixed.emission);
        inherit(find_strength(shape), placed.strength, placed.fixed.strength);
        if (const Value* flip = shape.find("flip")) placed.flipped ^= flip->boolean();
        if (const Value* keys = shape.find("motion"); keys && !keys->children().empty()) {
            placed.motion = std::make_shared<Trajectory>(
                [own = read_motion(*keys), between = placed.to_world, outer = placed.motion](double time) {
                    return outer ? own(time) * between * (*outer)(time) : own(time) * between;
                });
            placed.to_world = Matrix();
        }
        if (const Value* steps = shape.find("transform")) placed.to_world = read_transform(*steps) * placed.to_world;
        placed.shape = &shape;
        if (!holds_shapes(shape)) return result.push_back(std::move(placed));
        for (const Value& member : members(shape)) place(member, placed, result);
    }

private:
    std::span<const Value> members(const Value& shape) const {
        if (is_shape_type(shape, "group")) return shape.find("shapes")->children();
        const Value& name = *shape.find("object");
        if (const auto found = objects_.find(name.text()); found != objects_.end()) return {found->second, 1};
        std::vector<std::string> names;
        names.reserve(objects_.size());
        for (const auto& object : objects_) names.emplace_back(object.first);
        std::sort(names.begin(), names.end());
        name.location.fail(unknown_name("object", name.text(), names));
    }

    std::unordered_map<std::string_view, const Value*> objects_;
    std::unordered_map<const Value*, Size> sizes_;  // no shapes while it is being measured
};

}  // namespace

std::vector<PlacedShape> place_shapes(const Value& shapes, const Value& objects) {
    ShapeExpansion expansion(objects);
    for (const Value& object : objects.children()) expansion.measure(object);
    ShapeExpansion::Size size{.shapes = 0};
    for (const Value& shape : shapes.children()) expansion.add(size, shape, 0);

    std::vector<PlacedShape> result;
    uint32_t object = 0;
    for (const Value& shape : shapes.children()) expansion.place(shape, {.object = ++object}, result);
    return result;
}

}  // namespace kaustik
