#pragma once

#include <span>
#include <string_view>

#include "materials/base/colour/colour.h"

namespace kaustik {

/// A substance with the complex index n + ik.
struct Metal {
    const char *name, *formula;
    Rgb n, k;
};

/// Those that a scene can ask for by name.
std::span<const Metal> named_metals();

/// By its chemical formula, as other renderers' scenes give it; null if it is unknown.
const Metal* find_metal(std::string_view formula);

}  // namespace kaustik
