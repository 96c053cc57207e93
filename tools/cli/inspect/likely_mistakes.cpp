#include "tools/cli/inspect/likely_mistakes.h"

#include <fmt/format.h>

#include <set>

#include "accel/shapes/meshing/refine.h"
#include "materials/base/parameters/colour_notation.h"
#include "renderer/scene/scene.h"

namespace kaustik {
namespace {

/// Shapes with `flip` are taken to be meant as they are.
void warn_of_inverted_solids(const Job& job, Warnings& warnings) {
    const Surfaces& surfaces = job.scene->surfaces;
    const std::vector<Value>& shapes = job.description.find("shapes")->children();
    std::set<uint32_t> examined, warned;
    for (uint32_t i = 0; i < surfaces.world.instances.size(); ++i) {
        const Instance& instance = surfaces.world.instances[i];
        const Mesh* mesh = surfaces.world.geometry_of(i).mesh.get();
        if (!mesh || instance.flipped || surfaces.finish(i, 0).interior == 0) continue;
        const uint32_t object = surfaces.bindings[i].object;
        if (examined.insert(instance.geometry).second && seems_closed(*mesh) && signed_volume(*mesh) < 0 &&
            warned.insert(object).second)
            warnings.add(shapes[object - 1].location.brief(
                "a mesh with a solid material is inside out; \"flip\": true turns it, unless it is meant as a cavity"));
    }
}

void warn_of_bright_albedos(const Value& value, Warnings& warnings) {
    const bool is_reflectance = value.key == "albedo" || value.key == "base_color" || value.key == "reflectance";
    const bool is_texture = value.is(Value::Kind::object);
    const Value* factor = is_texture ? value.find("multiplier") : &value;
    if (is_reflectance && factor && max_component(read_colour(*factor)) > 1.001f)
        warnings.add(factor->location.brief(fmt::format("{} '{}' {}above 1, which no surface reflects",
                                                        is_texture ? "this 'multiplier' may take the" : "the",
                                                        value.key, is_texture ? "" : "is ")));
    for (const Value& child : value.children()) warn_of_bright_albedos(child, warnings);
}

}  // namespace

void warn_of_likely_mistakes(const Job& job, Warnings& warnings) {
    const Scene& scene = *job.scene;
    const auto warn = [&](std::string_view message) { warnings.add(job.description.location.brief(message)); };
    if (scene.lights.all().empty() && is_black(scene.ambient))
        warn("there is no light: add one to 'lights', or give a shape an 'emission'");
    warn_of_bright_albedos(job.description, warnings);
    if (scene.surfaces.world.instances.empty()) return warn("there are no 'shapes'");
    if (scene.survey.coverage == 0) {
        const Vec3 centre = scene.box.center();
        warn(fmt::format("nothing is in view, or only specks: the shapes lie within {:.3g} of [{:.3g}, {:.3g}, {:.3g}]",
                         scene.box.size().length() / 2, centre.x, centre.y, centre.z));
    }
    warn_of_inverted_solids(job, warnings);
}

}  // namespace kaustik
