#include "renderer/load/shapes/fields.h"

#include "accel/shapes/csg/csg.h"
#include "renderer/load/shapes/shape_types.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {
namespace {

using FieldTable = TypeTable<Field>;

Box3 grown_by(const Box3& box, double margin) {
    return box.isEmpty() ? box : Box3(box.min - Vec3(float(margin)), box.max + Vec3(float(margin)));
}

/// The distance to one of the analytic shapes, with its keys.
template <ShapeTable::Entry (*shape)()>
FieldTable::Entry solid_field() {
    static const ShapeTable::Entry original = shape();
    Declaration declaration = original.declaration;
    declaration.summary = "The distance to the " + declaration.name + " shape.";
    std::erase_if(declaration.parameters, [](const Parameter& parameter) { return parameter.name == "caps"; });
    return {declaration, [](const Parameters& field) {
                LoadContext no_files;
                ModelLibrary models(no_files);
                const auto solid = std::static_pointer_cast<const Solid>(
                    original.make({field.object(), original.declaration}, models)[0].analytic);
                return Field{[solid](const Vec3d& point) { return solid->distance(point); }, solid->bounds()};
            }};
}

Field make_box_field(const Parameters& box) {
    const Box3 bounds = read_box(box);
    const double rounding = box["rounding"].number();
    const Box3 core = grown_by(bounds, -rounding);
    if (max_component(core.min - core.max) > 1e-5 * rounding)
        box.fail("rounding", "'rounding' is more than half the box's shortest side");
    return {[=](const Vec3d& point) { return signed_distance_to_box(core, point) - rounding; }, bounds};
}

Field make_capsule(const Parameters& capsule) {
    const Vec3d base = capsule["base"].vector(), span = capsule["top"].vector() - base;
    const double radius = capsule["radius"].number();
    Box3 bounds = box_about(base, Vec3d(radius));
    bounds.extendBy(box_about(base + span, Vec3d(radius)));
    return {[=](const Vec3d& point) {
                const double share =
                    span == Vec3d(0) ? 0 : std::clamp((point - base).dot(span) / span.length2(), 0., 1.);
                return (point - base - span * share).length() - radius;
            },
            bounds};
}

const Declaration& ball_declaration() {
    static const Declaration declaration{
        "ball",
        "One of some metaballs.",
        {required("center", types::vector(), "Its centre."),
         optional("radius", types::positive(), 1, "How far its influence reaches."),
         optional("weight", types::number(), 1, "Its influence at the centre; a negative one makes a dent.")}};
    return declaration;
}

Field make_metaballs(const Parameters& metaballs) {
    struct Metaball {
        Vec3d centre;
        double radius, weight;
    };
    std::vector<Metaball> balls;
    Box3 bounds;
    double mean_radius = 0;
    for (const Value& written : metaballs["balls"].children()) {
        const Parameters keys(written, ball_declaration());
        balls.push_back({keys["center"].vector(), keys["radius"].number(), keys["weight"].number()});
        if (balls.back().weight > 0) bounds.extendBy(box_about(balls.back().centre, Vec3d(balls.back().radius)));
        mean_radius += balls.back().radius / double(metaballs["balls"].children().size());
    }
    const auto at = [balls, scale = 0.6 * mean_radius,
                     threshold = metaballs["threshold"].number()](const Vec3d& point) {
        double sum = 0, outside = endless;
        for (const Metaball& ball : balls) {
            const double distance = (point - ball.centre).length(), share = distance / ball.radius;
            if (const double fall = 1 - share * share; fall > 0) sum += ball.weight * fall * fall * fall;
            if (ball.weight > 0) outside = std::min(outside, distance - ball.radius);
        }
        // The scale gives a lone ball a slope of about 1, and beyond all influence the field goes on rising.
        return (threshold - sum) * scale + std::max(outside, 0.);
    };
    return {at, bounds, 1, balls.size()};
}

/// A minimum whose crease is rounded off where the two differ by less than `width` (Quilez's quadratic form).
double smooth_minimum(double a, double b, double width) {
    const double overlap = width - std::abs(a - b);
    return overlap > 0 ? std::min(a, b) - overlap * overlap / (4 * width) : std::min(a, b);
}

template <CsgOperation operation>
Field make_blend(const Parameters& blend) {
    const double width = blend["blend"].number();
    std::vector<std::function<double(const Vec3d&)>> members;
    Field whole{.cost = 0};
    for (const Value& written : blend["fields"].children()) {
        Field member = read_field(written);
        // An intersection lies within any one member, so it takes the smallest.
        const bool smaller = member.bounds.size().length2() < whole.bounds.size().length2();
        if (members.empty() || (operation == CsgOperation::intersect && smaller))
            whole.bounds = member.bounds;
        else if (operation == CsgOperation::unite)
            whole.bounds.extendBy(member.bounds);
        whole.reach = std::max(whole.reach, member.reach);
        whole.cost += member.cost;
        members.push_back(std::move(member.at));
    }
    if (operation == CsgOperation::unite)
        whole.bounds = grown_by(whole.bounds, whole.reach * width * std::min(double(members.size() - 1) / 4, 1.));
    whole.at = [members = std::move(members), width](const Vec3d& point) {
        constexpr double sign = operation == CsgOperation::unite ? 1 : -1;
        constexpr double others = operation == CsgOperation::intersect ? -1 : 1;
        double least = sign * members[0](point);
        for (size_t i = 1; i < members.size(); ++i) least = smooth_minimum(least, others * members[i](point), width);
        return sign * least;
    };
    return whole;
}

std::vector<Parameter> blend_parameters() {
    return {required("fields", types::list_of(types::family(field_family), 1), "Its members."),
            optional("blend", types::number(0), 0, "The width over which creases are rounded off.")};
}

const FieldTable& field_table() {
    static const FieldTable table = [] {
        Declaration box{"box", "The distance to a box along the axes.", box_shape().declaration.parameters};
        box.parameters.push_back(optional("rounding", types::number(0), 0, "The radius of its edges."));
        return FieldTable(
            "field",
            {solid_field<sphere_shape>(),
             solid_field<cylinder_shape>(),
             solid_field<cone_shape>(),
             solid_field<torus_shape>(),
             {box, make_box_field},
             {{"capsule",
               "All within a distance of a line segment.",
               {required("base", types::vector(), "One end."), required("top", types::vector(), "The other."),
                optional("radius", types::positive(), 1, "The distance.")}},
              make_capsule},
             {{"metaballs",
               "Where the sum of weight·(1 − d²/radius²)³ over some balls is above a threshold.",
               {required("balls", types::list_of(types::record(ball_declaration), 1), "The balls."),
                optional("threshold", types::positive(), 0.25, "The sum at the surface.")}},
              make_metaballs},
             {{"union", "What is in any of some fields.", blend_parameters()}, make_blend<CsgOperation::unite>},
             {{"intersection", "What is in all of some fields.", blend_parameters()},
              make_blend<CsgOperation::intersect>},
             {{"difference", "What is in the first of some fields and no other.", blend_parameters()},
              make_blend<CsgOperation::subtract>}},
            {placement_parameters().front()});
    }();
    return table;
}

}  // namespace

const Family& field_family() {
    return field_table().family();
}

Field read_field(const Value& written) {
    Field field = field_table().make(written);
    const Value* steps = written.find("transform");
    if (!steps || steps->children().empty()) return field;
    const Matrix to_whole = read_transform(*steps), to_field = to_whole.inverse();
    const double stretch = least_stretch(to_whole);
    field.at = [at = std::move(field.at), to_field, stretch](const Vec3d& point) {
        return at(point * to_field) * stretch;
    };
    if (!field.bounds.isEmpty()) field.bounds = Pose::of(to_whole).place(field.bounds);
    field.reach /= stretch * least_stretch(to_field);
    return field;
}

}  // namespace kaustik
