#include <fmt/format.h>

#include "accel/shapes/meshing/polygon.h"
#include "materials/base/errors/limits.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

using Contours = std::vector<std::vector<Vec3d>>;

/// Through three points that are far apart, and facing the side from which the first contour runs counter-clockwise.
Axis plane_of(const Contours& contours, const Parameters& polygon) {
    const Vec3d start = contours[0][0];
    const auto longest = [&](const auto& vector_for) {
        Vec3d best(0);
        for (const std::vector<Vec3d>& contour : contours)
            for (const Vec3d& point : contour)
                if (const Vec3d v = vector_for(point - start); v.length2() > best.length2()) best = v;
        return best;
    };
    const Vec3d along = longest([](const Vec3d& offset) { return offset; });
    Vec3d normal = longest([&](const Vec3d& offset) { return along.cross(offset); });
    if (!(normal.length() > 1e-9 * along.length2())) polygon.fail("contours", "the 'contours' lie on one line");

    double area = 0;
    for (size_t i = 2; i < contours[0].size(); ++i)
        area += (contours[0][i - 1] - start).cross(contours[0][i] - start).dot(normal);
    normal = (area < 0 ? -normal : normal).normalized();
    if (longest([&](const Vec3d& offset) { return normal * normal.dot(offset); }).length() > 2e-3 * along.length())
        polygon.fail("contours", "the 'contours' do not lie in one plane");
    return {normal * normal.dot(start), normal};
}

ShapeParts make_polygon(const Parameters& polygon, ModelLibrary&) {
    Contours contours;
    size_t count = 0;
    for (const Value& contour : polygon["contours"].children())
        count += contours.emplace_back(read_points(contour)).size();
    if (count > limits::polygon_points)
        polygon.fail("contours",
                     fmt::format("the 'contours' have more than the limit of {} points", limits::polygon_points));

    const Axis plane = plane_of(contours, polygon);
    std::vector<std::vector<Vec2d>> flat(contours.size());
    for (size_t i = 0; i < contours.size(); ++i)
        for (const Vec3d& point : contours[i]) flat[i].emplace_back(plane.to_local(point).x, plane.to_local(point).y);
    std::optional<Mesh> mesh = polygon_mesh(plane, flat, polygon.choice<FillRule>("fill"), limits::polygon_points);
    if (!mesh)
        polygon.fail("contours",
                     fmt::format("the 'contours' cross more than the limit of {} times", limits::polygon_points));
    return generated_part(polygon, std::move(*mesh));
}

}  // namespace

ShapeTable::Entry polygon_shape() {
    return {{"polygon",
             "A flat shape with any holes. It faces the side from which its first contour runs counter-clockwise.",
             {required("contours", types::list_of(types::list_of(types::list_of(types::number(), 2, 3), 3), 1),
                       "Closed loops of points in one plane, which may cross. [x, y] stands for [x, y, 0]."),
              optional("fill", types::one_of({"even_odd", "non_zero"}), "even_odd",
                       "By how often the contours wind around a point. With non_zero, a hole must run clockwise.")}},
            make_polygon};
}

}  // namespace kaustik
