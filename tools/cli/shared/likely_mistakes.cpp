#include "tools/cli/shared/likely_mistakes.h"

#include <fmt/format.h>

#include <set>

#include "accel/shapes/meshing/refine.h"
#include "materials/base/parameters/colour_notation.h"
#include "materials/optics/warp.h"
#include "renderer/scene/lights/area_light.h"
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

bool lacks_light(const Job& job) {
    const std::string integrator = job.integrator_name();
    return job.scene->lights.all().empty() && is_black(job.scene->ambient) && integrator != "ao" &&
           integrator != "heatmap";
}

/// The opaque shape that a point is shut into, counted from 1; or 0.
uint32_t shape_around(const Scene& scene, const Vec3& point) {
    constexpr uint32_t rays = 256;
    uint32_t shape = 0;
    for (uint32_t i = 0; i < rays; ++i) {
        Hit hit;
        if (!scene.accelerator->intersect({point, sample_sphere(fibonacci_point(i, rays))}, hit)) return 0;
        const Finish& finish = scene.surfaces.finish(hit.instance, hit.primitive);
        const uint32_t object = scene.surfaces.bindings[hit.instance].object;
        if (finish.material->lobes.transmits || finish.cut_out || (shape != 0 && object != shape)) return 0;
        shape = object;
    }
    return shape;
}

}  // namespace

void warn_of_black_image(const Job& job, Warnings& warnings) {
    const Scene& scene = *job.scene;
    const auto warn = [&](const Location& at, std::string_view reason) {
        warnings.add(at.brief(fmt::format("the image is black all over: {}", reason)));
    };
    const auto shape_at = [&](uint32_t object) {
        return job.description.find("shapes")->children()[object - 1].location;
    };
    const Location& whole = job.description.location;
    if (lacks_light(job)) return warn(whole, "there is no light");
    if (scene.survey.coverage == 0) return warn(whole, "nothing is in view, and there is no sky");
    const Value* integrator = job.description.find("integrator");
    if (const Value* bounces = integrator ? integrator->find("max_bounces") : nullptr;
        bounces && bounces->number() == 0)
        return warn(bounces->location, "with 'max_bounces' 0 only emitters show, and none is in view");
    const uint32_t around_camera = shape_around(scene, scene.camera.position());
    const auto& lights = scene.lights.all();
    const uint32_t around_lamp =
        lights.empty() || lights[0]->distant ? 0 : shape_around(scene, lights[0]->bounds().box.center());
    if (around_camera != 0 && around_camera != around_lamp)
        return warn(shape_at(around_camera), "the camera is inside this opaque shape");
    if (around_lamp != 0 && around_camera != around_lamp && lights[0]->singular)
        return warn(shape_at(around_lamp), "a light is shut inside this opaque shape");
    warn(whole, "no light reaches what is in view; is a lamp hidden, or does it face away?");
}

void warn_of_likely_mistakes(const Job& job, Warnings& warnings) {
    const Scene& scene = *job.scene;
    const auto warn = [&](std::string_view message) { warnings.add(job.description.location.brief(message)); };
    if (lacks_light(job)) warn("there is no light: add one to 'lights', or give a shape an 'emission'");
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
