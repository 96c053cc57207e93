#pragma once

#include <string_view>

namespace kaustik {

/// The text of a file in assets/, which the build puts into the program.
std::string_view report_asset(std::string_view name);

}  // namespace kaustik
