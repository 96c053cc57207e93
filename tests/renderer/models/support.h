#pragma once

#include <doctest/doctest.h>

#include <string>

#include "materials/base/parameters/validate.h"
#include "materials/surfaces/material_library.h"
#include "renderer/load/models/model.h"
#include "tests/support/files.h"

namespace kaustik::test {

/// The text of the InputError that `action` must throw.
template <class Action>
std::string refusal(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(nothing was refused)";
}

#define CHECK_HOLDS(text, part)                                                \
    do {                                                                       \
        const std::string& whole_text = (text);                                \
        CHECK_MESSAGE(whole_text.find(part) != std::string::npos, whole_text); \
    } while (false)

/// A folder in which to write a model's files and load them.
struct ModelFolder : ScratchFolder {
    Model load(const std::string& name, std::string_view bytes) {
        Model model = load_model(write(name, bytes), {}, true, context);
        for (const Value& material : model.materials)
            if (!material.is(Value::Kind::null)) CHECK_NOTHROW(validate(material, types::material()));
        return model;
    }

    Mesh mesh(const std::string& name, std::string_view bytes) { return *load(name, bytes).pieces.at(0).mesh; }

    std::string refused(const std::string& name, std::string_view bytes) {
        return refusal([&] { load(name, bytes); });
    }

    std::string only_warning() {
        const std::vector<std::string> warnings = context.warnings.take();
        REQUIRE(warnings.size() == 1);
        return warnings[0];
    }

    LoadContext context;
};

inline double mesh_area(const Mesh& mesh) {
    double sum = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto p = mesh.corners(i);
        sum += cross(p[1] - p[0], p[2] - p[0]).length() / 2;
    }
    return sum;
}

/// Little-endian, as the machine is.
template <class T>
std::string raw_bytes(std::initializer_list<T> values) {
    return {reinterpret_cast<const char*>(values.begin()), values.size() * sizeof(T)};
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    REQUIRE(text.find(from) != std::string::npos);
    for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

/// Of ASCII or Latin-1 text, with a byte-order mark.
inline std::string as_utf16(std::string_view text, bool big_endian = false) {
    std::string wide = big_endian ? "\xfe\xff" : "\xff\xfe";
    for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
}

/// The member at a path of keys with dots between them.
inline const Value& member(const Value& object, const std::string& key) {
    const size_t dot = key.find('.');
    const Value* found = object.find(key.substr(0, dot));
    REQUIRE_MESSAGE(found, key << " in " << object.to_string());
    return dot == std::string::npos ? *found : member(*found, key.substr(dot + 1));
}

}  // namespace kaustik::test
