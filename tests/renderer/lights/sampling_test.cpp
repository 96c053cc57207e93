#include "accel/math/frame.h"
#include "renderer/scene/lights/spherical_triangle.h"
#include "tests/renderer/lights/lit_scenes.h"

namespace kaustik::test {
namespace {

/// A density per area is infinite per solid angle at a silhouette, where the test could not integrate it.
bool faces_clearly(const Vec3& normal, const Vec3& direction) {
    return dot(normal, direction) < -0.2f;
}

/// Sums `density(light, point)` for the emitter whose front a ray meets first.
template <class Density>
float density_along(const Scene& scene, const Ray& ray, const Density& density) {
    Hit hit;
    if (!scene.intersect(ray, hit)) return 0;
    const SurfacePoint point = scene.surfaces.world.surface(ray, hit);
    const Light* light = scene.lights.light_at(hit);
    return light && faces_clearly(point.normal, ray.direction) ? density(*light, point) : 0;
}

double direct_lighting_p_value(const Scene& scene, const Receiver& receiver) {
    const LightSet& lights = scene.lights;
    const auto sample = [&](Random& random) -> std::optional<Vec3> {
        const LightChoice choice = lights.pick(receiver, random.uniform());
        if (!choice.light) return {};
        const LightSample arriving = choice.light->sample(receiver, two_uniform(random));
        const bool counts = arriving.distance == infinity || faces_clearly(arriving.point.normal, arriving.direction);
        return arriving.pdf > 0 && counts ? std::optional(arriving.direction) : std::nullopt;
    };
    return chi_square_directions(sample, [&](const Vec3& direction) {
        const auto density = [&](const Light& light, const Anchor& point) {
            return lights.probability(receiver, light) * light.pdf(receiver, point, direction);
        };
        float sum = density_along(scene, {receiver.position, direction, infinity, receiver.time}, density);
        for (const DistantLight* light : lights.distant()) sum += density(*light, {});
        return sum;
    });
}

double emitted_direction_p_value(const Light& light) {
    const auto sample = [&](Random& random) -> std::optional<Vec3> {
        const EmissionSample ray = light.emit(two_uniform(random), two_uniform(random), 0, nullptr);
        return ray.failed() ? std::nullopt : std::optional(ray.direction);
    };
    return chi_square_directions(sample, [&](const Vec3& direction) {
        return is_black(light.sample({direction}, Vec2(0)).radiance) ? 0 : light.emit_pdf({Vec3(0)}, direction);
    });
}

}  // namespace

TEST_CASE("emitting shapes are sampled with their density, from near and far" * doctest::test_suite("slow")) {
    for (const std::string& shape : emitting_shapes)
        for (const Vec3& position : {Vec3(0.6f, 0.4f, 1.4f), Vec3(-1, 1, 3.5f)}) {
            INFO(shape, " from z = ", position.z);
            CHECK(direct_lighting_p_value(LitScene("", shape).scene, {position, Vec3(0), 0.3f}) >
                  chi_square_significance);
        }
    const LitScene around("", R"({"type": "sphere", "emission": 1, "flip": true})");
    CHECK(direct_lighting_p_value(around.scene, {Vec3(0.3f, 0.5f, 0)}) > chi_square_significance);
}

TEST_CASE("skies are sampled with their density, alone and beside other lights" * doctest::test_suite("slow")) {
    for (const std::string& sky : skies) {
        INFO(sky);
        CHECK(direct_lighting_p_value(LitScene(sky).scene, {Vec3(0)}) > chi_square_significance);
    }
    const LitScene mixed(skies[0] + "," + skies[2] + "," + skies[3], emitting_shapes[4]);
    CHECK(direct_lighting_p_value(mixed.scene, {Vec3(1.5f), Vec3(-0.6f, 0, -0.8f)}) > chi_square_significance);
}

TEST_CASE("a light sample carries the density that the light reports for it") {
    for_each_light([](const LitScene& lit) {
        Random random(1);
        int mismatches = 0, samples = 0;
        for (int i = 0; i < 500; ++i)
            for (const auto& light : lit.scene.lights.all()) {
                const Receiver receiver{sample_sphere(two_uniform(random)) * 2.2f, Vec3(0, 1, 0), random.uniform()};
                const LightSample arriving = light->sample(receiver, two_uniform(random));
                if (arriving.failed()) continue;
                ++samples;
                mismatches += light->pdf(receiver, arriving.point, arriving.direction) != within(arriving.pdf, 1e-3);
            }
        CHECK(samples > 30);
        CHECK(mismatches == 0);
    });
}

TEST_CASE("lamps emit with their density" * doctest::test_suite("slow")) {
    for (const std::string& lamp : lamps) {
        INFO(lamp);
        CHECK(emitted_direction_p_value(LitScene(lamp).light()) > chi_square_significance);
    }
}

TEST_CASE("shapes emit with their density, in position and in direction" * doctest::test_suite("slow")) {
    const Vec3 eye(0.5f, 0.3f, 2.2f);
    for (const std::string& shape : emitting_shapes) {
        INFO(shape);
        const LitScene lit("", shape);
        const LightSet& lights = lit.scene.lights;
        const auto emit = [&](Random& random) {
            const Light& light = *lights.pick_by_power(random.uniform()).light;
            return light.emit(two_uniform(random), two_uniform(random), 0.3f, nullptr);
        };
        const auto seen_position = [&](Random& random) -> std::optional<Vec3> {
            const Anchor point = emit(random).point;
            const Vec3 direction = normalize(point.position - eye);
            return faces_clearly(point.normal, direction) ? std::optional(direction) : std::nullopt;
        };
        const auto position_pdf = [&](const Vec3& direction) {
            return density_along(lit.scene, {eye, direction, infinity, 0.3f},
                                 [&](const Light& light, const Anchor& at) {
                                     return lights.probability_by_power(light) * pi * light.emit_pdf(at, at.normal) *
                                            (at.position - eye).length2() / -dot(direction, at.normal);
                                 });
        };
        CHECK(chi_square_directions(seen_position, position_pdf) > chi_square_significance);

        const Anchor point = lit.light().emit(Vec2(0.4f), Vec2(0.5f), 0.3f, nullptr).point;
        const auto direction = [&](Random& random) {
            return std::optional(lit.light().emit(Vec2(0.4f), two_uniform(random), 0.3f, nullptr).direction);
        };
        const float per_area = pi * lit.light().emit_pdf(point, point.normal);
        CHECK(chi_square_directions(direction, [&](const Vec3& w) {
                  return lit.light().emit_pdf(point, w) / per_area;
              }) > chi_square_significance);
    }
}

TEST_CASE("skies emit with their density, also where the view covers little of the scene" *
          doctest::test_suite("slow")) {
    for (const std::string& sky : skies) {
        INFO(sky);
        const LitScene lit(sky, R"({"type": "sphere"}, {"type": "sphere", "center": [5, 0, 0]})");
        const Ball bounds = lit.scene.bounds;
        REQUIRE(lit.scene.survey.focus.radius < bounds.radius / 2);
        const Vec2 u(0.7f, 0.4f);
        const Frame frame = Frame::about(lit.light().emit(u, u, 0, nullptr).direction);
        const float side = 3 * bounds.radius, per_direction = lit.light().pdf({Vec3(0)}, {}, -frame.z);
        const auto position = [&](Random& random) {
            const Vec3 start = lit.light().emit(two_uniform(random), u, 0, nullptr).point.position - bounds.centre;
            return std::optional(Vec2(dot(start, frame.x), dot(start, frame.y)) / side + Vec2(0.5f));
        };
        CHECK(chi_square_points(position, [&](const Vec2& p) {
                  const Vec3 point = bounds.centre + frame.to_world({p.x - 0.5f, p.y - 0.5f, 0}) * side;
                  return lit.light().emit_pdf({point}, frame.z) * square(side) / per_direction;
              }) > chi_square_significance);
    }
}

TEST_CASE("an aim changes which rays are emitted, but not the light that reaches its balls" *
          doctest::test_suite("slow")) {
    const std::vector<Ball> balls{{{0.3f, 0.2f, 3}, 1.4f}, {{-0.8f, 0, 3}, 1}};
    const Aim aim(balls, std::vector{2.f, 1.f});
    const auto on_target = [&](const EmissionSample& ray) {
        return std::any_of(balls.begin(), balls.end(), [&](const Ball& ball) {
            const Vec2 chord = ball.chord(ray.point.position, ray.direction);
            return chord.y > std::max(chord.x, 0.f);
        });
    };
    for_each_light([&](const LitScene& lit) {
        const Rgb expected = lit.flux(nullptr, 0.3f, on_target);
        CHECK(mean(expected) > 0);
        CHECK(relative_error(lit.flux(&aim, 0.3f, on_target), expected) < 0.04f);
    });
}

TEST_CASE("an aim draws directions and lines with the density that it reports") {
    const std::vector<Ball> balls{{{0, 0.5f, 2}, 1}, {{1, 0, 2}, 0.8f}, {{0, 0, 0.2f}, 0.5f}};
    const std::vector weights{0.5f, 0.3f, 0.2f};
    const Aim aim(balls, weights);
    const auto cones = [&](const Vec3& direction) {
        float pdf = weights[2] / (4 * pi);  // the origin is inside the last ball
        for (int i = 0; i < 2; ++i) {
            const float cosine = std::sqrt(1 - square(balls[i].radius) / balls[i].centre.length2());
            if (dot(direction, balls[i].centre.normalized()) > cosine) pdf += weights[i] / (2 * pi * (1 - cosine));
        }
        return pdf;
    };
    int mismatches = 0;
    const auto direction = [&](Random& random) {
        const Aim::Shot shot = aim.direction_from(Vec3(0), two_uniform(random));
        mismatches += shot.pdf != within(cones(shot.value), 1e-4);
        return std::optional(shot.value);
    };
    CHECK(chi_square_directions(direction, cones) > chi_square_significance);
    CHECK(mismatches < 3);  // on a rim, by rounding

    const auto line = [&](Random& random) {
        const Vec3 point = aim.line_along({0, 0, 1}, two_uniform(random)).value;
        return std::optional(Vec2(point.x, point.y) / 4 + Vec2(0.5f));
    };
    CHECK(chi_square_points(line, [&](const Vec2& p) {
              return 16 * aim.line_pdf({4 * p.x - 2, 4 * p.y - 2, 0}, {0, 0, 1});
          }) > chi_square_significance);
}

TEST_CASE("spherical triangles are sampled evenly") {
    CHECK(SphericalTriangle<float>({1, 0, 0}, {0, 1, 0}, {0, 0, 1}).solid_angle() == within(pi / 2, 1e-6));
    for (const float height : {2.f, 0.5f, 0.05f}) {
        const Vec3 a = normalize({1, 0, height}), b = normalize({-1, 1, height}), c = normalize({-0.3f, -1, height});
        const SphericalTriangle triangle(a, c, b);
        const auto pdf = [&](const Vec3& w) {
            const bool inside = std::min({dot(w, cross(a, b)), dot(w, cross(b, c)), dot(w, cross(c, a))}) > 0;
            return inside ? 1 / triangle.solid_angle() : 0;
        };
        const auto sample = [&](Random& random) {
            const Vec2 u = two_uniform(random);
            return std::optional(triangle.sample(u.x * triangle.solid_angle(), u.y));
        };
        CHECK(chi_square_directions(sample, pdf) > chi_square_significance);
    }
}

}  // namespace kaustik::test
