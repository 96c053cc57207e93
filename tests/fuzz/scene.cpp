// An input is a scene file. It is read, validated and built, beside a mesh, an image and a file to include.

#include "materials/base/files/text.h"
#include "materials/base/parameters/json.h"
#include "renderer/load/job.h"
#include "tests/fuzz/scene_folder.h"

namespace kaustik::test {
namespace {

/// Only a text with a slash can name a file outside the folder. A fine mesh is valid, but takes minutes here.
bool is_left_out(const Value& value) {
    if (value.is(Value::Kind::text)) return value.text().find('/') != std::string::npos;
    const bool is_fineness = value.key == "resolution" || value.key == "segments" || value.key == "sides";
    if (is_fineness && value.is(Value::Kind::number) && value.number() > 32) return true;
    return std::any_of(value.children().begin(), value.children().end(), is_left_out);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
    static const SceneFolder folder;
    const std::string input(data, data + size);
    if (is_left_out(parse_json(text_source(input, "fuzz")))) return 0;
    LoadContext context;
    Job(folder.write("scene.json", input), {}, context).fingerprint();
    return 0;
} catch (const InputError&) {
    return 0;
}

}  // namespace kaustik::test
