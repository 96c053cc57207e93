#include "materials/base/files/text.h"
#include "materials/base/parameters/json.h"
#include "tests/renderer/models/support.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {
namespace {

struct CheckedFolder : ScratchFolder {
    CommandOutput check(const std::vector<std::string>& options) const {
        std::vector<std::string> arguments{"check", write("s.json", R"({
            "camera": {"type": "perspective", "position": [0, 0, 5], "look_at": [0, 0, 0]},
            "materials": {"oak": {"type": "diffuse"}},
            "shapes": [{"type": "box", "min": [-1, -2, -3], "max": [1, 2, 3], "material": "oak"}],
            "lights": [{"type": "point", "position": [0, 9, 0]}]})")};
        arguments.insert(arguments.end(), options.begin(), options.end());
        return run_command(arguments);
    }
};

}  // namespace

TEST_CASE_FIXTURE(CheckedFolder, "check summarises a scene, also as JSON") {
    const CommandOutput text = check({"--strict"});
    CHECK(text.status == 0);
    CHECK_HOLDS(text.out, "[-1, -2, -3] to [1, 2, 3]");
    const Value report = parse_json(text_source(check({"--json"}).out, "report"));
    CHECK(member(report, "valid").boolean());
    CHECK(member(report, "triangles").number() == 12);
    CHECK(member(report, "bounds.max").vector() == Vec3d(1, 2, 3));
    CHECK(member(report, "materials").to_string() == R"(["oak"])");
    CHECK(member(report, "lights").to_string() == R"({"point":1})");
}

TEST_CASE_FIXTURE(CheckedFolder, "check warns of likely mistakes, and --strict fails on them") {
    CHECK_HOLDS(check({"--set", "lights=[]"}).err, "there is no light");
    CHECK_HOLDS(check({"--set", "camera.look_at=[0,0,9]"}).err, "nothing is in view");
    CHECK_HOLDS(check({"--set", "materials.oak.albedo=[200,100,50]"}).err, "'albedo' is above 1");
    CHECK(check({"--set", "materials.oak.albedo=#fff", "--strict"}).status == 0);
    CHECK(check({"--set", "lights=[]"}).status == 0);
    CHECK(check({"--set", "lights=[]", "--strict"}).status == 2);

    const std::string tetrahedron = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
    const auto as_glass = [&](const std::string& faces) {
        const Value shape = Value::object({{"type", "mesh"},
                                           {"file", write("m.obj", tetrahedron + faces).string()},
                                           {"material", Value::object({{"type", "dielectric"}})}});
        return check({"--set", "shapes.0=" + shape.to_string()}).err;
    };
    CHECK_HOLDS(as_glass("f 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3"), "inside out");
    CHECK(as_glass("f 3 2 1\nf 4 3 1\nf 2 4 1\nf 3 4 2").empty());
}

TEST_CASE_FIXTURE(CheckedFolder, "check --json reports an error as JSON too") {
    const CommandOutput output = check({"--json", "--set", "materials.oak.albedo=-1"});
    CHECK(output.status == 2);
    const Value report = parse_json(text_source(output.out, "report"));
    CHECK(!member(report, "valid").boolean());
    CHECK_HOLDS(report.find("error")->text(), "albedo");
}

TEST_CASE("describe prints types and their parameters") {
    CHECK_HOLDS(run_command({"describe"}).out, "dielectric");
    CHECK_HOLDS(run_command({"describe", "integrator"}).out, "whitted");
    CHECK_HOLDS(run_command({"describe", "dielectric"}).out, "ior = 1.5");
    CHECK_HOLDS(run_command({"describe", "film"}).out, "width = 800");
    CHECK_HOLDS(run_command({"describe", "dielektric"}).err, "did you mean 'dielectric'");
}

TEST_CASE("a JSON Schema validator accepts every example, and refuses mistakes" * doctest::test_suite("slow")) {
    const ScratchFolder folder;
    folder.write("schema.json", run_command({"schema"}).out);
    std::string command = "cd '" + folder.path().string() + "' && /usr/bin/jsonschema --output pretty schema.json";
    std::vector<std::string> verdicts;
    const auto add = [&](const std::string& name, const std::string& json, const char* verdict) {
        folder.write(name, json);
        command += " -i " + name;
        verdicts.push_back(std::string("[") + verdict + "]===(" + name + ")");
    };
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_folder() / "scenes")) {
        if (entry.path().extension() != ".json") continue;
        const Value example = read_json(entry.path());
        const bool is_regression_suite = example.find("cases") != nullptr;
        if (!is_regression_suite)
            add(std::to_string(verdicts.size()) + entry.path().filename().string(), example.to_string(), "SUCCESS");
    }
    REQUIRE(!verdicts.empty());
    add("default-type", R"({"integrator": {"max_bounces": 3}})", "SUCCESS");
    for (const char* mistake :
         {R"({"film": {"widht": 3}})", R"({"film": {"width": 2.5}})", R"({"lights": [{"type": "point"}]})",
          R"({"materials": {"a": {"type": "diffuse", "ior": 2}}})", R"({"shapes": [{"type": "ball"}]})"})
        add("mistake" + std::to_string(verdicts.size()), mistake, "ValidationError");

    CHECK(std::system((command + " > verdicts 2>&1").c_str()) != 0);
    for (const std::string& verdict : verdicts) CHECK_HOLDS(folder.read("verdicts"), verdict);
}

}  // namespace kaustik::test
