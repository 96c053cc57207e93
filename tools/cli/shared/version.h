#pragma once

#include <string>

namespace kaustik {

/// "kaustik 0.1.0".
std::string release_name();

/// The release, the instruction set in use, and the compiler and libraries that it was built with.
std::string version_text();

}  // namespace kaustik
