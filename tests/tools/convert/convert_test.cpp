#include <doctest/doctest.h>

#include "tests/support/files.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {
namespace {

namespace fs = std::filesystem;

struct Conversion : ScratchFolder {
    std::string picture_of(const fs::path& scene, std::vector<std::string> options = {}) const {
        options.insert(options.begin(),
                       {"render", scene, "--spp", "2", "--resolution", "12x12", "-o", path() / "out.exr", "--quiet"});
        const CommandOutput output = run_command(options);
        REQUIRE_MESSAGE(output.status == 0, output.err);
        return read("out.exr");
    }

    /// The copy must give the same picture after it is moved, and the original is gone.
    void check_round_trip(const std::string& scene) const {
        const std::string before = write("before.exr", picture_of(path() / "source" / scene));
        const CommandOutput output =
            run_command({"convert", path() / "source" / scene, "-o", path() / "first/scene.json"});
        REQUIRE_MESSAGE(output.status == 0, output.err);
        fs::remove_all(path() / "source");
        fs::rename(path() / "first", path() / "moved");
        CHECK_FALSE(contains(read("moved/scene.json"), path().string()));
        picture_of(path() / "moved/scene.json", {"--strict"});
        CHECK(run_command({"diff", path() / "out.exr", before, "--max-relmse", "1e-12"}).status == 0);
    }
};

TEST_CASE_FIXTURE(Conversion, "a converted mesh file keeps its materials and textures, wherever they were") {
    write("source/model/card.obj", "mtllib card.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    write("source/model/card.mtl", "newmtl a\nmap_Kd ../shared/red.ppm\nmap_Ke maps/blue.ppm\n");
    write("source/shared/red.ppm", "P3 1 1 255 255 0 0\n");
    write("source/model/maps/blue.ppm", "P3 1 1 255 0 0 255\n");
    check_round_trip("model/card.obj");
}

TEST_CASE_FIXTURE(Conversion,
                  "a converted pbrt scene keeps files of one name apart, and gets files for its large meshes") {
    write("source/a/paint.ppm", "P3 1 1 255 255 0 0\n");
    write("source/b/paint.ppm", "P3 1 1 255 0 0 255\n");
    std::string heights;
    for (int i = 0; i < 100; ++i) heights += i % 3 ? "1 " : "1.1 ";
    write("source/s.pbrt", R"(WorldBegin LightSource "infinite"
        Texture "a" "spectrum" "imagemap" "string filename" "a/paint.ppm"
        Texture "b" "spectrum" "imagemap" "string filename" "b/paint.ppm"
        Material "diffuse" "texture reflectance" "a"
        Shape "heightfield" "integer nu" 10 "integer nv" 10 "float Pz" [)" +
                               heights + R"(]
        MakeNamedMaterial "file" "string type" "diffuse" "texture reflectance" "b" NamedMaterial "file"
        Translate -1 0 3 Shape "sphere")");
    check_round_trip("s.pbrt");
    CHECK(read("moved/scene.json").starts_with("{\n  \"version\": 1,\n"));
}

TEST_CASE_FIXTURE(Conversion,
                  "convert takes -D, and writes nothing over its input or for a scene that --strict refuses") {
    write("s.xml", R"(<scene version="3.0.0"><shape type="sphere"><float name="radius" value="$r"/></shape></scene>)");
    CHECK(run_command({"convert", path() / "s.xml", "-D", "r=0.375", "--strict", "-o", path() / "new/s.json"}).status ==
          2);
    CHECK_FALSE(fs::exists(path() / "new"));
    CHECK(run_command({"convert", path() / "s.xml", "-Dr=0.375", "-o", path() / "new/s.json"}).status == 0);
    CHECK(contains(read("new/s.json"), R"("radius": 0.375)"));
    CHECK(run_command({"convert", path() / "new/s.json", "-o", path() / "new/s.json"}).status == 2);
}

TEST_CASE_FIXTURE(Conversion, "checkpoints and suites work with another renderer's scene") {
    write("s.xml",
          R"(<scene version="3.0.0"><default name="x" value="0"/><sensor type="perspective"/><emitter type="constant"/>
        <shape type="sphere"><point name="center" x="$x" z="3"/></shape></scene>)");
    const std::string whole = picture_of(path() / "s.xml"), state = path() / "state";
    picture_of(path() / "s.xml", {"--checkpoint", state, "--spp", "1"});
    CHECK((picture_of(path() / "s.xml", {"--checkpoint", state}) == whole));
    CHECK(run_command({"render", path() / "s.xml", "--resolution", "12x12", "-D", "x=1", "--checkpoint", state, "-o",
                       path() / "out.exr"})
              .status == 2);

    const auto suite = [&](const std::string& x) {
        return write("suite.json",
                     R"({"version": 1, "cases": [{"name": "a", "scene": "s.xml", "reference": "a.exr", "exact": true,
            "set": {"film.width": 8, "film.height": 8, "define.x": )" +
                         x + "}}]}");
    };
    CHECK(run_command({"regress", suite("0.5"), "--update"}).status == 0);
    CHECK(run_command({"regress", suite("0.5")}).status == 0);
    CHECK(run_command({"regress", suite("0")}).status == 1);
}

}  // namespace
}  // namespace kaustik::test
