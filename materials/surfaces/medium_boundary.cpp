#include <fmt/format.h>

#include "materials/optics/medium.h"
#include "materials/optics/refractor.h"
#include "materials/surfaces/material_types.h"
#include "materials/surfaces/solid.h"

namespace kaustik {
namespace {

std::shared_ptr<Material> make_medium_boundary(const Parameters& parameters, MaterialReader& /*reader*/) {
    for (const char* key : {"emission", "opacity", "normal_map", "bump_map", "back"})
        if (parameters.sets(key)) parameters.fail(key, fmt::format("a medium has no surface to take '{}'", key));
    auto material = make_material({.specular = true, .transmits = true},
                                  [](const TexturePoint& /*point*/, float /*eta*/, Scattering& scattering) {
                                      scattering.set(Refractor{Microfacets(0), 1, Rgb(1), false});
                                  });
    material->invisible = true;
    Interior interior = read_medium(parameters);
    interior.priority = int(parameters.integer("priority"));
    material->interior = interior;
    return material;
}

}  // namespace

MaterialTable::Entry medium_material() {
    std::vector<Parameter> parameters = medium_declaration().parameters;
    parameters.push_back(priority_parameter());
    return {{"medium", "Smoke or mist that fills a closed shape, whose surface is invisible.", parameters},
            make_medium_boundary};
}

}  // namespace kaustik
