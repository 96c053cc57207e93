#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace kaustik::test {

/// A fresh folder that is removed with the object.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }
    const std::filesystem::path& path() const { return path_; }

    /// Writes a file, with the folders above it, and returns its path.
    std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;
    std::string read(const std::filesystem::path& name) const;

private:
    std::filesystem::path path_;
};

std::filesystem::path source_folder();

/// The built `kaustik` command, for the few tests that need a process of their own.
std::filesystem::path kaustik_program();

}  // namespace kaustik::test
