#include "materials/surfaces/solid.h"

#include "materials/optics/medium.h"

namespace kaustik {

Parameter ior_parameter(double fallback) {
    return optional("ior", types::number(0.01, 100), fallback, "Index of refraction, at 587.6 nm.");
}

Parameter priority_parameter() {
    return optional("priority", types::integer(-1000, 1000), 0, "Where solids overlap, the highest fills the space.");
}

std::vector<Parameter> declare_solid(std::vector<Parameter> others) {
    const std::vector<Parameter>& medium = medium_declaration().parameters;
    others.push_back(ior_parameter(1.5));
    others.push_back(optional("abbe", types::number(1, 1e6), {}, "Abbe number: the lower, the more dispersion."));
    others.insert(others.end(), medium.begin(), medium.end());
    others.push_back(priority_parameter());
    return others;
}

Interior read_solid(const Parameters& parameters) {
    Interior interior = read_medium(parameters);
    interior.ior = parameters.number("ior");
    interior.priority = int(parameters.integer("priority"));
    if (parameters.has("abbe")) interior.abbe = parameters.number("abbe");
    if (std::min(interior.ior_at(380), interior.ior_at(730)) <= 0)
        parameters.fail("abbe", "'abbe' is so low that the index is negative for some visible light");
    return interior;
}

}  // namespace kaustik
