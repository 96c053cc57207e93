#pragma once

#include "materials/base/errors/errors.h"

namespace kaustik {

/// Prints the warnings that have come in. With `strict`, any of them is thrown as an InputError instead.
void report_warnings(Warnings& warnings, bool strict = false);

}  // namespace kaustik
