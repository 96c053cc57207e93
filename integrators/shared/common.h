#pragma once

#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// The `make` of a table entry, for a class that is constructed from the same arguments.
template <class Algorithm>
std::unique_ptr<Integrator> construct(const Parameters& parameters, const IntegratorContext& context) {
    return std::make_unique<Algorithm>(parameters, context);
}

/// The upper one of an even number; 0 of none.
float median(std::vector<float> values);

/// Tells the user, by name, what an integrator does with something that it cannot express.
void warn(const IntegratorContext& context, std::string_view integrator, std::string_view message);

/// For every integrator but `whitted` and `raster`.
void warn_of_ambient(const IntegratorContext& context, std::string_view integrator);

}  // namespace kaustik
