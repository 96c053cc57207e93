#include "materials/base/parameters/validate.h"
#include "renderer/load/foreign/readers.h"
#include "renderer/load/foreign/tungsten/reader.h"

namespace kaustik::tungsten {
namespace {

/// What the objects under a key are called.
std::string family_of(const std::string& key) {
    static const std::map<std::string, std::string> families{
        {"bsdfs", "bsdf"},        {"base", "bsdf"},          {"substrate", "bsdf"},
        {"bsdf0", "bsdf"},        {"bsdf1", "bsdf"},         {"primitives", "primitive"},
        {"masters", "master"},    {"instances", "instance"}, {"media", "medium"},
        {"int_medium", "medium"}, {"ext_medium", "medium"},  {"albedo", "texture"},
        {"emission", "texture"},  {"power", "texture"},      {"roughness", "texture"},
        {"alpha", "texture"},     {"bump", "texture"},       {"ratio", "texture"}};
    const auto found = families.find(key);
    return found == families.end() ? key : found->second;
}

const Node& as_node(const Value& object, const std::string& key, Reader& reader);

void add_settings(const Value& value, const std::string& key, Node& owner, Reader& reader) {
    const auto is_number = [](const Value& item) {
        return item.is(Value::Kind::number) || item.is(Value::Kind::boolean);
    };
    const std::vector<Value>& items = value.children();
    Setting setting{key, "", value.location};
    if (value.is(Value::Kind::object)) {
        setting.node = &as_node(value, key, reader);
    } else if (value.is(Value::Kind::text)) {
        setting.texts = {value.text()};
    } else if (is_number(value)) {
        setting.numbers = {std::clamp(value.number(), -types::largest, types::largest)};
    } else if (!items.empty() && std::all_of(items.begin(), items.end(), is_number)) {
        for (const Value& item : items)
            setting.numbers.push_back(std::clamp(item.number(), -types::largest, types::largest));
    } else {
        for (const Value& item : items) add_settings(item, key, owner, reader);
        return;
    }
    owner.settings.push_back(std::move(setting));
}

const Node& as_node(const Value& object, const std::string& key, Reader& reader) {
    Node& node = reader.new_node({family_of(key), "", "", object.location});
    for (const Value& member : object.children()) add_settings(member, member.key, node, reader);
    node.type = node.text("type", "");
    node.id = node.text("name", "");
    return node;
}

void read_film(const Node& camera, Reader& reader) {
    const Setting* resolution = camera.find("resolution");
    const std::vector<double> size = resolution ? resolution->numbers : std::vector<double>{1000, 563};
    if (size.empty() || size.size() > 2) resolution->fail("a width and a height");
    Value film = Value::object({{"width", size[0]}, {"height", size.back()}});
    static const std::map<std::string, const char*> filters{
        {"box", "box"},           {"tent", "tent"}, {"mitchell_netravali", "mitchell"},
        {"gaussian", "gaussian"}, {"dirac", "box"}, {"catmull_rom", "mitchell"},
        {"lanczos", "lanczos"}};
    const std::string filter = camera.text("reconstruction_filter", "tent");
    const auto found = filters.find(filter);
    film.set("filter", found != filters.end() ? found->second : "tent");
    if (filter == "dirac") film.set("filter_radius", 1e-3);
    if (found == filters.end() || filter == "catmull_rom" || filter == "lanczos")
        reader.approximate(camera, "its filter '" + filter + "' is replaced by a similar one");
    reader.set_section("film", std::move(film), camera);

    const std::string curve = camera.text("tonemap", "gamma");
    reader.set_section(
        "display", Value::object({{"tonemap", curve == "filmic" || curve == "reinhard" ? curve : "clamp"}}), camera);
}

void read_camera(const Node& camera, Reader& reader) {
    read_film(camera, reader);
    // Older files have the keys of the transform in the camera itself.
    const Matrix to_world = camera.find("transform")
                                ? read_transform(camera)
                                : looking(camera.vector("position", {0, 0, 2}), camera.vector("look_at", {0, 0, -1}),
                                          camera.vector("up", {0, 1, 0}), camera.location);
    const bool panoramic = camera.type == "equirectangular";
    Value keys =
        camera_keys(panoramic ? "panoramic" : "perspective", to_world, panoramic ? Vec3d(-1, 0, 0) : Vec3d(0, 0, 1),
                    panoramic ? Vec3d(0, 0, 1) : Vec3d(-1, 0, 0));
    if (!panoramic) {
        keys.set("fov", camera.number("fov", 60));
        keys.set("fov_axis", "horizontal");
    }
    if (camera.type == "thinlens") {
        keys.set("aperture_radius", camera.number("aperture_size", 0.001));
        keys.set("focus_distance", camera.number("focus_distance", 1));
        camera.ignore_if("cateye", 0);
        if (const Node* aperture = camera.child("aperture"); aperture && aperture->type != "disk")
            reader.leave_out(*aperture, "it is round");
    } else if (!panoramic && camera.type != "pinhole") {
        reader.leave_out(camera, "a pinhole stands in");
    }
    reader.set_section("camera", std::move(keys), camera);
    reader.camera_medium = read_medium(camera, "medium", reader);
    reader.report_unread(camera);
}

void read_integrator(const Node& integrator, Reader& reader) {
    static const std::map<std::string, const char*> ours{{"path_tracer", "path"},
                                                         {"light_tracer", "light"},
                                                         {"bidirectional_path_tracer", "bdpt"},
                                                         {"photon_map", "photon"},
                                                         {"progressive_photon_map", "sppm"}};
    const auto found = ours.find(integrator.type);
    const char* name = found != ours.end() ? found->second : integrator.type.ends_with("mlt") ? "bdpt" : "path";
    if (found == ours.end()) reader.leave_out(integrator, std::string(name) + " stands in");
    if (integrator.number("min_bounces", 0) > 0)
        reader.approximate(integrator, "'min_bounces' is not read, so short paths count too");
    reader.counts_crossings = true;
    reader.two_sided = integrator.flag("enable_two_sided_shading", true);
    // Tungsten counts the edges of a path, which are one more than its bounces. Its other settings trade noise for
    // time.
    reader.set_section("integrator",
                       typed(name, {{"max_bounces", std::clamp(integrator.number("max_bounces", 64) - 1, 0., 1e9)}}),
                       integrator);
}

}  // namespace

const Node& Reader::resolve(const Setting& setting, const char* family) const {
    return setting.node
               ? *setting.node
               : *defined(family == std::string_view("bsdf") ? bsdfs : media, family, setting.text(), setting.location);
}

}  // namespace kaustik::tungsten

namespace kaustik {

bool is_tungsten_scene(const Value& json) {
    return json.find("primitives") || json.find("bsdfs");
}

Value read_tungsten_scene(const Value& json, LoadContext& context) {
    using foreign::Node;
    tungsten::Reader reader(json.location.source->name, context);
    const std::string tag = "scene";
    const Node& scene = tungsten::as_node(json, tag, reader);
    for (const Node* bsdf : scene.children("bsdf")) reader.bsdfs.try_emplace(bsdf->id, bsdf);
    for (const Node* medium : scene.children("medium")) reader.media.try_emplace(medium->id, medium);
    const auto section = [&](const char* family, const char* fallback) -> const Node& {
        const Node* given = scene.child(family);
        return given ? *given : reader.new_node({family, fallback, "", json.location});
    };
    tungsten::read_integrator(section("integrator", "path_tracer"), reader);
    tungsten::read_camera(section("camera", "pinhole"), reader);
    const Node* renderer = &section("renderer", "");
    reader.set_section("sampler", Value::object({{"spp", renderer->number("spp", 32)}}), *renderer);
    for (const Node* primitive : scene.children("primitive")) read_primitive(*primitive, "", reader);
    reader.report_unread(scene);
    return reader.finish(json.location);
}

}  // namespace kaustik
