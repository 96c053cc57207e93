#include <doctest/doctest.h>

#include "materials/base/parameters/json.h"
#include "renderer/load/description/scene_format.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

/// As an editor would that knows the schema.
void write_out_defaults(Value& value, const Type& declared) {
    const Type& type = alternative_for(value, declared);
    if (type.form == Type::Form::list || type.form == Type::Form::map) {
        if (value.is(Value::Kind::list) || value.is(Value::Kind::object))
            for (Value& child : value.edit_children()) write_out_defaults(child, type.parts[0]);
        return;
    }
    if (!value.is(Value::Kind::object)) return;
    const Declaration& declaration = type.form == Type::Form::record ? type.record() : *type.family().select(value);
    for (const Parameter& parameter : declaration.parameters) {
        if (!value.find(parameter.name) && !parameter.fallback.is(Value::Kind::null))
            value.set(parameter.name, parameter.fallback);
        if (Value* member = value.find(parameter.name)) write_out_defaults(*member, parameter.type);
    }
}

void check_defaults(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
    CAPTURE(path);
    add_builtin_integrators();
    const ScratchFolder folder;
    std::filesystem::create_directory_symlink(source_folder() / "scenes/assets", folder / "assets");
    Value scene = read_json(path);
    write_out_defaults(scene, types::record(scene_declaration));
    // The first camera counts, and the keys are about to be sorted.
    if (Value* cameras = scene.find("cameras"); !scene.find("camera"))
        scene.set("camera", Value(cameras->children()[0].key));
    const auto picture = [&](const std::string& file) {
        LoadContext context;
        const Job job(file, overrides, context);
        Render render(*job.scene, *job.integrator, job.settings);
        render.run();
        return render.film().image().values;
    };
    CHECK(picture(folder.write("full.json", scene.to_string())) == picture(path));
}

TEST_CASE("writing out the defaults changes nothing" * doctest::test_suite("slow")) {
    const std::vector<std::string> tiny{"film.width=12", "film.height=8", "sampler.spp=1"};
    for (const char* name :
         {"cameras", "cornell", "lights", "materials", "media", "motion", "shapes", "skies", "textures"})
        check_defaults(source_folder() / "scenes" / (name + std::string(".json")), tiny);

    const ScratchFolder folder;
    add_builtin_integrators();
    for (const std::string& integrator : integrator_family().names())
        check_defaults(
            folder.write("scene.json",
                         R"({"camera": {"position": [0, 1, 3], "look_at": [0, 0, 0]}, "integrator": {"type": ")" +
                             integrator + R"("},
            "shapes": [{"type": "tube", "radius": [0.1, 0.4, 0.1], "sides": 4, "curve": {"type": "bezier", "degree": 1, "points": [[-1, 0, 0], [1, 0, 0]]},
                        "material": {"type": "conductor", "ior": 1.2, "extinction": 3, "roughness": 0.5}},
                       {"type": "triangles", "points": [[0, 0, 1], [1, 0, 1], [0, 1, 1]], "faces": [[0, 1, 2]]}],
            "lights": [{"type": "environment"}]})"),
            tiny);
}

TEST_CASE("only a word that is like a known one gets a guess") {
    const std::vector<std::string> known{"albedo", "base_color", "film", "radius", "type", "x"};
    for (const auto& [word, meant] : {std::pair{"albdeo", "albedo"},
                                      {"flim", "film"},
                                      {"Radius", "radius"},
                                      {"radus", "radius"},
                                      {"color", "base_color"},
                                      {"name", ""},
                                      {"roughness", ""},
                                      {"y", ""},
                                      {"", ""}})
        CHECK(nearest_name(word, known) == meant);
}

}  // namespace
}  // namespace kaustik::test
