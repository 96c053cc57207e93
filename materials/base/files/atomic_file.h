#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kaustik {

/// Throws InputError unless `replace_file` could create the path. Leaves nothing behind.
void require_writable(const std::string& path);

/// The same text for all paths that lead to one file, also through links, and before the file exists.
std::string output_identity(const std::string& path);

/// Creates a folder and those above it. A failure shows when a file is written there.
void make_folders(const std::string& path);

/// What an earlier run left at an output's path, if anything. Throws InputError if that cannot be read.
std::optional<std::string> read_output(const std::string& path);

/// Whether an earlier run has left a file there. A device or a pipe does not count.
bool output_exists(const std::string& path);

/// Replaces a file so that a crash or a full disk at any moment leaves either the old contents or the new.
/// A symbolic link is followed, and a stream such as /dev/stdout is appended to. Throws SystemError.
void replace_file(const std::string& path, std::string_view bytes);

}  // namespace kaustik
