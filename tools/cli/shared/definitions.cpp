#include "tools/cli/shared/definitions.h"

#include <fmt/format.h>

#include "materials/base/parameters/value.h"

namespace kaustik {

Option definition_option(std::vector<std::string>& definitions) {
    return {"-D,--define", &definitions, "NAME=VALUE", "Sets a $name of a Mitsuba scene. Repeatable"};
}

std::vector<std::string> definition_overrides(const std::vector<std::string>& definitions) {
    std::vector<std::string> overrides;
    for (const std::string& definition : definitions) {
        const size_t equals = definition.find('=');
        if (equals == 0 || equals == std::string::npos)
            throw InputError(fmt::format("-D takes NAME=VALUE, not '{}'", definition));
        overrides.push_back(fmt::format("define.{}={}", definition.substr(0, equals),
                                        Value(definition.substr(equals + 1)).to_string()));
    }
    return overrides;
}

}  // namespace kaustik
