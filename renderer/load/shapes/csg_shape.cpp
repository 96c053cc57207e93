#include <fmt/format.h>

#include "accel/shapes/csg/csg.h"
#include "accel/shapes/csg/mesh_solid.h"
#include "materials/base/errors/limits.h"
#include "renderer/load/models/weld.h"
#include "renderer/load/shapes/shape_types.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {
namespace {

/// Whether each edge is walked as often one way as the other.
bool is_closed(const Mesh& mesh) {
    std::vector<std::pair<uint32_t, uint32_t>> forward, backward;
    for (const Triangle& triangle : welded_triangles(mesh))
        for (int i = 0; i < 3; ++i) {
            const uint32_t a = triangle[i], b = triangle[(i + 1) % 3];
            if (a != b) (a < b ? forward : backward).push_back(std::minmax(a, b));
        }
    std::sort(forward.begin(), forward.end());
    std::sort(backward.begin(), backward.end());
    return forward == backward;
}

class CsgReader {
public:
    explicit CsgReader(ModelLibrary& models) : models_(models) {}

    /// What the shapes around a member give it.
    struct Inherited {
        Matrix to_whole;
        const Value *material = nullptr, *emission = nullptr;

        Inherited with_finish_of(const Value& shape) const {
            const Value *own_material = shape.find("material"), *own_emission = shape.find("emission");
            return {to_whole, own_material ? own_material : material, own_emission ? own_emission : emission};
        }
    };

    CsgRecipe combination(const Parameters& csg, const Inherited& inherited) {
        CsgRecipe recipe{csg.choice<CsgOperation>("operation")};
        for (const Value& shape : csg["shapes"].children()) recipe.children.push_back(member(shape, inherited));
        return recipe;
    }

    ShapePart whole;

private:
    CsgRecipe member(const Value& written, const Inherited& around) {
        const Parameters shape = shape_table().read(written);
        const std::string& type = written.find("type")->text();
        if (type == "group" || type == "instance")
            written.location.fail(fmt::format("'csg' cannot hold a '{}'; write the shapes in a 'csg' union", type));
        for (const char* key : {"motion", "watts", "lumens", "nits", "flip"})
            if (shape.sets(key))
                shape.fail(key, fmt::format("'{}' can be given to a whole 'csg', but not to a member", key));
        if (++count_ > limits::csg_shapes)
            written.location.fail(fmt::format("a 'csg' holds more than the limit of {} shapes", limits::csg_shapes));

        Inherited inherited = around.with_finish_of(written);
        inherited.to_whole = read_transform(shape["transform"]) * around.to_whole;
        if (type == "csg") return combination(shape, inherited);
        CsgRecipe pieces;
        for (const ShapePart& part : make_shape(written, models_))
            if (part.analytic || !part.mesh->triangles.empty())
                pieces.children.push_back(solid(written, part, inherited));
        if (pieces.children.empty()) written.location.fail("this member of a 'csg' has no faces");
        return pieces;
    }

    CsgRecipe solid(const Value& written, const ShapePart& part, const Inherited& inherited) {
        CsgRecipe leaf{.to_whole = part.to_shape * inherited.to_whole, .first_slot = uint32_t(whole.materials.size())};
        const Value* caps = written.find("caps");
        if (part.mesh && is_closed(*part.mesh))
            leaf.solid = std::make_shared<MeshSolid>(*part.mesh);
        else if (!caps || caps->boolean())
            leaf.solid = std::dynamic_pointer_cast<const Solid>(part.analytic);
        if (!leaf.solid)
            written.location.fail(
                fmt::format("'csg' combines closed shapes, and this '{}' is open", written.find("type")->text()));
        for (size_t slot = 0; slot < std::max<size_t>(part.materials.size(), 1); ++slot) {
            const bool from_file = !inherited.material && slot < part.materials.size() && part.materials[slot] &&
                                   !part.materials[slot]->is(Value::Kind::null);
            whole.materials.push_back(from_file ? part.materials[slot] : inherited.material);
            whole.emissions.push_back(inherited.emission);
        }
        return leaf;
    }

    ModelLibrary& models_;
    int count_ = 0;
};

ShapeParts make_csg(const Parameters& shape, ModelLibrary& models) {
    CsgReader reader(models);
    const auto csg =
        std::make_shared<Csg>(reader.combination(shape, CsgReader::Inherited().with_finish_of(shape.object())));
    if (csg->extent() == Csg::Extent::without_end)
        shape.fail("shapes", "a 'csg' must have an end; intersect its planes with a box");
    if (csg->extent() == Csg::Extent::nothing) {
        models.context().warnings.add(
            shape.location("operation").brief("this 'operation' leaves nothing of the shapes"));
        return {};
    }
    reader.whole.analytic = csg;
    return {reader.whole};
}

}  // namespace

ShapeTable::Entry csg_shape() {
    return {{"csg",
             "Closed shapes combined into one solid. Its material and emission go to the members that have none.",
             {required("operation", types::one_of({"union", "intersection", "difference"}),
                       "A difference takes all the others from the first."),
              required("shapes", types::list_of(types::family(shape_family), 1), "Its members.")}},
            make_csg};
}

}  // namespace kaustik
