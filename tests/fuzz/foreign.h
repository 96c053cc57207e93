#pragma once

#include "renderer/load/description/description.h"
#include "renderer/load/shapes/model_library.h"
#include "tests/fuzz/scene_folder.h"

namespace kaustik::test {

/// A fine mesh is valid, but takes minutes here.
inline bool is_slow_to_build(const Value& value) {
    if (value.key == "subdivision" && value.is(Value::Kind::number)) return value.number() > 3;
    return value.key == "displacement" ||
           std::any_of(value.children().begin(), value.children().end(), is_slow_to_build);
}

/// Reads, validates and builds another renderer's scene, beside the files of a `SceneFolder`.
inline int fuzz_foreign_scene(const char* name, const std::string& input) try {
    static const SceneFolder folder;
    // Nothing outside the folder may be read. XML and JSON can also spell a slash as an escape.
    for (const char* way_out : {"..", "&#", "\\"})
        if (input.find(way_out) != std::string::npos) return 0;
    for (size_t slash = 0; (slash = input.find('/', slash + 1)) != std::string::npos;)
        if (input[slash - 1] != '<' && input[slash + 1] != '>') return 0;  // not part of an XML tag
    const std::string path = folder.write(name, input);
    LoadContext context;
    ModelLibrary models(context);
    if (!is_slow_to_build(read_description(path, {}, models))) Job(path, {}, context).fingerprint();
    return 0;
} catch (const InputError&) {
    return 0;
}

}  // namespace kaustik::test
