#include "renderer/load/foreign/shared/substances.h"

#include <fmt/format.h>

#include "materials/base/files/text.h"
#include "materials/optics/metals.h"

namespace kaustik::foreign {

ComplexIndex metal_index(std::string_view formula, const Location& at) {
    const Metal* metal = find_metal(formula);
    if (!metal) at.fail(fmt::format("unknown metal '{}'; it takes a formula such as Ag, Al, Au or Cu", formula));
    return {paint(metal->n), paint(metal->k)};
}

std::optional<Glass> named_glass(const std::string& name) {
    static const std::map<std::string, Glass> table{{"glass-BK7", {1.5168, 64.17}},   {"glass-BAF10", {1.67, 47.11}},
                                                    {"glass-FK51A", {1.4866, 84.47}}, {"glass-LASF9", {1.8503, 32.17}},
                                                    {"glass-F5", {1.6727, 32.25}},    {"glass-F10", {1.7283, 28.53}},
                                                    {"glass-F11", {1.7847, 25.68}}};
    const auto found = table.find(name);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Coefficients> measured_medium(std::string_view name) {
    static const std::map<std::string, Coefficients> table{
        {"apple", {{0.003, 0.0034, 0.046}, {2.29, 2.39, 1.97}}},
        {"chicken1", {{0.015, 0.077, 0.19}, {0.15, 0.21, 0.38}}},
        {"chicken2", {{0.018, 0.088, 0.2}, {0.19, 0.25, 0.32}}},
        {"cream", {{0.0002, 0.0028, 0.0163}, {7.38, 5.47, 3.15}}},
        {"ketchup", {{0.061, 0.97, 1.45}, {0.18, 0.07, 0.03}}},
        {"marble", {{0.0021, 0.0041, 0.0071}, {2.19, 2.62, 3}}},
        {"potato", {{0.0024, 0.009, 0.12}, {0.68, 0.7, 0.55}}},
        {"skimmilk", {{0.0014, 0.0025, 0.0142}, {0.7, 1.22, 1.9}}},
        {"skin1", {{0.032, 0.17, 0.48}, {0.74, 0.88, 1.01}}},
        {"skin2", {{0.013, 0.07, 0.145}, {1.09, 1.59, 1.79}}},
        {"spectralon", {{0, 0, 0}, {11.6, 20.4, 14.9}}},
        {"wholemilk", {{0.0011, 0.0024, 0.014}, {2.55, 3.21, 3.77}}}};
    const auto found = table.find(lower_case(name));
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

Value medium_keys(const Coefficients& coefficients, double anisotropy) {
    return Value::object({{"absorption", paint(coefficients.absorption)},
                          {"scattering", paint(coefficients.scattering)},
                          {"anisotropy", std::clamp(anisotropy, -0.99, 0.99)}});
}

Value subsurface_like(const Coefficients& coefficients, double anisotropy) {
    Vec3d colour, free_path;
    for (int i = 0; i < 3; ++i) {
        // The isotropic medium that diffuses alike, and van de Hulst's (1974) reflectance of a deep one.
        const double absorption = std::max(coefficients.absorption[i], 0.);
        const double extinction =
            std::max(absorption + std::max(coefficients.scattering[i] * (1 - anisotropy), 0.), 1e-9);
        const double s = std::sqrt(absorption / extinction);
        colour[i] = (1 - s) * (1 - 0.139 * s) / (1 + 1.17 * s);
        free_path[i] = 1 / extinction;
    }
    return typed("subsurface", {{"color", paint(colour)}, {"mean_free_path", paint(free_path)}});
}

}  // namespace kaustik::foreign
