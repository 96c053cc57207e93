#include <cstring>

#include "accel/machine/parallel.h"
#include "integrators/shared/bytes.h"
#include "tests/integrators/radiosity/fixtures.h"

namespace kaustik::test {
namespace {

/// With a sky and a mirror, so that every stage has work.
std::string busy_scene() {
    return radiosity_scene(lit_room + R"(, {"type": "sphere", "center": [0.5, 0.4, 0], "radius": 0.3,
        "material": {"type": "mirror"}})",
                           R"({"type": "environment", "radiance": 0.2})");
}

std::vector<std::string> quick(std::vector<std::string> overrides = {}) {
    overrides.insert(overrides.begin(), {"integrator.resolution=5", "integrator.rays=32", "integrator.light_samples=8",
                                         "integrator.caustic_rays=5000"});
    return overrides;
}

std::string solved_bytes(const std::vector<std::string>& overrides = {}) {
    const LoadedScene scene(busy_scene(), quick(overrides));
    REQUIRE(scene.job.integrator->prepare({}));
    return scene.job.integrator->save();
}

bool prepare_for(Integrator& integrator, int steps) {
    std::atomic<bool> stop = steps == 0;
    return integrator.prepare(
        {.interrupt = &stop, .on_progress = [&](std::string_view, double) { stop = --steps <= 0; }});
}

bool mentions(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

TEST_CASE("radiosity: the solution follows the seed, but not the threads, camera or film") {
    std::string one, five;
    with_threads(1, [&] { one = solved_bytes(); });
    with_threads(5, [&] { five = solved_bytes(); });
    CHECK((one == five));
    CHECK((one == solved_bytes({"camera.fov=2", "film.width=7", "sampler.spp=1"})));
    CHECK((one != solved_bytes({"sampler.seed=1"})));
}

TEST_CASE("radiosity: a solve that is stopped gives a rough picture, and goes on to the same bytes" *
          doctest::test_suite("slow")) {
    const std::string whole = solved_bytes();
    const Rgb expected = mean_colour(LoadedScene(busy_scene(), quick()).render());
    const LoadedScene stopped(busy_scene(), quick());
    const Job& job = stopped.job;
    int stops = 0;
    for (; !prepare_for(*job.integrator, stops == 0 ? 0 : 3); ++stops) {
        CAPTURE(stops);
        Render rough(*job.scene, *job.integrator, job.settings);
        rough.run({.deadline = Clock::now()});
        CHECK(rough.provisional());
        CHECK(relative_error(mean_colour(rough.film().image()), expected) < 0.25f);

        const std::unique_ptr<Integrator> resumed = job.make_integrator(job.settings);
        resumed->restore(job.integrator->save());
        REQUIRE(resumed->prepare({}));
        CHECK((resumed->save() == whole));
    }
    CHECK(stops > 5);
    CHECK((job.integrator->save() == whole));
}

TEST_CASE("radiosity: a saved solution serves another camera, and no other scene") {
    LoadedScene first(busy_scene(), quick({"integrator.save_solution=room.rad"}));
    first.render();
    const std::vector<Integrator::SideFile> files = first.job.integrator->side_files();
    REQUIRE(files.size() == 1);
    const std::string path = first.folder.write("room.rad", files[0].contents()).string();

    const std::string moved = "camera.position=[0.7,1.5,2]", reuse = "integrator.solution=" + path;
    LoadedScene reused(busy_scene(), {moved, reuse});
    CHECK(prepare_for(*reused.job.integrator, 0));
    CHECK(worst_block_error(reused.render(), LoadedScene(busy_scene(), quick({moved})).render(), 24) == 0);
    CHECK(mentions(load_error(radiosity_scene(lit_room), {reuse}), "of another scene"));
}

TEST_CASE("radiosity: damaged solutions are refused") {
    const std::string good = solved_bytes({"integrator.subdivisions=0"});
    const LoadedScene scene(busy_scene(), quick());
    const auto refusal = [&](const std::string& bytes) -> std::string {
        try {
            scene.job.make_integrator(scene.job.settings)->restore(bytes);
        } catch (const InputError& error) {
            return error.what();
        }
        return "";
    };
    const auto with_word = [&](size_t offset, uint32_t word) {
        std::string bytes = good.substr(0, good.size() - 8);
        std::memcpy(&bytes[offset], &word, sizeof word);
        kaustik::append(bytes, hash_bytes(bytes));
        return bytes;
    };
    CHECK(refusal(good).empty());
    CHECK(mentions(refusal("ply"), "not a radiosity solution"));
    CHECK(mentions(refusal(with_word(12, 2)), "version 2"));
    for (const size_t length : {size_t(13), size_t(26), good.size() / 2, good.size() - 1})
        CHECK(mentions(refusal(good.substr(0, length)), "damaged"));
    // With a right checksum: the resolution, the element size, a count, a split and an irradiance.
    for (const size_t offset : {size_t(24), size_t(28), size_t(36), size_t(44), good.size() - 12})
        CHECK(mentions(refusal(with_word(offset, UINT32_MAX)), "damaged"));
}

TEST_CASE("radiosity: the PLY holds the lit side with its radiance") {
    LoadedScene scene(
        radiosity_scene(R"({"type": "quad", "corner": [0, 0, 0], "edge_u": [2, 0, 0], "edge_v": [0, 0, 3]})",
                        R"({"type": "directional", "direction": [0, -1, 0], "irradiance": 3.14159265})"),
        {"integrator.export_ply=lit.ply"});
    scene.render();
    const std::string ply = scene.job.integrator->side_files().at(0).contents();
    const auto count = [&](const std::string& name) {
        return std::stoul(ply.substr(ply.find(name) + name.size(), 12));
    };
    const size_t vertices = count("element vertex"), faces = count("element face"),
                 start = ply.find("end_header\n") + 11;
    REQUIRE(ply.size() == start + 27 * vertices + 13 * faces);
    const auto read = [&](size_t offset, auto value) {
        std::memcpy(static_cast<void*>(&value), &ply[start + offset], sizeof value);
        return value;
    };
    Vec3 area(0);
    for (size_t face = 0; face < faces; ++face) {
        Vec3 p[3];
        for (size_t i = 0; i < 3; ++i) {
            const size_t vertex = read(27 * vertices + 13 * face + 1 + 4 * i, uint32_t());
            REQUIRE(vertex < vertices);
            p[i] = read(27 * vertex, Vec3(0));
            REQUIRE(read(27 * vertex + 12, uint8_t()) == 188);
            REQUIRE(relative_error(read(27 * vertex + 15, Rgb(0)), Rgb(0.5f)) < 1e-4f);
        }
        area += cross(p[1] - p[0], p[2] - p[0]) / 2;
    }
    CHECK((area - Vec3(0, 6, 0)).length() < 1e-3f);
}

TEST_CASE("radiosity: limits are refused, and approximations are named") {
    CHECK(mentions(load_error(busy_scene(), {"integrator.element_size=1e-4"}), "8000000 elements"));
    LoadedScene large(radiosity_scene(open_room), {"integrator.solver=gauss_seidel", "integrator.resolution=80"});
    CHECK_THROWS_AS(large.render(), InputError);

    CHECK(LoadedScene(radiosity_scene(lit_room)).context.warnings.take().empty());
    LoadedScene glossy(
        radiosity_scene(R"({"type": "sphere", "material": "toy"}, {"type": "sphere", "radius": 2, "material": "toy"})"),
        {R"(materials={"toy": {"type": "plastic"}})"});
    const std::vector<std::string> warnings = glossy.context.warnings.take();
    REQUIRE(warnings.size() == 1);
    CHECK(mentions(warnings[0], "'toy' is split into a Lambertian part"));
}

TEST_CASE("radiosity says when 'max_bounces' overrules the solver") {
    LoadedScene scene(radiosity_scene(open_room), {"integrator.solver=gauss_seidel", "integrator.max_bounces=6"});
    const std::vector<std::string> warnings = scene.context.warnings.take();
    CHECK(std::any_of(warnings.begin(), warnings.end(),
                      [](const std::string& text) { return text.find("'solver'") != std::string::npos; }));
}

}  // namespace
}  // namespace kaustik::test
