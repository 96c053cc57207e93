#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

/// -D, which gives the $names of a Mitsuba scene their values.
Option definition_option(std::vector<std::string>& definitions);

/// The same in the form of --set.
std::vector<std::string> definition_overrides(const std::vector<std::string>& definitions);

}  // namespace kaustik
