#include "integrators/shared/common.h"

#include <fmt/format.h>

#include "materials/base/files/load_context.h"

namespace kaustik {

float median(std::vector<float> values) {
    if (values.empty()) return 0;
    const auto middle = values.begin() + std::ptrdiff_t(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

void warn(const IntegratorContext& context, std::string_view integrator, std::string_view message) {
    context.loading.warnings.add(fmt::format("{}: {}", integrator, message));
}

void warn_of_ambient(const IntegratorContext& context, std::string_view integrator) {
    if (!is_black(context.scene.ambient))
        warn(context, integrator, "the 'ambient' light is left out, since only whitted and raster have that term");
}

}  // namespace kaustik
