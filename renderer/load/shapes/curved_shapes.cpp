#include <fmt/format.h>

#include "accel/shapes/meshing/curved_surfaces.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

using Points = std::vector<Vec3d>;

Type degree_type() {
    return types::integer(1, highest_curve_degree);
}

/// Cubic, unless it is written or there are too few points.
int degree_for(const Value& written, int direction, size_t count) {
    if (written.is(Value::Kind::null)) return std::min(3, int(count) - 1);
    return int((written.is(Value::Kind::list) ? written.children()[direction] : written).number());
}

Curve bezier_of(Points points, int degree, const Parameters& owner) {
    if ((points.size() - 1) % degree != 0)
        owner.fail("points",
                   fmt::format("Bézier spans of degree {0} take {1}, {2}, {3}, ... 'points' in a row, not {4}", degree,
                               degree + 1, 2 * degree + 1, 3 * degree + 1, points.size()));
    return {std::move(points), degree};
}

Curve bspline_of(const Points& points, int degree, bool closed, const Parameters& owner) {
    if (int(points.size()) <= degree)
        owner.fail("points", fmt::format("a B-spline of degree {} takes {} or more 'points' in a row, not {}", degree,
                                         degree + 1, points.size()));
    return Curve::bspline(points, degree, closed);
}

/// With the first again at the end, if the curve is closed.
Points looped(Points points, const Parameters& curve) {
    if (curve.flag("closed")) points.push_back(Vec3d(points.front()));
    return points;
}

Curve make_bezier(const Parameters& curve) {
    const Points points = looped(read_points(curve["points"]), curve);
    return bezier_of(points, degree_for(curve["degree"], 0, points.size()), curve);
}

Curve make_bspline(const Parameters& curve) {
    const Points points = read_points(curve["points"]);
    return bspline_of(points, degree_for(curve["degree"], 0, points.size()), curve.flag("closed"), curve);
}

Curve make_hermite(const Parameters& curve) {
    const Points points = read_points(curve["points"]);
    const Points tangents =
        curve.has("tangents") ? read_points(curve["tangents"]) : catmull_rom_tangents(points, curve.flag("closed"));
    if (tangents.size() != points.size())
        curve.fail("tangents", fmt::format("there are {} 'tangents' for {} 'points'", tangents.size(), points.size()));
    return Curve::hermite(looped(points, curve), looped(tangents, curve));
}

Curve make_lagrange(const Parameters& curve) {
    const Points points = looped(read_points(curve["points"]), curve);
    if (points.size() > highest_curve_degree + 1)
        curve.fail("points", fmt::format("one polynomial through more than {} 'points' swings wildly; use \"hermite\"",
                                         highest_curve_degree + 1));
    return Curve::lagrange(points);
}

const TypeTable<Curve>& curve_table() {
    static const TypeTable<Curve> table = [] {
        const Type points = types::list_of(types::list_of(types::number(), 2, 3), 2);
        const Parameter degree = optional("degree", degree_type(), {}, "3, or less if there are too few points.");
        return TypeTable<Curve>(
            "curve",
            {{{"bezier", "Spans of degree + 1 points that share their ends.", {degree}}, make_bezier},
             {{"bspline", "A uniform B-spline: smooth, and near the points.", {degree}}, make_bspline},
             {{"hermite",
               "Cubic spans through the points.",
               {optional("tangents", points, {}, "One for each point; by default those of Catmull and Rom.")}},
              make_hermite},
             {{"lagrange", "One polynomial through all the points, at even steps.", {}}, make_lagrange}},
            {required("points", points, "[x, y] stands for [x, y, 0]."),
             optional("closed", types::boolean(), false, "Goes on from the last point to the first.")});
    }();
    return table;
}

const Family& curve_family() {
    return curve_table().family();
}

/// A span of a high degree needs more than a cubic one.
int steps_for(const Parameters& shape, int degree) {
    constexpr int usual_segments = 16;
    return (shape.has("segments") ? int(shape.integer("segments")) : usual_segments) * ((degree + 2) / 3);
}

/// The steps for each span of a curve that is swept with "sides".
int sweep_steps(const Parameters& shape, const Curve& curve) {
    const int steps = curve.degree == 1 && !shape.has("segments") ? 1 : steps_for(shape, curve.degree);
    require_triangle_room(2. * curve.span_count() * steps * shape["sides"].number(), shape, "segments");
    return steps;
}

ShapeParts make_revolution(const Parameters& shape, ModelLibrary&) {
    for (const Value& point : shape["curve"].find("points")->children())
        if (point.children().size() != 2 || point.children()[0].number() < 0)
            point.location.fail("the 'points' of a revolution are [radius, height], and no radius is negative");
    const Curve profile = curve_table().make(shape["curve"]);
    return generated_part(shape, revolution_mesh(profile, sweep_steps(shape, profile), int(shape.integer("sides"))));
}

ShapeParts make_tube(const Parameters& shape, ModelLibrary&) {
    const Curve path = curve_table().make(shape["curve"]);
    std::vector<double> radii;
    for (const Value& radius : shape["radius"].children()) radii.push_back(radius.number());
    if (radii.empty()) radii.push_back(shape["radius"].number());
    // A straight span has no steps of its own to carry a list of radii.
    const int steps = std::max(sweep_steps(shape, path), (int(radii.size()) - 2) / path.span_count() + 1);
    return generated_part(shape, tube_mesh(path, radii, steps, int(shape.integer("sides")), shape.flag("caps")));
}

ShapeParts make_patch(const Parameters& patch, ModelLibrary&) {
    const auto curve_of = [&](const Points& points, int direction) {
        const int degree = degree_for(patch["degree"], direction, points.size());
        return patch.text("basis") == "bezier" ? bezier_of(points, degree, patch)
                                               : bspline_of(points, degree, false, patch);
    };
    const std::vector<Value>& written = patch["points"].children();
    std::vector<Curve> rows, columns;
    for (const Value& row : written) {
        if (row.children().size() != written[0].children().size())
            row.location.fail(fmt::format("this row of 'points' has {}, but the first has {}", row.children().size(),
                                          written[0].children().size()));
        rows.push_back(curve_of(read_points(row), 0));
    }
    const auto column_at = [&](size_t i) {
        Points points;
        for (const Curve& row : rows) points.push_back(row.points[i]);
        return curve_of(points, 1);
    };
    const Curve first = column_at(0);
    const Imath::V2i steps(steps_for(patch, rows[0].degree), steps_for(patch, first.degree));
    require_triangle_room(2. * rows[0].span_count() * steps.x * first.span_count() * steps.y, patch, "segments");
    for (size_t i = 0; i < rows[0].points.size(); ++i) columns.push_back(column_at(i));
    return generated_part(patch, patch_mesh(columns, rows[0].degree, steps));
}

Parameter segments_parameter() {
    return optional("segments", types::integer(1, 4096), {},
                    "Steps along each span, for each three of its degree; by default 16, and 1 on a straight curve.");
}

Parameter sides_parameter(int fallback) {
    return optional("sides", types::integer(3, 4096), fallback, "Steps around it.");
}

}  // namespace

ShapeTable::Entry patch_shape() {
    return {{"patch",
             "A Bézier or B-spline surface that faces along ∂u × ∂v.",
             {required("points", types::list_of(types::list_of(types::vector(), 2), 2),
                       "Rows of control points: u runs along a row, and v from one to the next."),
              optional("basis", types::one_of({"bezier", "bspline"}), "bezier", "As for a curve."),
              optional("degree", types::either({degree_type(), types::list_of(degree_type(), 2, 2)}), {},
                       "One, or one each for u and v; 3, or less if there are too few points."),
              segments_parameter()}},
            make_patch};
}

ShapeTable::Entry revolution_shape() {
    return {{"revolution",
             "A curve turned about the y axis. It faces outwards where the curve rises.",
             {required("curve", types::family(curve_family), "Its points are [radius, height]."), segments_parameter(),
              sides_parameter(96)}},
            make_revolution};
}

ShapeTable::Entry tube_shape() {
    return {{"tube",
             "A circle swept along a curve. It faces outwards.",
             {required("curve", types::family(curve_family), "Its middle."),
              optional("radius", types::either({types::positive(), types::list_of(types::number(0), 2, 1000)}), 0.1,
                       "One, or several that are spread evenly along it."),
              optional("caps", types::boolean(), true, "Closes the ends."), segments_parameter(), sides_parameter(32)}},
            make_tube};
}

}  // namespace kaustik
