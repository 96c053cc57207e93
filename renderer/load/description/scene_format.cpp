#include "renderer/load/description/scene_format.h"

#include "accel/world/accelerator.h"
#include "materials/base/image/display.h"
#include "materials/optics/medium.h"
#include "materials/surfaces/material_library.h"
#include "renderer/load/shapes/shape_types.h"
#include "renderer/render/loop/integrator.h"
#include "renderer/scene/lights/light_types.h"

namespace kaustik {
namespace {

const Family& accelerator_family() {
    static const Family family = [] {
        Family accelerators{"accelerator", {}, std::string(accelerator_types()[0].name)};
        for (const AcceleratorType& type : accelerator_types()) {
            accelerators.members.push_back({std::string(type.name), std::string(type.summary)});
            if (type.split)
                accelerators.members.back().parameters.push_back(
                    optional("split", types::one_of({"sah", "middle", "median"}), "sah",
                             "Where a node is divided: by the surface area heuristic, in the middle of its longest "
                             "side, or at the median of its primitives."));
        }
        return accelerators;
    }();
    return family;
}

}  // namespace

const Declaration& scene_declaration() {
    const auto section = [](const Declaration& (*declaration)()) {
        return optional(declaration().name, types::record(declaration), Value::object(), declaration().summary);
    };
    static const Declaration declaration{
        "the scene",
        "A Kaustik scene.",
        {optional("$schema", types::text(), {}, "For editors; the renderer ignores it."),
         optional("version", types::integer(1, scene_format_version), 1, "Of the scene format."),
         optional("include", types::either({types::text(), types::list_of(types::text())}), {},
                  "Scene files whose contents are added to this one's."),
         optional("camera", types::either({types::text(), types::family(camera_family)}), {},
                  "A camera, or the name of one of 'cameras'; by default their first."),
         optional("cameras", types::map_of(types::family(camera_family)), Value::object(), "Cameras by name."),
         section(film_declaration), section(sampler_declaration), section(display_declaration),
         optional("integrator", types::family(integrator_family), Value::object(), "The light transport algorithm."),
         optional("accelerator", types::family(accelerator_family), Value::object(), "What finds the hits of rays."),
         optional("materials", types::map_of(types::family(material_family)), Value::object(), "Materials by name."),
         optional("objects", types::map_of(types::family(shape_family)), Value::object(),
                  "Shapes by name, which appear only where an instance places them."),
         optional("shapes", types::list_of(types::family(shape_family)), Value::list(), "What there is to see."),
         optional("lights", types::list_of(types::family(light_family)), Value::list(), "Lights that are not shapes."),
         optional("fog", types::record(medium_declaration), {}, "A medium in all the space between shapes.")}};
    return declaration;
}

}  // namespace kaustik
