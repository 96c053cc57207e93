#include <doctest/doctest.h>

#include <set>

#include "accel/math/random.h"
#include "integrators/raster/lines.h"
#include "integrators/raster/triangle.h"

namespace kaustik::raster {
namespace {

constexpr Window small_frame{0, 0, 33, 33};

void count_coverage(const std::array<ScreenVertex, 3>& corners, std::vector<int>& counts) {
    ScreenTriangle{corners}.fill(small_frame, [&](int x, int y, float) { ++counts[small_frame.index(x, y)]; });
}

TEST_CASE("triangles that share edges cover each pixel exactly once") {
    Random random(1);
    // Corners on whole and half pixels put many samples exactly on edges and corners.
    for (const int grain : {256, 128, 1}) {
        CAPTURE(grain);
        constexpr int side = 8;
        std::vector<ScreenVertex> grid(size_t{side} * side);
        const auto place = [&](int i) { return (6 * i - 6) * 256 + int(random.below(256 / grain + 1)) * grain; };
        for (int i = 0; i < side * side; ++i) grid[i] = {place(i % side), place(i / side), 1};
        std::vector<int> counts(small_frame.pixel_count());
        for (int i = 0; i < side * (side - 1); ++i) {
            if (i % side == side - 1) continue;
            std::array quad{grid[i], grid[i + 1], grid[i + side + 1], grid[i + side]};
            std::rotate(quad.begin(), quad.begin() + random.below(4), quad.end());
            count_coverage({quad[0], quad[1], quad[2]}, counts);
            count_coverage({quad[0], quad[3], quad[2]}, counts);  // wound the other way
        }
        CHECK(counts == std::vector<int>(counts.size(), 1));
    }
}

TEST_CASE("samples on top and left edges are inside, and those on bottom and right edges are not") {
    std::vector<int> counts(small_frame.pixel_count());
    const ScreenVertex a{256, 256}, b{768, 256}, c{768, 768}, d{256, 768};
    count_coverage({a, b, c}, counts);
    count_coverage({a, c, d}, counts);
    for (int y = 0; y < 5; ++y)
        for (int x = 0; x < 5; ++x) CHECK(counts[small_frame.index(x, y)] == (x >= 1 && x < 3 && y >= 1 && y < 3));
}

TEST_CASE("a clipped octahedron around the eye covers each pixel once, at the right depth") {
    Random random(2);
    for (int trial = 0; trial < 60; ++trial) {
        const Vec3 eye(random.uniform(-0.3f, 0.3f), random.uniform(-0.3f, 0.3f), random.uniform(-0.3f, 0.3f));
        const View view = View::cube_face(trial < 6 ? Vec3(0) : eye, trial % 6, small_frame.width, 1e-9);
        std::vector<int> counts(small_frame.pixel_count());
        double worst = 0;
        for (int face = 0; face < 8; ++face) {
            const std::vector<ScreenVertex> polygon = Clipper(view).clip({view.project({face & 1 ? 1.f : -1.f, 0, 0}),
                                                                          view.project({0, face & 2 ? 1.f : -1.f, 0}),
                                                                          view.project({0, 0, face & 4 ? 1.f : -1.f})});
            for (size_t i = 2; i < polygon.size(); ++i)
                ScreenTriangle{{polygon[0], polygon[i - 1], polygon[i]}}.fill(
                    small_frame, [&](int x, int y, float nearness) {
                        ++counts[small_frame.index(x, y)];
                        const Vec3d p = view.point_at(x, y, view.depth_of(nearness));
                        worst = std::max(worst, std::abs(std::abs(p.x) + std::abs(p.y) + std::abs(p.z) - 1));
                    });
        }
        CHECK(counts == std::vector<int>(counts.size(), 1));
        CHECK(worst < 1e-3);
    }
}

TEST_CASE("lines are cut to a rectangle, depth and all") {
    const Imath::Box2d box({0, 0}, {10, 10});
    ScreenLine through{{-10, -5, 0}, {20, 10, 3}}, past_corner{{-5, 8, 0}, {2, 15, 0}}, inside{{1, 2, 3}, {4, 5, 6}};
    REQUIRE(clip_line(through, box));
    CHECK((through.from - Vec3d(0, 0, 1)).length() < 1e-12);
    CHECK((through.to - Vec3d(10, 5, 2)).length() < 1e-12);
    CHECK_FALSE(clip_line(past_corner, box));
    CHECK((clip_line(inside, box) && inside.to == Vec3d(4, 5, 6)));
}

TEST_CASE("lines keep to the true line in every octant, and do not depend on the window") {
    Random random(3);
    for (int trial = 0; trial < 200; ++trial) {
        const auto end = [&] { return Vec3d(1 + random.below(30), 1 + random.below(30), 0); };
        const ScreenLine line{end(), end()};
        const Vec3d span = line.to - line.from;
        const double steps = std::max(std::abs(span.x), std::abs(span.y));
        if (steps == 0) continue;
        const auto offset = [&](int x, int y) { return span.cross(Vec3d(x, y, 0) - line.from).z / steps; };

        std::set<std::pair<int, int>> whole, halves;
        draw_bresenham(line, small_frame, [&](int x, int y, float, const Vec3d&) { whole.emplace(x, y); });
        for (const Window& half : {Window{0, 0, 17, 33}, Window{17, 0, 16, 33}})
            draw_bresenham(line, half, [&](int x, int y, float, const Vec3d&) { halves.emplace(x, y); });
        CHECK(double(whole.size()) == steps + 1);
        CHECK(whole == halves);
        CHECK(std::all_of(whole.begin(), whole.end(),
                          [&](const auto& p) { return std::abs(offset(p.first, p.second)) <= 0.5; }));

        double ink = 0, moment = 0;
        draw_antialiased(line, small_frame, [&](int x, int y, float coverage, const Vec3d&) {
            ink += coverage;
            moment += coverage * offset(x, y);
        });
        CHECK(ink == doctest::Approx(steps));
        CHECK(std::abs(moment) < 1e-4);
    }
}

}  // namespace
}  // namespace kaustik::raster
