#include "tests/renderer/models/support.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

constexpr const char* including_scene = R"({"include": ["lib/a.json", "lib/b.json"],
    "camera": {"type": "perspective", "position": [0, 0, 5], "look_at": [0, 0, 0]},
    "film": {"width": 7}, "materials": {"own": {"type": "mirror"}}})";

/// A pyramid on a square base, five high along y or z.
std::string pyramid_obj(bool z_up, double scale = 1) {
    std::string text;
    for (Vec3d p : {Vec3d(0, 0, 0), Vec3d(2, 0, 0), Vec3d(2, 0, 2), Vec3d(0, 0, 2), Vec3d(1, 5, 1)}) {
        p = (z_up ? Vec3d(p.x, -p.z, p.y) : p) * scale + Vec3d(30 * scale, 0, 0);
        text += fmt::format("v {} {} {}\n", p.x, p.y, p.z);
    }
    return text + "f 1 2 3 4\nf 2 1 5\nf 3 2 5\nf 4 3 5\nf 1 4 5\n";
}

struct BareFolder : ScratchFolder {
    std::unique_ptr<Job> open(const std::string& name, const std::string& bytes,
                              const std::vector<std::string>& overrides) {
        add_builtin_integrators();
        return std::make_unique<Job>(write(name, bytes), overrides, context);
    }

    LoadContext context;
};

}  // namespace

TEST_CASE("included files fill in what a scene leaves out, each once and with its own paths") {
    const LoadedScene loaded(
        including_scene, {"materials.shared.albedo=0.25"},
        {{"lib/a.json", R"({"include": "c.json", "materials": {"later": {"type": "diffuse"}}})"},
         {"lib/b.json", R"({"include": "../lib/c.json", "materials": {"later": {"type": "mirror"}}})"},
         {"lib/c.json", R"({"film": {"width": 1, "height": 9}, "shapes": [{"type": "mesh", "file": "m.obj"}],
                            "materials": {"own": {"type": "diffuse"}, "shared": {"type": "diffuse"}}})"},
         {"lib/m.obj", pyramid_obj(false)}});
    const Value& scene = loaded.job.description;
    CHECK(member(scene, "film").to_string() == R"({"height":9,"width":7})");
    CHECK(member(scene, "materials").to_string() ==
          R"({"later":{"type":"mirror"},"own":{"type":"mirror"},"shared":{"albedo":0.25,"type":"diffuse"}})");
    CHECK(loaded.job.scene->surfaces.world.triangle_count() == 6);
}

TEST_CASE("a cycle of includes, a missing file and a mistake in one are refused at their line") {
    const auto error_with = [](const std::string& b) {
        return load_error(including_scene, {}, {{"lib/a.json", "{}"}, {"lib/b.json", b}});
    };
    CHECK_HOLDS(error_with("{\n\"include\": \"../scene.json\"}"), "b.json:2: the files include each other in a cycle");
    CHECK_HOLDS(error_with("{\n\"include\": \"gone.json\"}"), "b.json:2: cannot read");
    CHECK_HOLDS(error_with("{\"materials\": {\n\"own\": {\"type\": \"mirorr\"}}}"), "b.json:2: unknown material type");
    LoadedScene::Files chain;
    for (int i = 0; i < 40; ++i) chain.emplace_back(fmt::format("{}", i), fmt::format(R"({{"include": "{}"}})", i + 1));
    CHECK_HOLDS(load_error(R"({"include": "0"})", {}, chain), "limit of 32");
}

TEST_CASE_FIXTURE(BareFolder,
                  "a bare mesh stands upright and nearly fills the picture, at any scale and shape of film") {
    for (const double scale : {1e-4, 1.0, 1e5}) {
        for (const int width : {20, 200}) {
            const auto job = open("m.obj", pyramid_obj(width == 20, scale),
                                  {fmt::format("film.width={}", width), "film.height=100"});
            const Scene& scene = *job->scene;
            CHECK(scene.box.size().y == doctest::Approx(5 * scale).scale(0));
            float reach = 0;
            for (const Vec3& position : scene.surfaces.world.geometry_of(0).mesh->positions) {
                Anchor corner{};
                corner.position = position;
                const Vec2 pixel = scene.camera.link(corner, Vec2(0.5f)).value().pixel;
                reach = std::max({reach, std::abs(2 * pixel.x / float(width) - 1), std::abs(pixel.y / 50 - 1)});
            }
            CHECK(reach == doctest::Approx(0.88).epsilon(0.01));
        }
    }
    CHECK(open("m.obj", pyramid_obj(false), {"view.up=z"})->scene->box.size() == Vec3(2, 2, 5));
    CHECK_HOLDS(refusal([&] { open("m.obj", pyramid_obj(false), {"view.upp=z"}); }), "did you mean 'up'");
}

TEST_CASE_FIXTURE(BareFolder, "a bare glTF file keeps its own camera and lights") {
    write("m.bin", raw_bytes<float>({0, 0, 0, 1, 0, 0, 0, 1, 0}));
    const auto job = open("m.gltf", R"({"asset": {"version": "2.0"},
        "nodes": [{"mesh": 0}, {"camera": 0, "translation": [0, 0, 7], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "m.bin", "byteLength": 36}],
        "cameras": [{"type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.1, "aspectRatio": 2}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point"}]}}})",
                          {});
    CHECK(job->scene->camera.position() == Vec3(0, 0, 7));
    CHECK(job->scene->camera.width() == 2 * job->scene->camera.height());
    CHECK(job->scene->lights.all().size() == 1);
}

}  // namespace kaustik::test
