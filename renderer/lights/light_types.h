#pragma once

#include <memory>
#include <vector>

#include "materials/parameters/load_context.h"
#include "materials/parameters/parameters.h"
#include "renderer/lights/light.h"

namespace kaustik {

/// What the scene's "lights" add up to.
struct LightList {
    std::vector<std::unique_ptr<Light>> lights;
    Rgb ambient{0};  // the classic constant term, which is no light at all: only `whitted` shows it
};

using LightTable = TypeTable<void, LightList&, LoadContext&>;

const LightTable& light_table();
const Family& light_family();

LightTable::Entry point_light();
LightTable::Entry directional_light();
LightTable::Entry environment_light();

}  // namespace kaustik
