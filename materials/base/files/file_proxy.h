#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kaustik {

/// Stands between a process and its files while it works for another, as an MPI rank does. Called from any thread.
class FileProxy {
public:
    virtual ~FileProxy() = default;

    /// Hears of each file that was read, and of each that was looked for in vain.
    virtual void check_input(const std::string& path, std::optional<uint64_t> hash) = 0;

    // These replace the functions of the same names.
    virtual void require_writable(const std::string& path) = 0;
    virtual void make_folders(const std::string& path) = 0;
    virtual std::optional<std::string> read_output(const std::string& path) = 0;
    virtual void replace_file(const std::string& path, std::string_view bytes) = 0;

    static inline FileProxy* current = nullptr;
};

/// Whether a regular file is there to be read.
bool has_input(const std::string& path);

}  // namespace kaustik
