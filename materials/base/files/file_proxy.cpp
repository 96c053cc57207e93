#include "materials/base/files/file_proxy.h"

#include <filesystem>

namespace kaustik {

bool has_input(const std::string& path) {
    std::error_code ignored;
    const bool found = std::filesystem::is_regular_file(path, ignored);
    if (!found && FileProxy::current) FileProxy::current->check_input(path, std::nullopt);
    return found;
}

}  // namespace kaustik
