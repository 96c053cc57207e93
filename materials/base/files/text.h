#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "materials/base/errors/errors.h"

namespace kaustik {

/// A text file as it was saved, without its byte-order mark, with UTF-16 and UTF-32 turned into UTF-8, and with lone
/// carriage returns turned into line feeds. Other bytes stay as they are: see `as_utf8`.
std::string decode_text(std::string bytes, const std::string& path);

/// The text itself if it is UTF-8, or else the text taken as Windows-1252.
std::string as_utf8(std::string_view text);

/// A whole text file, decoded into UTF-8.
std::shared_ptr<const Source> text_source(std::string bytes, const std::string& path);

/// Changes ASCII letters only, in any locale.
std::string lower_case(std::string_view text);

/// In lower case, and with '?' for each accented Latin letter: macOS stores one as a plain letter and a combining mark,
/// and other systems as a single character.
std::string without_case_or_accents(std::string_view name);

}  // namespace kaustik
