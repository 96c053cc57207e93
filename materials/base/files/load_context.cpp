#include "materials/base/files/load_context.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <numeric>
#include <optional>
#include <set>

#include "accel/math/random.h"
#include "materials/base/files/file_proxy.h"

namespace kaustik {

uint64_t hash_bytes(std::string_view bytes) {
    return XXH3_64bits(bytes.data(), bytes.size());
}

std::string read_file(const std::string& path, const Location& named_at) {
    const auto fail = [&](const std::string& reason) {
        if (FileProxy::current) FileProxy::current->check_input(path, std::nullopt);
        if (!named_at.source) throw InputError(fmt::format("{}: cannot read: {}", path, reason));
        named_at.fail(fmt::format("cannot read '{}': {}", path, reason));
    };
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (error) fail(error.message());
    if (!std::filesystem::is_regular_file(status)) fail("it is not a regular file");
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file) fail(std::generic_category().message(errno));
    std::string bytes(std::filesystem::file_size(path), '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (std::ferror(file.get())) fail(std::generic_category().message(errno));
    if (FileProxy::current) FileProxy::current->check_input(path, hash_bytes(bytes));
    return bytes;
}

std::string LoadContext::read(const std::string& path, const Location& named_at) {
    std::optional<std::string> bytes;
    {
        const std::scoped_lock lock(mutex_);
        if (const auto found = embedded_.find(path); found != embedded_.end()) bytes = found->second;
    }
    if (!bytes) bytes = read_file(path, named_at);
    const uint64_t hash = hash_bytes(*bytes);
    const std::scoped_lock lock(mutex_);
    hashes_[path] = hash;
    return std::move(*bytes);
}

void LoadContext::embed(const std::string& path, std::string bytes) {
    const std::scoped_lock lock(mutex_);
    embedded_[path] = std::move(bytes);
}

std::vector<std::string> LoadContext::paths() const {
    const std::scoped_lock lock(mutex_);
    std::vector<std::string> result;
    result.reserve(hashes_.size());
    for (const auto& entry : hashes_) result.push_back(entry.first);
    return result;
}

uint64_t LoadContext::files_hash() const {
    const std::scoped_lock lock(mutex_);
    // The name counts too, or two files could swap contents unnoticed. A file that is reached by two paths counts once.
    std::set<uint64_t> files;
    for (const auto& [path, hash] : hashes_)
        files.insert(hash_combine(hash_bytes(std::filesystem::path(path).filename().string()), hash));
    return std::accumulate(files.begin(), files.end(), uint64_t{0});
}

}  // namespace kaustik
