#include "renderer/load/models/gltf/document.h"

#include <charconv>
#include <cstring>
#include <deque>
#include <set>

#include "materials/base/files/text.h"
#include "materials/base/parameters/json.h"
#include "renderer/load/models/find_file.h"

namespace kaustik {
namespace {

const std::vector<Value>& items_of(const Value& object, std::string_view key) {
    static const Value none;
    const Value* member = object.find(key);
    return (member ? *member : none).children();
}

std::string_view json_chunk_of_glb(const std::string& bytes, const Location& file) {
    uint32_t header[5] = {};  // magic, version, the file's length; the first chunk's length and type
    std::memcpy(header, bytes.data(), std::min(bytes.size(), sizeof(header)));
    if (bytes.size() < std::max<size_t>(header[2], sizeof(header) + header[3]))
        file.fail(fmt::format("is cut short: it has only {} bytes", bytes.size()));
    if (header[1] != 2) file.fail(fmt::format("is GLB version {}, and only 2 is supported", header[1]));
    return std::string_view(bytes).substr(sizeof(header), header[3]);
}

void check_version_and_extensions(const Value& json, const Location& file, Warnings& warnings) {
    static const std::set<std::string> supported{"EXT_mesh_gpu_instancing",  "EXT_texture_webp",
                                                 "KHR_lights_punctual",      "KHR_materials_clearcoat",
                                                 "KHR_materials_dispersion", "KHR_materials_emissive_strength",
                                                 "KHR_materials_ior",        "KHR_materials_pbrSpecularGlossiness",
                                                 "KHR_materials_specular",   "KHR_materials_transmission",
                                                 "KHR_materials_unlit",      "KHR_materials_volume",
                                                 "KHR_mesh_quantization",    "KHR_texture_transform"};
    const Value* version = json.find("asset") ? json.find("asset")->find("version") : nullptr;
    if (!version || !version->is(Value::Kind::text) || !version->text().starts_with("2."))
        file.fail("is not glTF 2.0: its 'asset' has no such 'version'");
    const auto is_unknown = [](const Value& name) {
        return name.is(Value::Kind::text) && !supported.contains(name.text());
    };
    for (const Value& name : items_of(json, "extensionsRequired"))
        if (is_unknown(name))
            file.fail(fmt::format("needs the extension {}, which is not supported; export without it", name.text()));
    for (const Value& name : items_of(json, "extensionsUsed"))
        if (is_unknown(name))
            warnings.add(file.brief(fmt::format("the extension {} is not supported, and is ignored", name.text())));
}

using ExternalBuffers = std::deque<std::vector<unsigned char>>;

ExternalBuffers read_external_buffers(const Value& json, const Location& file, LoadContext& context) {
    ExternalBuffers buffers;
    FileFinder finder;
    for (const Value& buffer : items_of(json, "buffers")) {
        const Value *uri = buffer.find("uri"), *length = buffer.find("byteLength");
        if (!uri || !uri->is(Value::Kind::text) || uri->text().empty() || uri->text().starts_with("data:")) continue;
        const auto path = finder.find(uri_to_path(uri->text()), file.source->name);
        if (!path) file.fail(fmt::format("cannot find its buffer '{}'", uri->text()));
        const std::string bytes = context.read(*path, file);
        const double wanted = length && length->is(Value::Kind::number) ? std::max(length->number(), 0.) : 0;
        if (wanted > double(bytes.size()))
            file.fail(fmt::format("its buffer '{}' is cut short: {} of {} bytes", uri->text(), bytes.size(), wanted));
        buffers.emplace_back(bytes.begin(), bytes.begin() + ptrdiff_t(wanted));
    }
    return buffers;
}

/// Only tinygltf 2.8.8 and later have this callback.
template <class Callbacks>
void answer_sizes(Callbacks& files) {
    if constexpr (requires { files.GetFileSizeInBytes; })
        files.GetFileSizeInBytes = [](size_t* size, std::string*, const std::string&, void* queue) {
            *size = static_cast<ExternalBuffers*>(queue)->front().size();
            return true;
        };
}

/// tinygltf asks for the external buffers in order, and then for images, which it can do without: they are read when
/// a material needs them.
tinygltf::FsCallbacks serve(ExternalBuffers& buffers) {
    tinygltf::FsCallbacks files{};
    files.user_data = &buffers;
    files.FileExists = [](const std::string&, void* queue) { return !static_cast<ExternalBuffers*>(queue)->empty(); };
    files.ExpandFilePath = [](const std::string& path, void*) { return path; };
    files.ReadWholeFile = [](std::vector<unsigned char>* out, std::string*, const std::string&, void* queue) {
        *out = std::move(static_cast<ExternalBuffers*>(queue)->front());
        static_cast<ExternalBuffers*>(queue)->pop_front();
        return true;
    };
    // Never called, but tinygltf 2.9 refuses a null one.
    files.WriteWholeFile = [](std::string*, const std::string&, const std::vector<unsigned char>&, void*) {
        return false;
    };
    answer_sizes(files);
    return files;
}

/// Keeps the bytes of a data URI undecoded. Those of a buffer view come with an unchecked range, and are left.
bool keep_image_bytes(tinygltf::Image* image, int, std::string*, std::string*, int, int, const unsigned char* bytes,
                      int size, void*) {
    if (image->bufferView == -1) image->image.assign(bytes, bytes + size);
    return true;
}

}  // namespace

GltfDocument::GltfDocument(ModelFile& file) : location(file.location()), context(file.context) {
    std::string& bytes = file.bytes;
    const bool is_binary = bytes.starts_with("glTF");
    if (!is_binary) bytes = as_utf8(decode_text(std::move(bytes), file.path));
    if (bytes.size() > UINT32_MAX) fail("is over glTF's limit of 4 GiB");

    // Reading the JSON first gives syntax errors a line, and bounds the nesting for tinygltf, which recurses.
    const std::string_view text = is_binary ? json_chunk_of_glb(bytes, location) : bytes;
    const Value json =
        parse_json(std::make_shared<Source>(Source{file.path, std::string(text.substr(0, text.find('\0')))}));
    check_version_and_extensions(json, location, context.warnings);
    ExternalBuffers buffers = read_external_buffers(json, location, context);

    tinygltf::TinyGLTF loader;
    loader.SetFsCallbacks(serve(buffers));
    loader.SetImageLoader(keep_image_bytes, nullptr);
    std::string error, warning;
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    bool loaded = false;
    try {
        loaded = is_binary ? loader.LoadBinaryFromMemory(&gltf, &error, &warning, data, bytes.size(), "")
                           : loader.LoadASCIIFromString(&gltf, &error, &warning, bytes.data(), bytes.size(), "");
    } catch (const std::out_of_range&) {
        error = "a buffer is empty";
    }
    constexpr size_t longest_shown = 200;  // it may quote a whole data URI
    if (!loaded) fail("is not valid glTF: " + error.substr(0, std::min(error.find('\n'), longest_shown)));
}

std::string_view GltfDocument::buffer_view(int index) const {
    const tinygltf::BufferView& view = at(gltf.bufferViews, index, "buffer view");
    const std::vector<unsigned char>& data = at(gltf.buffers, view.buffer, "buffer").data;
    if (view.byteOffset > data.size() || view.byteLength > data.size() - view.byteOffset)
        fail(fmt::format("buffer view {} runs past the end of its buffer", index));
    return {reinterpret_cast<const char*>(data.data()) + view.byteOffset, view.byteLength};
}

GltfSettings::GltfSettings(const tinygltf::ExtensionMap& extensions, const std::string& name)
    : GltfSettings(extensions.contains(name) ? &extensions.at(name) : nullptr) {}

const tinygltf::Value* GltfSettings::find(const std::string& key) const {
    return object_ && object_->Has(key) ? &object_->Get(key) : nullptr;
}

double GltfSettings::number(const std::string& key, double fallback) const {
    const tinygltf::Value* value = find(key);
    return value && value->IsNumber() ? value->GetNumberAsDouble() : fallback;
}

int GltfSettings::index(const std::string& key) const {
    return int(std::clamp<double>(number(key, -1), -1, INT32_MAX));
}

double GltfSettings::item(const std::string& key, int place, double fallback) const {
    const tinygltf::Value* list = find(key);
    return list && size_t(place) < list->ArrayLen() ? list->Get(place).GetNumberAsDouble() : fallback;
}

Vec3 GltfSettings::colour(const std::string& key, double fallback) const {
    return Vec3(Vec3d(item(key, 0, fallback), item(key, 1, fallback), item(key, 2, fallback)));
}

std::string uri_to_path(std::string_view uri) {
    std::string path;
    for (size_t i = 0; i < uri.size(); ++i) {
        uint8_t code = 0;
        const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                               std::from_chars(&uri[i + 1], &uri[i + 1] + 2, code, 16).ptr == &uri[i + 1] + 2;
        path += is_escape ? char(code) : uri[i];
        i += is_escape ? 2 : 0;
    }
    return path;
}

}  // namespace kaustik
