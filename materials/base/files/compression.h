#pragma once

#include "materials/base/errors/errors.h"

namespace kaustik {

/// Unpacks the zlib or gzip stream at the start of `packed`, and removes it from there. Throws InputError at `file`.
std::string unpack(std::string_view& packed, const Location& file);

/// The extension in lower case, with its dot, under any ".gz".
std::string format_extension(const std::string& path);

/// The contents of a gzip file; any other bytes stay as they are.
std::string without_gzip(std::string bytes, const Location& file);

}  // namespace kaustik
