// An input is a scene file. It is read, validated and built, beside a mesh, an image and a file to include.

#include "materials/base/files/text.h"
#include "materials/base/image/write_image.h"
#include "materials/base/parameters/json.h"
#include "renderer/load/job.h"
#include "tests/support/files.h"

namespace kaustik::test {
namespace {

/// Stands in for the real integrators, some of which do long work when they are made.
struct BlackIntegrator final : CameraPathIntegrator {
    Rgb radiance(PixelSample&) const override { return Rgb(0); }
};

std::unique_ptr<Integrator> make_black_integrator(const Parameters&, const IntegratorContext&) {
    return std::make_unique<BlackIntegrator>();
}

struct SceneFolder : ScratchFolder {
    SceneFolder() {
        integrator_table().add({{"path", "", {}}, make_black_integrator});
        write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\n");
        write("a.png", encode_image("png", Image(2, 2)));
        write("a.ies", "IESNA91\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 10\n0 90\n0\n9 1\n");
        write("library.json", R"({"materials": {"shared": {"type": "mirror"}}})");
    }
};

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
