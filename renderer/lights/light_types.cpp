#include "renderer/lights/light_types.h"

namespace kaustik {

const LightTable& light_table() {
    static const LightTable table("light", {point_light(), directional_light(), environment_light()});
    return table;
}

const Family& light_family() {
    return light_table().family();
}

}  // namespace kaustik
