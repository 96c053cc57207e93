#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "renderer/load/foreign/pbrt/reader.h"

namespace kaustik::pbrt {
namespace {

std::vector<double> numbers_of(const Node& shape, std::initializer_list<std::string_view> names) {
    const Setting* setting = shape.find_any(names);
    return setting ? setting->numbers : std::vector<double>();
}

Vec3d point_at(const std::vector<double>& numbers, size_t index) {
    return {numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

RawMesh read_raw_mesh(const Node& shape) {
    RawMesh mesh{shape.require("P").numbers, numbers_of(shape, {"N"}), numbers_of(shape, {"uv", "st"}),
                 numbers_of(shape, {"indices"})};
    // A single triangle or patch needs no indices.
    for (size_t i = 0; !shape.find("indices") && mesh.points.size() <= 12 && i < mesh.points.size() / 3; ++i)
        mesh.faces.push_back(double(i));
    shape.ignore({"faceIndices"});
    return mesh;
}

/// Flat parallelograms become two triangles, and other patches a grid of them.
RawMesh read_bilinear_mesh(const Node& shape, Reader& reader) {
    const RawMesh patches = read_raw_mesh(shape);
    const size_t vertices = patches.points.size() / 3;
    const bool fits = patches.faces.size() % 4 == 0 &&
                      (patches.normals.empty() || patches.normals.size() == 3 * vertices) &&
                      (patches.uvs.empty() || patches.uvs.size() == 2 * vertices) &&
                      std::all_of(patches.faces.begin(), patches.faces.end(),
                                  [&](double i) { return i >= 0 && i < double(vertices); });
    if (!fits)
        shape.location.fail(
            "a bilinearmesh takes four indices of positions for each patch, and a normal or uv for each position");

    RawMesh mesh;
    for (size_t first = 0; first < patches.faces.size(); first += 4) {
        std::array<RawMesh::Vertex, 4> corners;
        for (size_t i = 0; i < 4; ++i) {
            const auto vertex = size_t(patches.faces[first + i]);
            corners[i] = {point_at(patches.points, vertex),
                          patches.normals.empty() ? Vec3d(0) : point_at(patches.normals, vertex),
                          patches.uvs.empty() ? Imath::V2d(double(i & 1), double(i >> 1))
                                              : Imath::V2d(patches.uvs[2 * vertex], patches.uvs[2 * vertex + 1])};
        }
        const Vec3d diagonal = corners[3].point - corners[0].point, other = corners[2].point - corners[1].point;
        const double twist =
            std::abs((corners[1].point - corners[0].point).dot(diagonal.cross(other).normalized())) / diagonal.length();
        // The cells' own twist falls with the square of their number.
        constexpr double flat_enough = 1e-3;
        const int cells = twist > flat_enough ? int(std::min(std::ceil(std::sqrt(twist / flat_enough)), 16.)) : 1;
        if (cells > 1) reader.approximate(shape, "patches that are not flat are cut into small triangles");
        mesh.add_grid(cells, cells, [&](double s, double t) {
            const auto between = [&](auto member) {
                return (corners[0].*member * (1 - s) + corners[1].*member * s) * (1 - t) +
                       (corners[2].*member * (1 - s) + corners[3].*member * s) * t;
            };
            return RawMesh::Vertex{between(&RawMesh::Vertex::point), between(&RawMesh::Vertex::normal),
                                   between(&RawMesh::Vertex::uv)};
        });
        if (mesh.faces.size() / 3 > limits::generated_triangles)
            shape.location.fail(
                fmt::format("these patches make more than the limit of {} triangles", limits::generated_triangles));
    }
    return mesh;
}

RawMesh read_height_field(const Node& shape) {
    const double columns = shape.require("nu").number(), rows = shape.require("nv").number();
    const std::vector<double>& heights = shape.require("Pz").numbers;
    if (!(columns >= 2 && rows >= 2) || std::floor(columns) * std::floor(rows) != double(heights.size()))
        shape.location.fail("a heightfield takes 'nu' times 'nv' heights");
    RawMesh mesh;
    size_t next = 0;
    mesh.add_grid(int(columns) - 1, int(rows) - 1, [&](double s, double t) {
        return RawMesh::Vertex{{s, t, heights[next++]}, Vec3d(0), {s, t}};
    });
    return mesh;
}

/// An outline, for v from 0 to 1, turned about z by "phimax".
Value revolved(const Node& shape, int rows, const std::function<Vec3d(double)>& outline, Reader& reader) {
    reader.approximate(shape, "it is cut into small triangles");
    const double sweep = std::clamp(shape.number("phimax", 360), 0., 360.);
    RawMesh mesh;
    mesh.add_grid(cells_around, rows, [&](double u, double v) {
        constexpr double step = 1e-6;
        const Matrix turn = rotation_matrix({0, 0, 1}, u * sweep);
        const Vec3d inner = outline(std::clamp(v, step, 1 - step)),
                    slope = outline(std::min(v + step, 1.)) - outline(std::max(v - step, 0.));
        return RawMesh::Vertex{outline(v) * turn, Vec3d(-inner.y, inner.x, 0).cross(slope).normalized() * turn, {u, v}};
    });
    return mesh_shape(mesh, reader, shape);
}

/// Empty for a type that is no quadric. Those that we have exactly get their transform here.
std::optional<Value> read_quadric(const Node& shape, const Matrix& to_world, bool needs_uv, Reader& reader) {
    const std::string& type = shape.type;
    const double radius = shape.number("radius", 1);
    const bool is_whole = shape.number("phimax", 360) >= 360;
    const auto meshed = [&](int rows, const std::function<Vec3d(double)>& outline) {
        return placed(revolved(shape, rows, outline, reader), to_world, reader, shape);
    };
    if (type == "sphere") {
        const auto [low, high] = std::minmax({shape.number("zmin", -radius), shape.number("zmax", radius)});
        if (radius == 0 || (is_whole && low <= -std::abs(radius) && high >= std::abs(radius)))
            return sphere_shape(radius, to_world, reader, shape);
        const double first = std::acos(std::clamp(low / radius, -1., 1.)),
                     last = std::acos(std::clamp(high / radius, -1., 1.));
        return meshed(cells_around / 2, [&](double v) {
            return Vec3d(std::sin(std::lerp(first, last, v)), 0, std::cos(std::lerp(first, last, v))) * radius;
        });
    }
    if (type == "cylinder") {
        const std::pair<double, double> ends = std::minmax({shape.number("zmin", -1), shape.number("zmax", 1)});
        if (!is_whole)
            return meshed(1, [&](double v) { return Vec3d(radius, 0, std::lerp(ends.first, ends.second, v)); });
        return cylinder_shape(
            false, scaling({radius, radius, ends.second - ends.first}) * translation({0, 0, ends.first}) * to_world,
            reader, shape);
    }
    if (type == "disk") {
        const double height = shape.number("height", 0), inner = shape.number("innerradius", 0);
        if (!is_whole || needs_uv)
            return meshed(cells_around / 8, [&](double v) { return Vec3d(std::lerp(radius, inner, v), 0, height); });
        const Value disk = typed("disk", {{"center", triple({0, 0, height})},
                                          {"normal", triple({0, 0, 1})},
                                          {"radius", radius},
                                          {"inner_radius", inner}});
        return placed(disk, to_world, reader, shape);
    }
    if (type == "cone")
        return meshed(cells_around / 8,
                      [&](double v) { return Vec3d(radius * (1 - v), 0, shape.number("height", 1) * v); });
    if (type == "paraboloid") {
        const double low = std::max(shape.number("zmin", 0), 0.), high = std::max(shape.number("zmax", 1), 1e-9);
        return meshed(cells_around / 2, [&](double v) {
            return Vec3d(radius * std::sqrt(std::lerp(low, high, v) / high), 0, std::lerp(low, high, v));
        });
    }
    if (type != "hyperboloid") return {};
    return meshed(cells_around / 4,
                  [&](double v) { return shape.vector("p1", Vec3d(0)) * (1 - v) + shape.vector("p2", Vec3d(1)) * v; });
}

Value read_curve(const Node& shape, Reader& reader) {
    reader.approximate(shape, "a tube of triangles stands in");
    const std::vector<double>& numbers = shape.require("P").numbers;
    Value points = Value::list();
    for (size_t i = 0; i < numbers.size() / 3; ++i) points.edit_children().push_back(triple(point_at(numbers, i)));
    const double width = shape.number("width", 1);
    const Value curve = typed(shape.text("basis", "bezier") == "bspline" ? "bspline" : "bezier",
                              {{"points", points}, {"degree", shape.number("degree", 3)}});
    shape.ignore({"type", "N", "splitdepth"});
    return typed("tube",
                 {{"curve", curve},
                  {"radius", Value::list({shape.number("width0", width) / 2, shape.number("width1", width) / 2})},
                  {"segments", 3},
                  {"sides", 4},
                  {"caps", false}});
}

/// Empty for an unknown type.
std::optional<Value> read_geometry(const Node& shape, const Matrix& to_world, bool needs_uv, Reader& reader) {
    const std::string& type = shape.type;
    Value mesh;
    if (type == "curve") return placed(read_curve(shape, reader), to_world, reader, shape);
    if (type == "plymesh")
        mesh = typed("mesh", {{"file", reader.file(shape.require("filename"))}});
    else if (type == "trianglemesh" || type == "loopsubdiv")
        mesh = mesh_shape(read_raw_mesh(shape), reader, shape);
    else if (type == "bilinearmesh")
        mesh = mesh_shape(read_bilinear_mesh(shape, reader), reader, shape);
    else if (type == "heightfield")
        mesh = mesh_shape(read_height_field(shape), reader, shape);
    else
        return read_quadric(shape, to_world, needs_uv, reader);

    if (mesh.is(Value::Kind::null)) return mesh;
    if (type == "plymesh" || shape.find("N")) mesh.set("front", "normals");
    if (type == "loopsubdiv") mesh.set("subdivision", shape.number("levels", shape.number("nlevels", 3)));
    if (const Value heights = type == "plymesh" ? read_paint(shape, "displacement", 0, reader) : Value(0);
        is_texture(heights)) {
        reader.approximate(shape, "its displacement has a resolution of our own");
        mesh.set("displacement", Value::object({{"map", heights}, {"height", 1}, {"midlevel", 0}}));
    }
    shape.ignore({"edgelength"});
    return placed(std::move(mesh), to_world, reader, shape);
}

/// Returns the "watts" that it has, or 0.
double read_area_light(const Node& light, Dressing& dressing, Reader& reader) {
    if (light.type != "diffuse" && light.type != "area") {
        reader.leave_out(light, "its shapes do not emit");
        return 0;
    }
    const Vec3d colour = read_light_colour(light, "L", reader);
    dressing.emission = paint(colour);
    if (const Setting* file = light.find("filename")) {
        const Value image = typed("image", {{"file", reader.file(*file)}, {"wrap", "clamp"}});
        dressing.emission = product(image, dressing.emission);
    }
    dressing.emits_from_back = light.flag("twosided", false);
    const double power = light.number("power", 0);
    reader.report_unread(light);
    return std::max(power, 0.) * luminance(Rgb(Vec3(colour)));
}

void add_motion(Value& shape, const Placed& placement, Reader& reader) {
    const Matrix change = placement.state.start.inverse() * placement.state.end;
    const Matrix shift = translation(Vec3d(0) * change);
    const bool only_shifts = change.equalWithAbsError(shift, 1e-9);
    if (!only_shifts)
        reader.warn(placement.node->location,
                    "motion that turns or scales is approximated: each point moves in a straight line");
    const auto key = [](double time, const Matrix& matrix) {
        return Value::object(
            {{"time", time}, {"transform", Value::list({Value::object({{"matrix", matrix_rows(matrix)}})})}});
    };
    shape.set("motion", Value::list({key(0, Matrix()), key(1, only_shifts ? shift : change)}));
}

}  // namespace

void read_shape(const Placed& shape, Reader& reader) {
    const Node& node = *shape.node;
    const State& state = shape.state;
    Dressing dressing;
    Value result;
    if (node.family == "instance") {
        const std::string& object =
            node.id.empty() ? defined(reader.objects, "object", node.type, node.location) : node.id;
        result = placed(typed("instance", {{"object", object}}), state.start, reader, node);
    } else {
        dressing = {.surfaces = {&read_material(state.material, reader)},
                    .opacity = as_scalar(read_paint(node, "alpha", 1, reader)),
                    .inside = read_medium(state.inside, reader),
                    .outside = read_medium(state.outside, reader)};
        const double watts = state.area_light ? read_area_light(*state.area_light, dressing, reader) : 0;
        if (state.area_light && is_constant(dressing.opacity, 0)) {
            // Version 4 makes it a light that rays cannot hit.
            reader.warn(node.location, "a light with an 'alpha' of 0 is approximated: it can be seen");
            dressing.opacity = 1;
        }
        std::optional<Value> geometry = read_geometry(node, state.start, dressing.needs_uv(), reader);
        if (!geometry) return reader.leave_out(node, "it is missing from the picture");
        result = flipped(std::move(*geometry), state.reversed);
        if (watts > 0 && !result.is(Value::Kind::null)) {
            if (node.type.ends_with("mesh"))
                reader.approximate(*state.area_light, "a whole mesh has its 'power', where pbrt gives it to each face");
            result.set("watts", watts);
        }
        reader.report_unread(node);
    }
    if (state.start != state.end && !result.is(Value::Kind::null)) add_motion(result, shape, reader);
    reader.add_shape(std::move(result), std::move(dressing), node, shape.object);
}

}  // namespace kaustik::pbrt
