#pragma once

#include <map>
#include <memory>
#include <vector>

#include "materials/base/files/load_context.h"
#include "materials/base/parameters/parameters.h"
#include "renderer/scene/lights/light.h"

namespace kaustik {

class Luminaire;

/// What the scene's "lights" add up to.
struct LightList {
    std::vector<std::unique_ptr<Light>> lights;
    Rgb ambient{0};  // the classic constant term, which is no light at all: only `whitted` shows it
    std::map<std::string, std::shared_ptr<const Luminaire>> luminaires;  // by path, for lights to share
};

using LightTable = TypeTable<void, LightList&, LoadContext&>;

const LightTable& light_table();
const Family& light_family();

LightTable::Entry point_light();
LightTable::Entry spot_light();
LightTable::Entry goniometric_light();
LightTable::Entry projector_light();
LightTable::Entry directional_light();
LightTable::Entry sun_light();
LightTable::Entry environment_light();
LightTable::Entry daylight();

}  // namespace kaustik
