#pragma once

#include <fmt/format.h>
#include <tiny_gltf.h>

#include "renderer/load/models/formats.h"

namespace kaustik {

/// A glTF or GLB file as tinygltf reads it, with its buffers. tinygltf checks next to no index or range, so every one
/// must be checked on use.
class GltfDocument {
public:
    explicit GltfDocument(ModelFile& file);

    template <class T>
    const T& at(const std::vector<T>& items, int index, const char* noun) const {
        if (size_t(index) >= items.size()) fail(fmt::format("there is no {} {}", noun, index));
        return items[index];
    }

    std::string_view buffer_view(int index) const;

    [[noreturn]] void fail(std::string_view message) const { location.fail(message); }
    void warn(std::string_view message) const { context.warnings.add(location.brief(message)); }

    tinygltf::Model gltf;
    Location location;
    LoadContext& context;
};

/// An extension's settings, or an object within them. What is absent or of the wrong kind gives the fallback.
class GltfSettings {
public:
    GltfSettings(const tinygltf::ExtensionMap& extensions, const std::string& name);

    explicit operator bool() const { return object_ != nullptr; }
    GltfSettings operator[](const std::string& key) const { return GltfSettings(find(key)); }

    double number(const std::string& key, double fallback) const;
    /// -1 if absent.
    int index(const std::string& key) const;
    /// One of a list's numbers.
    double item(const std::string& key, int place, double fallback) const;
    Vec3 colour(const std::string& key, double fallback) const;

private:
    explicit GltfSettings(const tinygltf::Value* value) : object_(value && value->IsObject() ? value : nullptr) {}
    const tinygltf::Value* find(const std::string& key) const;

    const tinygltf::Value* object_;
};

/// Undoes a URI's percent-encoding.
std::string uri_to_path(std::string_view uri);

}  // namespace kaustik
