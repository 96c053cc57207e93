#include "renderer/scene/lights/light_types.h"

namespace kaustik {
namespace {

LightTable::Entry ambient_light() {
    return {{"ambient",
             "The classic constant term, which only 'whitted' and 'raster' have.",
             {required("radiance", types::colour(), "Added to every surface, times its diffuse colour.")}},
            [](const Parameters& light, LightList& list, LoadContext&) { list.ambient += light.colour("radiance"); }};
}

}  // namespace

const LightTable& light_table() {
    static const LightTable table(
        "light", {point_light(), spot_light(), goniometric_light(), projector_light(), directional_light(), sun_light(),
                  environment_light(), daylight(), ambient_light()});
    return table;
}

const Family& light_family() {
    return light_table().family();
}

}  // namespace kaustik
