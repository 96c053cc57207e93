#pragma once

#include <string>
#include <string_view>

namespace kaustik {

/// Throws InputError unless `replace_file` could create the path. Leaves nothing behind.
void require_writable(const std::string& path);

/// Replaces a file so that a crash or a full disk at any moment leaves either the old contents or the new.
/// Throws SystemError.
void replace_file(const std::string& path, std::string_view bytes);

}  // namespace kaustik
