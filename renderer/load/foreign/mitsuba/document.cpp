#include <fmt/format.h>
#include <pugixml.hpp>

#include "accel/math/frame.h"
#include "materials/base/errors/limits.h"
#include "materials/base/files/text.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/foreign/mitsuba/reader.h"
#include "renderer/load/models/statements.h"

namespace kaustik::mitsuba {
namespace {

std::string snake_case(std::string_view name) {
    const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
    std::string result;
    for (size_t i = 0; i < name.size(); ++i) {
        if (i > 0 && is_upper(name[i]) && !is_upper(name[i - 1]) && name[i - 1] != '_') result += '_';
        result += name[i];
    }
    return lower_case(result);
}

std::vector<double> numbers_in(std::string text, const Location& at) {
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == ',' || c == ':' || c == ';'; }, ' ');
    std::vector<double> numbers;
    for (std::string_view rest = trimmed(text); !rest.empty();) numbers.push_back(parse_real(take_word(rest), at));
    return numbers;
}

bool is_plugin_tag(std::string_view tag) {
    static const std::set<std::string_view> tags{"bsdf",       "emitter", "film",    "integrator", "medium",
                                                 "phase",      "rfilter", "sampler", "sensor",     "shape",
                                                 "subsurface", "texture", "volume"};
    return tags.contains(tag);
}

class DocumentReader {
public:
    DocumentReader(const Value& definitions, Reader& reader) : reader_(reader) {
        for (const Value& definition : definitions.children()) {
            variables_[definition.key] = definition.is(Value::Kind::text) ? definition.text() : definition.to_string();
            unused_definitions_[definition.key] = definition.location;
        }
    }

    const Node& read(const std::string& path) {
        Node& scene = reader_.new_node({.family = "scene"});
        read_file_into(scene, reader_.read_included(path, 0, {}), 0);
        for (const Reference& reference : references_)
            reference.owner->settings[reference.index].node = &named(reference.id, reference.location);
        for (const auto& [name, location] : unused_definitions_)
            location.fail(fmt::format("{} has no ${}", path, name));
        return scene;
    }

private:
    struct Element {
        pugi::xml_node xml;
        Location location;
        bool is_legacy;
    };

    struct Reference {
        Node* owner;
        size_t index;
        std::string id;
        Location location;
    };

    void read_file_into(Node& parent, const std::shared_ptr<const Source>& source, size_t depth) {
        pugi::xml_document document;
        const pugi::xml_parse_result parsed =
            document.load_buffer(source->text.data(), source->text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
        if (!parsed)
            Location{source, size_t(parsed.offset)}.fail(
                fmt::format("this is not well-formed XML: {}", lower_case(parsed.description())));
        const pugi::xml_node xml = document.document_element();
        const Element root{xml,
                           {source, size_t(xml.offset_debug())},
                           xml.attribute("version").as_double(reader_.is_legacy ? 0 : 3) < 2};
        const bool is_scene = xml.name() == std::string_view("scene");
        if (files_open_ == 0) {
            if (!is_scene)
                root.location.fail(fmt::format("a Mitsuba scene starts with <scene>, not <{}>", printable(xml.name())));
            parent.location = root.location;
            reader_.is_legacy = root.is_legacy;
        }
        ++files_open_;
        is_scene ? read_children(parent, root, depth) : read_element(parent, root, depth);
        --files_open_;
    }

    static std::vector<Element> children_of(const Element& element) {
        std::vector<Element> children;
        for (const pugi::xml_node child : element.xml.children())
            if (child.type() == pugi::node_element)
                children.push_back({child, {element.location.source, size_t(child.offset_debug())}, element.is_legacy});
        return children;
    }

    void read_children(Node& parent, const Element& element, size_t depth) {
        if (depth > limits::nesting)
            element.location.fail(fmt::format("elements nest deeper than the limit of {}", limits::nesting));
        for (const Element& child : children_of(element)) read_element(parent, child, depth + 1);
    }

    void read_element(Node& parent, const Element& element, size_t depth) {
        const std::string tag = lower_case(element.xml.name());
        if (tag == "default") {
            variables_.try_emplace(required(element, "name"), required(element, "value"));
        } else if (tag == "path") {
            const std::filesystem::path own_folder = std::filesystem::path(element.location.source->name).parent_path();
            reader_.folders.push_back(own_folder / required(element, "value"));
        } else if (tag == "include") {
            const std::string name = required(element, "filename");
            reader_.folders.push_back(std::filesystem::path(element.location.source->name).parent_path());
            const std::string path = reader_.find_file(name);
            reader_.folders.pop_back();
            read_file_into(parent, reader_.read_included(path, files_open_, element.location), depth);
        } else if (tag == "alias") {
            ids_[required(element, "as")] = &named(required(element, "id"), element.location);
        } else {
            Setting setting{attribute(element, "name").value_or(""), tag, element.location};
            if (element.is_legacy) setting.name = snake_case(setting.name);
            if (tag == "ref")
                references_.push_back({&parent, parent.settings.size(), required(element, "id"), element.location});
            else if (is_plugin_tag(tag) || (tag == "spectrum" && element.xml.attribute("type")))
                setting.node = &read_plugin(element, depth);
            else
                read_value(element, setting);
            parent.settings.push_back(std::move(setting));
        }
    }

    const Node& read_plugin(const Element& element, size_t depth) {
        Node& node = reader_.new_node({lower_case(element.xml.name()), required(element, "type"),
                                       attribute(element, "id").value_or(""), element.location});
        if (!node.id.empty() && !ids_.try_emplace(node.id, &node).second)
            element.location.fail(fmt::format("the id '{}' is used twice", node.id));
        read_children(node, element, depth);
        return node;
    }

    void read_value(const Element& element, Setting& setting) {
        const std::string& tag = setting.kind;
        if (tag == "string") {
            setting.texts = {required(element, "value")};
        } else if (tag == "boolean") {
            const std::string word = lower_case(required(element, "value"));
            if (word != "true" && word != "false") setting.fail("true or false");
            setting.numbers = {word == "true" ? 1. : 0.};
        } else if (tag == "float" || tag == "integer") {
            setting.numbers = {parse_real(trimmed(required(element, "value")), element.location)};
        } else if (tag == "point" || tag == "vector") {
            const Vec3d v = coordinates(element, 0);
            setting.numbers = {v.x, v.y, v.z};
        } else if (tag == "rgb" || tag == "srgb" || tag == "spectrum") {
            read_colour_value(element, setting);
        } else if (tag == "blackbody") {
            const std::string kelvin = required(element, "temperature");
            setting.numbers = {parse_real(trimmed(kelvin.substr(0, kelvin.find_first_of("Kk"))), element.location),
                               number(element, "scale", 1)};
        } else if (tag == "transform" || tag == "animation") {
            const std::vector<Element> keys = tag == "animation" ? children_of(element) : std::vector{element};
            if (keys.size() > 1)
                reader_.warn(element.location, "an <animation> is approximated: only its first transform is used");
            const Matrix matrix = keys.empty() ? Matrix() : transform(keys[0]);
            for (int i = 0; i < 16; ++i) setting.numbers.push_back(matrix[i / 4][i % 4]);
        } else {
            element.location.fail(fmt::format("unknown element <{}>", printable(tag)));
        }
    }

    void read_colour_value(const Element& element, Setting& setting) {
        if (const std::optional<std::string> file = attribute(element, "filename")) {
            setting.kind = "spectrum file";
            setting.texts = {*file};
        } else if (const std::string value(trimmed(required(element, "value"))); value.starts_with('#')) {
            const bool is_hex =
                value.size() == 7 && value.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string::npos;
            if (!is_hex) setting.fail("three numbers, or #rrggbb");
            for (const size_t first : {1, 3, 5})
                setting.numbers.push_back(std::stoi(value.substr(first, 2), nullptr, 16) / 255.);
        } else {
            setting.numbers = numbers_in(value, element.location);
            if (value.find(':') != std::string::npos) setting.kind = "spectrum table";
        }
    }

    Matrix transform(const Element& element) {
        Matrix matrix;
        for (const Element& step : children_of(element)) matrix *= transform_step(step);
        return matrix;
    }

    Matrix transform_step(const Element& step) {
        const std::string tag = lower_case(step.xml.name());
        if (tag == "translate") return translation(coordinates(step, 0));
        if (tag == "scale") return scaling(coordinates(step, 1));
        if (tag == "rotate")
            return rotation(coordinates(step, 0), parse_real(trimmed(required(step, "angle")), step.location),
                            step.location);
        if (tag == "lookat") {
            const Vec3d origin = vector(step, "origin"), target = vector(step, "target");
            const Vec3d any_up(Frame::about(Vec3((target - origin).normalized())).x);
            const Vec3d up = step.xml.attribute("up") ? vector(step, "up") : Vec3d(0);
            return looking(origin, target, up == Vec3d(0) ? any_up : up, step.location);
        }
        if (tag != "matrix")
            step.location.fail(
                unknown_name("transform step", printable(tag), {"translate", "scale", "rotate", "lookat", "matrix"}));
        const std::vector<double> numbers = numbers_in(required(step, "value"), step.location);
        if (numbers.size() != 16 && numbers.size() != 9) step.location.fail("a <matrix> takes 16 or 9 numbers");
        const size_t side = numbers.size() == 16 ? 4 : 3;
        Matrix matrix;
        for (size_t i = 0; i < numbers.size(); ++i) matrix[int(i % side)][i / side] = numbers[i];
        return matrix;
    }

    Vec3d vector(const Element& element, const char* name) {
        return Setting{name, "", element.location, numbers_in(required(element, name), element.location)}.vector();
    }

    Vec3d coordinates(const Element& element, double fallback) {
        if (element.xml.attribute("value")) return vector(element, "value");
        return {number(element, "x", fallback), number(element, "y", fallback), number(element, "z", fallback)};
    }

    double number(const Element& element, const char* name, double fallback) {
        const std::optional<std::string> text = attribute(element, name);
        return text ? parse_real(trimmed(*text), element.location) : fallback;
    }

    std::string required(const Element& element, const char* name) {
        std::optional<std::string> text = attribute(element, name);
        if (!text) element.location.fail(fmt::format("<{}> needs '{}'", printable(element.xml.name()), name));
        return std::move(*text);
    }

    /// With each $name replaced. Of names that start alike, the longest that fits is meant.
    std::optional<std::string> attribute(const Element& element, const char* name) {
        if (!element.xml.attribute(name)) return {};
        std::string_view rest = element.xml.attribute(name).value();
        std::string text;
        for (size_t mark = 0; (mark = rest.find('$')) != std::string_view::npos;) {
            text += rest.substr(0, mark);
            rest.remove_prefix(mark + 1);
            constexpr size_t longest_name = 100, longest_text = 1 << 16;
            auto found = variables_.end();
            for (size_t length = std::min(rest.size(), longest_name); length > 0 && found == variables_.end(); --length)
                found = variables_.find(rest.substr(0, length));
            if (found == variables_.end()) {
                const std::string word = printable(rest.substr(0, rest.find_first_of(" ,./$")));
                element.location.fail(fmt::format("${0} has no <default>; give it with -D {0}=VALUE", word));
            }
            unused_definitions_.erase(found->first);
            text += found->second;
            rest.remove_prefix(found->first.size());
            if (text.size() > longest_text)
                element.location.fail(
                    fmt::format("$names make '{}' longer than the limit of {} bytes", name, longest_text));
        }
        return text += rest;
    }

    const Node& named(const std::string& id, const Location& at) const { return *defined(ids_, "id", id, at); }

    Reader& reader_;
    std::map<std::string, std::string, std::less<>> variables_;
    std::map<std::string, Location> unused_definitions_;
    std::map<std::string, const Node*> ids_;
    std::vector<Reference> references_;  // resolved at the end, since they may point ahead
    size_t files_open_ = 0;
};

}  // namespace

const Node& read_document(const std::string& path, const Value& definitions, Reader& reader) {
    return DocumentReader(definitions, reader).read(path);
}

}  // namespace kaustik::mitsuba
