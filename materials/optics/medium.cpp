#include "materials/optics/medium.h"

namespace kaustik {

const Declaration& medium_declaration() {
    static const Declaration declaration{
        "medium",
        "A homogeneous medium.",
        {optional("absorption", types::colour(), 0, "Absorption coefficient, per unit length."),
         optional("scattering", types::colour(), 0, "Scattering coefficient, per unit length."),
         optional("anisotropy", types::number(-0.99, 0.99), 0,
                  "Mean cosine of scattering (Henyey–Greenstein's g); above 0 is forwards.")}};
    return declaration;
}

Interior read_medium(const Parameters& parameters) {
    return {.absorption = parameters.colour("absorption"),
            .scattering = parameters.colour("scattering"),
            .anisotropy = parameters.number("anisotropy")};
}

}  // namespace kaustik
