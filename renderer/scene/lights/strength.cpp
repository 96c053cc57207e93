#include "renderer/scene/lights/strength.h"

#include <fmt/format.h>

namespace kaustik {
namespace {

Parameter strength_parameter(std::string unit, const std::string& summary) {
    return optional(std::move(unit), types::number(0), {}, summary + " The colour then gives only the tint.");
}

}  // namespace

std::vector<Parameter> with_power_parameters(std::vector<Parameter> parameters, Parameter other_unit) {
    parameters.push_back(strength_parameter("watts", "All the light that it gives, at 683 lumens a watt."));
    parameters.push_back(strength_parameter("lumens", "All the light that it gives."));
    parameters.push_back(std::move(other_unit));
    return parameters;
}

Parameter candela_parameter() {
    return strength_parameter("candela", "Its intensity at the heart of the beam.");
}

Parameter lux_parameter(std::string surface) {
    return strength_parameter("lux", "What it gives " + std::move(surface) + ".");
}

const Value* find_strength(const Value& object) {
    const Value* found = nullptr;
    for (const char* unit : {"watts", "lumens", "candela", "lux", "nits"})
        if (const Value* strength = object.find(unit)) {
            if (found) strength->location.fail(fmt::format("give '{}' or '{}', not both", found->key, unit));
            found = strength;
        }
    return found;
}

float strength_factor(const Value& strength, double present) {
    if (strength.number() == 0) return 0;
    const double factor = strength.number() / (strength.key == "watts" ? 1 : lumens_per_watt) / present;
    if (!(factor <= types::largest))
        strength.location.fail(
            fmt::format("this light is black, or too dim or small to be scaled to its '{}'", strength.key));
    return float(factor);
}

Rgb rated_colour(const Parameters& light, std::string_view key, double solid_angle) {
    const Rgb colour = light.colour(key);
    const Value* strength = find_strength(light.object());
    if (!strength) return colour;
    return colour * strength_factor(*strength, luminance(colour) * (is_power(*strength) ? solid_angle : 1));
}

}  // namespace kaustik
