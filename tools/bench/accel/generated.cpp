#include "tools/bench/accel/generated.h"

#include "accel/geometry/transform.h"
#include "accel/math/frame.h"

namespace kaustik::bench {
namespace {

/// Adds a surface whose rows are closed rings.
void add_rings(Mesh& mesh, uint32_t rows, uint32_t columns, const std::function<Vec3(uint32_t, uint32_t)>& position) {
    const auto first = uint32_t(mesh.positions.size());
    for (uint32_t row = 0; row < rows; ++row)
        for (uint32_t column = 0; column < columns; ++column) {
            mesh.positions.push_back(position(row, column));
            if (row + 1 == rows) continue;
            const uint32_t here = first + row * columns + column,
                           beside = first + row * columns + (column + 1) % columns;
            mesh.triangles.push_back({here, beside, beside + columns});
            mesh.triangles.push_back({here, beside + columns, here + columns});
        }
}

Vec2 square_corner(uint32_t index) {
    return {index < 2 ? -1.f : 1.f, index % 3 == 0 ? -1.f : 1.f};
}

/// A room from -2 to 2, 2 high, with a lamp on its ceiling and a camera in a corner.
Workload room(std::string name) {
    Workload workload{std::move(name)};
    auto walls = std::make_shared<Mesh>();
    add_rings(*walls, 2, 4, [](uint32_t row, uint32_t column) {
        return 2.f * Vec3(square_corner(column).x, float(row), square_corner(column).y);
    });
    walls->triangles.insert(walls->triangles.end(), {{0, 1, 2}, {0, 2, 3}, {4, 5, 6}, {4, 6, 7}});
    workload.world.add_instance(workload.world.add_geometry({walls}));
    workload.camera_ray = [view = Frame::about(normalize(Vec3(-1, -0.4f, -1)))](const Vec2& film) {
        return Ray{{1.8f, 1.7f, 1.7f}, view.to_world({film.x - 0.5f, film.y - 0.5f, 1})};
    };
    workload.shadow_ray = [](const SurfacePoint& from, Random& random) {
        return from.ray_to({{random.uniform(-1, 1), 1.99f, random.uniform(-1, 1)}});
    };
    return workload;
}

/// About 2 across, standing on the origin.
std::shared_ptr<Mesh> bumpy_model(size_t triangle_count) {
    const auto rows = uint32_t(std::sqrt(double(triangle_count) / 4)) + 2;
    Random random(2);
    auto mesh = std::make_shared<Mesh>();
    add_rings(*mesh, rows, 2 * rows, [&](uint32_t row, uint32_t column) {
        const float polar = pi * (float(row) + random.uniform(0.2f, 0.8f)) / float(rows);
        const float around = pi * (float(column) + random.uniform(0.2f, 0.8f)) / float(rows);
        const Vec3 p(std::sin(polar) * std::cos(around), std::cos(polar), std::sin(polar) * std::sin(around));
        float radius = 0.75f;
        for (const float frequency : {4.f, 11.f, 31.f, 97.f})
            radius += std::sin(frequency * p.x + 1) * std::sin(frequency * p.y) * std::cos(frequency * p.z) / frequency;
        return p * radius + Vec3(0, 0.9f, 0);
    });
    return mesh;
}

}  // namespace

Workload scanned_model(size_t triangle_count) {
    Workload workload = room("scanned model");
    workload.world.add_instance(workload.world.add_geometry({bumpy_model(triangle_count)}));
    return workload;
}

Workload thin_beams(size_t triangle_count) {
    Workload workload = room("thin beams");
    auto beams = std::make_shared<Mesh>();
    Random random(3);
    const auto anywhere = [&] { return Vec3{random.uniform(-2, 2), random.uniform(0, 2), random.uniform(-2, 2)}; };
    const float scale = std::min(1.f, std::cbrt(1e4f / float(triangle_count))), half_width = 0.003f * scale;
    while (beams->triangles.size() < triangle_count) {
        const Vec3 start = anywhere(), span = (anywhere() - start) * (scale / 2);
        const Frame frame = Frame::about(normalize(span));
        add_rings(*beams, 2, 4, [&](uint32_t row, uint32_t column) {
            const Vec2 across = square_corner(column) * half_width;
            return start + span * float(row) + frame.to_world({across.x, across.y, 0});
        });
    }
    workload.world.add_instance(workload.world.add_geometry({beams}));
    return workload;
}

Workload crowd(size_t instance_count) {
    Workload workload = room("crowd");
    const uint32_t model = workload.world.add_geometry({bumpy_model(10'000)});
    Random random(4);
    for (size_t i = 0; i < instance_count; ++i) {
        const Vec3d place{random.uniform(-2, 2), 0, random.uniform(-2, 2)};
        workload.world.add_instance(model, Matrix().setAxisAngle(Vec3d(0, 1, 0), double(random.uniform(0, 2 * pi))) *
                                               Matrix().setScale(1 / std::sqrt(double(instance_count))) *
                                               Matrix().setTranslation(place));
    }
    return workload;
}

}  // namespace kaustik::bench
