#include "accel/shapes/axis.h"
#include "accel/shapes/grid_mesh.h"
#include "accel/shapes/meshing/curved_surfaces.h"

namespace kaustik {
namespace {

/// A cross-section of a tube.
struct Hoop {
    Vec3d centre, tangent;
    double v;
    Vec3d mitre{0};  // at a corner, a vector w such that w·wᵀ stretches the circle to meet both sides
    Vec3d arriving = tangent, leaving = tangent;
    Vec3d across{0};
    double radius = 0;

    void bend_to(const Vec3d& onward) {
        const Vec3d halfway = (tangent + onward).normalized();
        if (halfway == Vec3d(0)) return;
        mitre = (onward - tangent).normalized() * std::sqrt(1 / std::clamp(halfway.dot(onward), 0.25, 1.) - 1);
        tangent = halfway;
        leaving = onward;
    }

    Vec3d outward(double angle) const { return across * std::cos(angle) + tangent.cross(across) * std::sin(angle); }
    Vec3 rim(const Vec3d& outward) const { return Vec3(centre + (outward + mitre * mitre.dot(outward)) * radius); }
};

std::vector<Hoop> hoops_along(const Curve& path, int steps) {
    std::vector<Hoop> hoops;
    for (int span = 0; span < path.span_count(); ++span) {
        if (path.direction(span, 0.5) == Vec3d(0)) continue;
        if (!hoops.empty()) hoops.back().bend_to(path.direction(span, 0));
        for (int step = hoops.empty() ? 0 : 1; step <= steps; ++step) {
            const double t = double(step) / steps;
            hoops.push_back({path.at(span, t).position, path.direction(span, t), (span + t) / path.span_count()});
        }
    }
    if (hoops.empty() || !path.is_closed()) return hoops;
    hoops.back().bend_to(hoops[0].tangent);
    hoops[0].tangent = hoops.back().tangent;
    hoops[0].mitre = hoops.back().mitre;
    return hoops;
}

/// Carries a direction from hoop to hoop by the least rotation. A loop comes back twisted, which is spread evenly.
void transport_frames(std::vector<Hoop>& hoops, bool closed) {
    hoops[0].across = Axis(Vec3d(0), hoops[0].tangent).x;
    for (size_t i = 1; i < hoops.size(); ++i) {
        Vec3d from = hoops[i - 1].tangent, across = hoops[i - 1].across;
        for (const Vec3d& to : {hoops[i - 1].leaving, hoops[i].arriving, hoops[i].tangent}) {
            across -= (from + to) * (to.dot(across) / std::max(1 + from.dot(to), 1e-9));
            across = to.cross(across).cross(to).normalized();
            from = to;
        }
        hoops[i].across = across;
    }
    if (!closed) return;
    const Vec3d &last = hoops.back().across, &first = hoops[0].across;
    const double twist = std::atan2(last.cross(first).dot(hoops[0].tangent), last.dot(first));
    for (Hoop& hoop : hoops) hoop.across = hoop.outward(twist * hoop.v);
    hoops.back().across = hoops[0].across;
}

double radius_at(std::span<const double> radii, double v, bool closed) {
    const double place = v * double(closed ? radii.size() : radii.size() - 1);
    const auto index = size_t(place);
    return std::lerp(radii[index % radii.size()], radii[(index + 1) % radii.size()], place - double(index));
}

}  // namespace

Mesh revolution_mesh(const Curve& profile, int steps, int sides) {
    const Axis axis(Vec3d(0), Vec3d(0, 1, 0));
    const int spans = profile.span_count();
    Mesh mesh;
    // A sheet for each span keeps the corners between them sharp.
    for (int span = 0; span < spans; ++span) {
        const auto outline = [&](int row) {
            const double t = double(row) / steps;
            const Vec3d position = profile.at(span, t).position, direction = profile.direction(span, t);
            return Meridian{{position.x, position.y}, {direction.y, -direction.x}};
        };
        axis.add_sheet(mesh, sides, steps, 0, outline, Vec2(float(span), float(span + 1)) / float(spans));
    }
    return mesh;
}

Mesh tube_mesh(const Curve& path, std::span<const double> radii, int steps, int sides, bool capped) {
    std::vector<Hoop> hoops = hoops_along(path, steps);
    if (hoops.empty()) return {};
    const bool closed = path.is_closed();
    transport_frames(hoops, closed);
    for (Hoop& hoop : hoops) hoop.radius = radius_at(radii, hoop.v, closed);
    if (closed) hoops.back().radius = hoops[0].radius;
    const auto angle_of = [&](int column) { return full_turn * (column % sides) / sides; };

    Mesh mesh;
    const int rows = int(hoops.size()) - 1;
    add_grid(mesh, sides, rows, 0, [&](int column, int row) {
        const Hoop &hoop = hoops[row], &before = hoops[std::max(row - 1, 0)], &after = hoops[std::min(row + 1, rows)];
        const Vec3d outward = hoop.outward(angle_of(column));
        const Vec3d normal =
            outward * (after.centre - before.centre).length() - hoop.tangent * (after.radius - before.radius);
        return GridVertex{hoop.rim(outward), Vec3(normal.normalized()), {float(column) / float(sides), float(hoop.v)}};
    });
    for (int end = 0; end < 2 && capped && !closed; ++end)
        add_grid(mesh, sides, 1, 0, [&](int column, int row) {
            const Hoop& hoop = hoops[end * rows];
            return GridVertex{row == end ? Vec3(hoop.centre) : hoop.rim(hoop.outward(angle_of(column))),
                              Vec3(end ? hoop.tangent : -hoop.tangent),
                              {float(column) / float(sides), float(end)}};
        });
    return mesh;
}

}  // namespace kaustik
