#include "integrators/photons/photon_grid.h"
#include "integrators/photons/photon_tree.h"
#include "materials/optics/warp.h"
#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

/// On the faces of a unit cube, from both sides, with some in one heap.
std::vector<Photon> scattered_photons(size_t count, Random& random) {
    std::vector<Photon> photons(count);
    for (size_t i = 0; i < count; ++i) {
        const uint32_t axis = random.below(3);
        Vec3 position(random.uniform(), random.uniform(), random.uniform()), normal(0);
        if (i % 10 == 0) position = Vec3(0.5f) + position * 1e-3f;
        position[int(axis)] = float(random.below(2));
        normal[int(axis)] = random.below(2) ? 1 : -1;
        photons[i] = {position, Rgb(float(i)), PackedDirection<3>(normal), PackedDirection<2>(normal)};
    }
    return photons;
}

TEST_CASE("packed directions come back within a tenth of a degree") {
    Random random(1);
    float worst = 0;
    for (int i = 0; i < 10000; ++i) {
        const Vec3 direction = sample_sphere({random.uniform(), random.uniform()});
        worst = std::max(worst, (PackedDirection<3>(direction).unpack() - direction).length());
    }
    CHECK(worst < radians(0.1f));
    CHECK(PackedDirection<2>(Vec3(0, 0, -1)).unpack() == Vec3(0, 0, -1));
}

TEST_CASE("the photon tree finds what brute force finds") {
    Random random(2);
    for (const size_t count : {0, 1, 13, 20000}) {
        const PhotonTree tree(scattered_photons(count, random));
        for (const Photon& query : scattered_photons(50, random)) {
            const GatherSite site(query.anchor(0));
            const float limit = random.uniform(0.01f, 0.6f);
            const uint32_t wanted = 1 + random.below(100);
            std::vector<float> expected, found;
            for (const Photon& photon : tree.photons())
                if (const float distance2 = (photon.position - query.position).length2();
                    distance2 < square(limit) && site.accepts(photon))
                    expected.push_back(distance2);
            std::sort(expected.begin(), expected.end());

            PhotonTree::Neighbours neighbours;
            tree.find_nearest(site, wanted, limit, neighbours);
            CHECK(neighbours.radius2 == (expected.size() > wanted ? expected[wanted] : square(limit)));
            for (const PhotonTree::Neighbour& neighbour : neighbours.all())
                found.push_back((tree.photons()[neighbour.index].position - query.position).length2());
            std::sort(found.begin(), found.end());
            expected.resize(std::min<size_t>(expected.size(), wanted));
            CHECK(found == expected);

            const Photon* nearest = tree.nearest(site, limit);
            CHECK((nearest ? (nearest->position - query.position).length2() : -1) ==
                  (expected.empty() ? -1 : expected[0]));
        }
    }
}

TEST_CASE("the photon grid finds what brute force finds, each once") {
    Random random(3);
    const std::vector<std::vector<Photon>> chunks{scattered_photons(3000, random), {}, scattered_photons(7, random)};
    for (const float radius : {0.004f, 0.07f, 3.f}) {
        PhotonGrid<Photon> grid;
        grid.build(chunks, Vec3(0.3f), radius);
        for (const Photon& query : scattered_photons(50, random)) {
            std::vector<float> expected, found;
            for (const std::vector<Photon>& chunk : chunks)
                for (const Photon& photon : chunk)
                    if ((photon.position - query.position).length() < radius) expected.push_back(photon.power.x);
            grid.for_each_near(query.position, [&](const Photon& photon, float) { found.push_back(photon.power.x); });
            std::sort(expected.begin(), expected.end());
            std::sort(found.begin(), found.end());
            CHECK(found == expected);
        }
    }
}

const std::string lamp_in_a_ball = small_scene(
    R"("position": [0, 0, 0.3], "look_at": [1, 0, 0], "fov": 80)",
    R"("shapes": [{"type": "sphere", "material": {"type": "diffuse", "albedo": 0.6}}], "lights": [{"type": "point", "position": [0, 0, 0]}])");
constexpr float radiance_in_the_ball = 0.6f * inv_pi / (1 - 0.6f);

TEST_CASE("the global map holds the light's energy, under either filter") {
    for (const std::string filter : {"epanechnikov", "cone"}) {
        const Image image = render(lamp_in_a_ball, "photon", 2,
                                   {"integrator.show=global", "integrator.photons=30000", "integrator.max_radius=0.5",
                                    "integrator.filter=" + filter});
        CHECK(mean_colour(image).x == doctest::Approx(radiance_in_the_ball).epsilon(0.02));
    }
}

TEST_CASE("the caustic map holds only what came by a mirror") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(,
        {"type": "quad", "corner": [-2, 1, -2], "edge_u": [4, 0, 0], "edge_v": [0, 0, 4], "material": {"type": "mirror", "reflectance": 0.5}}],
        "lights": [{"type": "point", "position": [0, 0.6, 0]}])");
    check_against(picture_of([](float x, float z) {
                      return Rgb(0.5f * inv_pi * irradiance_from({0, 1.4f, 0}, x, z));
                  }),
                  scene, {"photon"}, {.mean_tolerance = 0.03f, .overrides = {"integrator.show=caustic"}});
}

TEST_CASE("the irradiance cache gives the picture of path with less noise, and a crop of it the same bytes" *
          doctest::test_suite("slow")) {
    const std::string scene =
        R"({"film": {"width": 100, "height": 60}, "camera": {"position": [0, 1, 1.9], "look_at": [0, 0.6, 0], "fov": 60},
        "shapes": [{"type": "box", "min": [-1, 0, -1], "max": [1, 2, 2]},
        {"type": "box", "min": [-0.7, -0.1, -0.5], "max": [-0.2, 0.7, 0], "material": {"type": "diffuse", "albedo": [0.8, 0.1, 0.1]}},
        {"type": "sphere", "center": [0.4, 0.4, 0], "radius": 0.3, "material": {"type": "dielectric"}},
        {"type": "quad", "corner": [-0.5, 1.99, 0], "edge_u": [1, 0, 0], "edge_v": [0, 0, 1], "emission": 10}]})";
    const Image expected = render(scene, "path", 96),
                cached = render_quickly(scene, "photon", {"sampler.spp=4"}, {}, 2);
    CHECK(relative_error(mean_colour(cached), mean_colour(expected)) < 0.02f);
    CHECK(worst_block_error(cached, expected, 5) < 0.06f);
    const auto squared_error = [&](const Image& image) {
        float sum = 0;
        for (size_t pixel = 0; pixel < 6000; ++pixel) sum += (image.rgb(pixel) - expected.rgb(pixel)).length2();
        return sum;
    };
    CHECK(squared_error(cached) <
          squared_error(render_quickly(scene, "photon", {"sampler.spp=4", "integrator.cache_error=0"}, {}, 2)));

    const Image part = render_quickly(scene, "photon", {"sampler.spp=4", "film.crop=[55,33,9,7]"}, {}, 2);
    CHECK(mean_colour(part) == mean_colour(cached, 55, 33, 9, 7));
}

TEST_CASE("photons on a cut-out stand for all the light that falls there") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(],
        "lights": [{"type": "directional", "direction": [0, -1, 0], "irradiance": 3.14159265}])");
    check_against(uniform_picture(Rgb(0.4f)), scene, {"photon"},
                  {.mean_tolerance = 0.04f, .overrides = {"integrator.show=global", "shapes.0.material.opacity=0.4"}});
}

TEST_CASE("the error of sppm keeps falling with its passes" * doctest::test_suite("slow")) {
    LoadedScene scene(lamp_in_a_ball, {"integrator.type=sppm", "integrator.radius=0.15"});
    Render render(*scene.job.scene, *scene.job.integrator, scene.job.settings);
    float before = infinity;
    for (const uint32_t passes : {2, 16, 128}) {
        render.run({}, passes);
        float error = 0;
        for (size_t pixel = 0; pixel < 256; ++pixel)
            error += square(render.film().colour(pixel).x - radiance_in_the_ball);
        // In theory it falls as passes^(-2/3), to a quarter at each step.
        CHECK(error < before / 2.5f);
        before = error;
    }
}

}  // namespace
}  // namespace kaustik::test
