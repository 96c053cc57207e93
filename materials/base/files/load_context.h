#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "materials/base/errors/errors.h"

namespace kaustik {

/// A hash of contents that is the same on every machine and in every release (XXH3).
uint64_t hash_bytes(std::string_view bytes);

/// A whole regular file. Throws InputError, at `named_at`, if it cannot be read.
std::string read_file(const std::string& path, const Location& named_at = {});

/// What loading one scene shares between threads: its warnings, and a record of the files that it was made from.
class LoadContext {
public:
    /// Reads a file that the picture depends on, so that `files_hash` covers it.
    std::string read(const std::string& path, const Location& named_at = {});

    /// Makes `read` answer `path` from memory: for images inside other files.
    void embed(const std::string& path, std::string bytes);

    /// Of the contents of all that was read, whatever the order and wherever the files lie.
    uint64_t files_hash() const;

    /// Of all that was read.
    std::vector<std::string> paths() const;

    Warnings warnings;

private:
    mutable std::mutex mutex_;
    std::map<std::string, uint64_t> hashes_;
    std::map<std::string, std::string> embedded_;
};

}  // namespace kaustik
