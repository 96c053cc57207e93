#pragma once

#include <string>

#include "materials/base/parameters/value.h"

namespace kaustik {

/// Parses JSON as people write it: with comments and trailing commas. Every value knows its place in the source.
/// Throws InputError, also for a repeated key and for nesting beyond the limit.
Value parse_json(const std::shared_ptr<const Source>& source);

/// The same for a file in UTF-8 or UTF-16.
Value read_json(const std::string& path, const Location& named_at = {});

}  // namespace kaustik
