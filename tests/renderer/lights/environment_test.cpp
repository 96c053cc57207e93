#include "renderer/sampling/lat_long.h"
#include "tests/renderer/lights/lit_scenes.h"

namespace kaustik::test {
namespace {

/// A sky whose colour tells the direction.
Rgb telltale(const Vec3& direction) {
    return (direction.normalized() + Vec3(1)) / 2;
}

/// How far a file is from the telltale sky. Directions below `least_z` are left out.
float telltale_error(const std::string& keys, const std::string& file, float least_z = -1) {
    const LitScene lit(R"({"type": "environment", "file": "sky.exr", )" + keys + "}", "", {{"sky.exr", file}});
    Random random(1);
    float worst = 0;
    for (int i = 0; i < 3000; ++i)
        if (const Vec3 direction = sample_sphere(two_uniform(random)); direction.z >= least_z)
            worst = std::max(worst, max_component(abs(Vec3(lit.sky().radiance(direction) - telltale(direction)))));
    return worst;
}

/// `faces` has a letter for each cell: right, left, up, down, front, back, or k for the back upside down.
std::string telltale_cube(int columns, const std::string& faces) {
    constexpr int side = 32;
    return painted(columns * side, int(faces.size()) / columns * side, [&](int x, int y) {
        const char face = faces[y / side * columns + x / side];
        if (face == ' ') return Rgb(100);
        const size_t i = std::string_view("rludfbk").find(face);
        const Vec3 ahead[]{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, -1}, {0, 0, 1}, {0, 0, 1}};
        const Vec3 up[]{{0, 1, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -1}, {0, 1, 0}, {0, 1, 0}, {0, -1, 0}};
        const auto centred = [&](int at) { return float(2 * (at % side) + 1) / side - 1; };
        return telltale(ahead[i] + cross(ahead[i], up[i]) * centred(x) - up[i] * centred(y));
    });
}

/// Drawn through `turn`, which takes a direction of the map to one of the world.
std::string telltale_lat_long(Vec3 (*turn)(const Vec3&)) {
    return painted(128, 64, [&](int x, int y) {
        const float around = ((float(x) + 0.5f) / 128 - 0.5f) * 2 * pi, down = (float(y) + 0.5f) / 64 * pi;
        return telltale(turn({std::sin(around) * std::sin(down), std::cos(down), -std::cos(around) * std::sin(down)}));
    });
}

}  // namespace

TEST_CASE("positions on a lat-long map are exact to a float") {
    Random random(1);
    std::vector<Vec3> directions{{0, 0, -1}, {1, 0, 0}, {-1, 0, 0}, {1e-20f, 0, 1}, {0, 1, -1e-6f}, {1e-6f, -1, 0}};
    while (directions.size() < 20000) directions.push_back(sample_sphere(two_uniform(random)));
    double worst = 0;
    for (const Vec3& direction : directions) {
        const Vec3d d(direction);
        const Vec2 position = lat_long_position(direction);
        worst = std::max({worst, std::abs(position.x - 0.5 - std::atan2(d.x, -d.z) / (2 * std::numbers::pi)),
                          std::abs(position.y - std::atan2(std::hypot(d.x, d.z), d.y) / std::numbers::pi)});
    }
    CHECK(worst < 1.5e-7);
    CHECK(lat_long_position({0, -1, 0}).y == 1);
    CHECK(std::isfinite(lat_long_position(Vec3(std::nanf(""))).length()));
}

TEST_CASE("lat-long maps turn by the right-hand rule") {
    CHECK(telltale_error(R"("rotation": 0)", telltale_lat_long([](const Vec3& v) { return v; })) < 0.015f);
    CHECK(telltale_error(R"("rotation": 90)", telltale_lat_long([](const Vec3& v) { return Vec3(v.z, v.y, -v.x); })) <
          0.015f);
    CHECK(telltale_error(R"("rotation": {"axis": [1, 0, 0], "degrees": 90})",
                         telltale_lat_long([](const Vec3& v) { return Vec3(v.x, -v.z, v.y); })) < 0.015f);
}

TEST_CASE("cubes and mirror balls show the same sky") {
    const std::string cube = R"("layout": "cube")";
    CHECK(telltale_error(cube, telltale_cube(4, " u  lfrb d  ")) < 0.015f);
    CHECK(telltale_error(cube, telltale_cube(3, " u lfr d  k ")) < 0.015f);
    CHECK(telltale_error(cube, telltale_cube(6, "rludfb")) < 0.015f);
    CHECK(telltale_error(cube, telltale_cube(1, "rludfb")) < 0.015f);
    const std::string ball = painted(128, 128, [](int x, int y) {
        Vec3 normal((float(x) - 63.5f) / 64, (63.5f - float(y)) / 64, 0);
        if (normal.length2() > 1) return Rgb(100);
        normal.z = std::sqrt(1 - normal.length2());
        return telltale(normal * (2 * normal.z) - Vec3(0, 0, 1));
    });
    CHECK(telltale_error(R"("layout": "mirror_ball")", ball, -0.85f) < 0.015f);
    // The rim holds no detail, but no backdrop either.
    CHECK(telltale_error(R"("layout": "mirror_ball")", ball) < 0.3f);
}

TEST_CASE("a sun of a few texels has the same power anywhere on a cube") {
    constexpr int side = 128;
    const double solid_angle = std::pow(2 * 2.0 / side, 2);
    for (int face = 0; face < 6; ++face) {
        const std::string cube = painted(6 * side, side, [&](int x, int y) {
            return Rgb(std::abs(2 * (x - face * side) + 1 - side) < 2 && std::abs(2 * y + 1 - side) < 2 ? 1.f : 0.f);
        });
        const LitScene lit(R"({"type": "environment", "file": "sky.exr", "layout": "cube"})", "", {{"sky.exr", cube}});
        const Vec3 toward[]{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, -1}, {0, 0, 1}};
        CHECK(lit.irradiance({Vec3(0), toward[face]}).x == within(solid_angle, 0.015));
    }
}

TEST_CASE("bad texels are black, and a map of one texel is an even sky") {
    const std::string sky = R"({"type": "environment", "file": "sky.exr"})";
    const LitScene bad(
        sky, "", {{"sky.exr", painted(4, 2, [](int x, int) { return Rgb(-1, x ? infinity : std::nanf(""), 2); })}});
    CHECK(relative_error(bad.irradiance({Vec3(0), {1, 0, 0}}), {0, 0, 2 * pi}) < 5e-3f);
    const LitScene even(sky, "", {{"sky.exr", painted(1, 1, [](int, int) { return Rgb(1); })}});
    CHECK(even.irradiance({Vec3(0), {0, 1, 0}}).x == within(pi, 5e-3));
    CHECK(even.sky().fluence() == within(4 * pi, 1e-5));
}

TEST_CASE("the sun is a disk of its angular size") {
    const LitScene lit(R"({"type": "sun", "direction": [0, -1, 0], "irradiance": 2})");
    const float edge = radians(0.265f);
    CHECK(lit.sky().radiance(normalize({0.99f * edge, 1, 0})).x == within(2 / (pi * square(edge)), 1e-4));
    CHECK(lit.sky().radiance(normalize({1.01f * edge, 1, 0})).x == 0);
}

TEST_CASE("distant light sends its fluence through a ball's cross-section") {
    const Ball ball{{0.2f, 0, 0}, 0.7f};
    for (const std::string& sky :
         {skies[0], skies[3], std::string(R"({"type": "directional", "direction": [1, 2, 3]})")}) {
        INFO(sky);
        const LitScene lit(sky, R"({"type": "sphere"})");
        const Rgb flux = lit.flux(nullptr, 0, [&](const EmissionSample& ray) {
            const Vec2 chord = ball.chord(ray.point.position, ray.direction);
            return chord.x > 0 && chord.y > chord.x;
        });
        CHECK(flux.x == within(lit.sky().fluence() * pi * square(ball.radius), 0.02));
    }
}

}  // namespace kaustik::test
