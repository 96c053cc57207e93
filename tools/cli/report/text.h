#pragma once

#include <string>
#include <string_view>

#include "materials/base/parameters/value.h"

namespace kaustik {

// Users' text, made safe for each kind of report. Bytes that are not UTF-8 become U+FFFD.

/// For content and attribute values, in XML and HTML.
std::string markup_text(std::string_view text);

/// Quoted, and not taken for a formula by a spreadsheet.
std::string csv_text(std::string_view text);

/// Letters, digits, '-' and '_' alone, and not too many.
std::string file_name_text(std::string_view text);

/// JSON that may also stand inside a script element. NaN and infinity become null.
std::string json_text(Value value);

}  // namespace kaustik
