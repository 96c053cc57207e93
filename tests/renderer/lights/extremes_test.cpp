#include "materials/optics/warp.h"
#include "tests/renderer/lights/lit_scenes.h"

namespace kaustik::test {
namespace {

bool is_sound(const Rgb& light, const Vec3& direction) {
    return is_finite(light) && light.x >= 0 && std::abs(direction.length() - 1) < 1e-3f;
}

int faults_at_extremes(const Light& light, const Vec2& u, const Aim& aim) {
    int faults = 0;
    for (const Vec3& position : {Vec3(0), Vec3(0, 0, 1), Vec3(-1, -1, 0), Vec3(-1, -1, 1e-6f), Vec3(0.1f, 0, 1e-4f),
                                 Vec3(0.2f, 0.1f, 0.02f), Vec3(2, 0, 1e-3f), Vec3(0, 0, 1e9f)}) {
        const Receiver receiver{position, Vec3(0, 0, -1), u.x};
        const LightSample arriving = light.sample(receiver, u);
        faults += std::isnan(arriving.pdf);
        if (arriving.failed()) continue;
        faults += !is_sound(arriving.radiance / arriving.pdf, arriving.direction);
        faults += !std::isfinite(light.pdf(receiver, arriving.point, arriving.direction));
    }
    for (const Vec2& other : {u, Vec2(0.5f)})
        for (const Aim* toward : {&aim, static_cast<const Aim*>(nullptr)}) {
            const EmissionSample ray = light.emit(other, u, u.y, toward);
            if (ray.failed()) continue;
            faults += !is_sound(ray.power, ray.direction) || !is_finite(ray.point.position);
            faults += !std::isfinite(light.emit_pdf(ray.point, ray.direction));
        }
    return faults;
}

void check_extreme_numbers(const LitScene& lit) {
    const Aim aim({{{0, 0, 3}, 1}}, std::vector{1.f});
    REQUIRE(!lit.scene.lights.all().empty());
    for (const auto& light : lit.scene.lights.all())
        for (const float x : {0.f, 0.5f, below_one})
            for (const float y : {0.f, 0.5f, below_one}) {
                INFO("u = ", x, ", ", y);
                CHECK(faults_at_extremes(*light, {x, y}, aim) == 0);
            }
}

/// Lamps of every kind and small emitters that face all ways, scattered in a cube.
LitScene crowd_of_lights() {
    Random random(5);
    const auto vector = [&](float size) {
        const Vec3 v = sample_sphere(two_uniform(random)) * (size * random.uniform(0.1f, 1));
        return fmt::format("[{}, {}, {}]", v.x, v.y, v.z);
    };
    std::string lights = lamps[0], shapes = emitting_shapes[5];
    for (int i = 0; i < 20; ++i) {
        for (const char* type : {R"("spot", "outer_angle": 20)", R"("spot", "outer_angle": 120)",
                                 R"("projector", "file": "white.exr", "fov": 120)",
                                 R"("goniometric", "file": "round.ies")", R"("goniometric", "file": "flood.ies")"}) {
            const std::string position = vector(4);
            lights += fmt::format(R"(, {{"type": {}, "position": {}, "direction": {}}})", type, position, vector(1));
        }
        for (const char* flip : {"true", "false"}) {
            const std::string corner = vector(4), edge = vector(1);
            shapes += fmt::format(
                R"(, {{"type": "quad", "corner": {}, "edge_u": {}, "edge_v": {}, "emission": {}, "flip": {}}})", corner,
                edge, vector(1), i + 1, flip);
        }
    }
    return LitScene(lights, shapes);
}

}  // namespace

TEST_CASE("random numbers of 0 and just below 1 give no NaN") {
    for_each_light(check_extreme_numbers);
    for (const char* light :
         {R"({"type": "sun", "direction": [0, -1, 0], "angular_diameter": 0.01})",
          R"({"type": "sun", "direction": [0, 0, 1], "angular_diameter": 180})",
          R"({"type": "directional", "direction": [0, 0, 1]})",
          R"({"type": "spot", "position": [0, 0, 0], "direction": [0, 0, 1], "outer_angle": 0.01})",
          R"({"type": "spot", "position": [0, 0, 0], "direction": [0, 0, 1], "inner_angle": 0, "outer_angle": 180})"}) {
        INFO(light);
        check_extreme_numbers(LitScene(light));
    }
}

TEST_CASE("sliver and tiny emitters give no NaN") {
    for (const char* shape : {R"("quad", "corner": [-1, 0, 0], "edge_u": [2, 0, 0], "edge_v": [0, 1e-7, 0])",
                              R"("quad", "corner": [-1, 0, 0], "edge_u": [2, 0, 0], "edge_v": [2, 1e-4, 0])",
                              R"("quad", "corner": [0, 0, 0], "edge_u": [1e-12, 0, 0], "edge_v": [0, 1e-12, 0])",
                              R"("quad", "corner": [-1e6, -1e6, 0], "edge_u": [2e6, 0, 0], "edge_v": [0, 2e6, 0])",
                              R"("box", "min": [-1, 0, -1], "max": [1, 1e-8, 0])", R"("sphere", "radius": 1e-9)",
                              R"("sphere", "transform": [{"scale": [1, 1, 1e-6]}])"}) {
        INFO(shape);
        check_extreme_numbers(LitScene("", fmt::format(R"({{"type": {}, "emission": 1}})", shape)));
    }
}

TEST_CASE("the light tree picks with the probability that it reports") {
    const LitScene lit = crowd_of_lights();
    const LightSet& lights = lit.scene.lights;
    for (const Receiver& receiver : {Receiver{{1, 2, 0.5f}}, Receiver{{0, -3, 1}, {0, 1, 0}}, Receiver{{30, 0, 0}}}) {
        constexpr int count = 30000;
        std::vector<double> observed(lights.all().size()), expected;
        for (const auto& light : lights.all()) expected.push_back(count * lights.probability(receiver, *light));
        Random random(1);
        int mismatches = 0;
        for (int i = 0; i < count; ++i)
            if (const LightChoice choice = lights.pick(receiver, i < 2 ? float(i) * below_one : random.uniform());
                choice.light) {
                ++observed[choice.light->index];
                mismatches += choice.probability * count != within(expected[choice.light->index], 1e-4);
            }
        CHECK(mismatches == 0);
        CHECK(chi_square_p_value(observed, expected) > chi_square_significance);
    }
}

TEST_CASE("the light tree never rules out a light that reaches the receiver") {
    const LitScene lit = crowd_of_lights();
    Random random(2);
    int reaching = 0, ruled_out = 0;
    for (int i = 0; i < 1500; ++i) {
        const Receiver receiver{sample_sphere(two_uniform(random)) * std::exp(random.uniform(-1, 5)),
                                i % 4 ? sample_sphere(two_uniform(random)) : Vec3(0), random.uniform()};
        for (const auto& light : lit.scene.lights.all()) {
            const LightSample arriving = light->sample(receiver, two_uniform(random));
            if (arriving.failed() || dot(arriving.direction, receiver.normal) < 0) continue;
            ++reaching;
            ruled_out += !(lit.scene.lights.probability(receiver, *light) > 0);
        }
    }
    CHECK(reaching > 30000);
    CHECK(ruled_out == 0);
}

}  // namespace kaustik::test
