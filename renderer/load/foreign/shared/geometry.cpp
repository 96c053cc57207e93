#include "renderer/load/foreign/shared/geometry.h"

#include <fmt/format.h>

#include <cstring>

namespace kaustik::foreign {
namespace {

Vec3d axis_of(const Matrix& matrix, int index) {
    return {matrix[index][0], matrix[index][1], matrix[index][2]};
}

/// The nearest one with axes at right angles and of unit length.
Matrix rigid_part(const Matrix& matrix) {
    const Vec3d x = axis_of(matrix, 0).normalized(), z = x.cross(axis_of(matrix, 1)).normalized();
    return from_axes(x, z.cross(x), determinant(matrix) < 0 ? -z : z);
}

Value without_area(Draft& draft, const Node& origin) {
    draft.warn(origin.location,
               fmt::format("{} has no size, or its transform flattens it; it is left out", origin.title()));
    return {};
}

Value grouped(const std::vector<double>& numbers, size_t each) {
    Value list = Value::list();
    for (auto first = numbers.begin(); first != numbers.end(); first += std::ptrdiff_t(each))
        list.edit_children().push_back(Value::list({first, first + std::ptrdiff_t(each)}));
    return list;
}

std::string as_ply(const RawMesh& mesh) {
    const size_t vertices = mesh.points.size() / 3;
    std::string bytes = fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\n", vertices);
    const auto declare = [&](const std::vector<double>& values, std::initializer_list<const char*> names) {
        for (const char* name : names) bytes += values.empty() ? "" : fmt::format("property float {}\n", name);
    };
    declare(mesh.points, {"x", "y", "z"});
    declare(mesh.normals, {"nx", "ny", "nz"});
    declare(mesh.uvs, {"s", "t"});
    bytes +=
        fmt::format("element face {}\nproperty list uchar uint vertex_indices\nend_header\n", mesh.faces.size() / 3);
    const auto put = [&](auto number) { bytes.append(reinterpret_cast<const char*>(&number), sizeof(number)); };
    for (size_t vertex = 0; vertex < vertices; ++vertex)
        for (const std::vector<double>* values : {&mesh.points, &mesh.normals, &mesh.uvs})
            for (size_t each = values->size() / vertices, i = 0; i < each; ++i)
                put(float((*values)[vertex * each + i]));
    for (size_t i = 0; i < mesh.faces.size(); ++i) {
        if (i % 3 == 0) put(uint8_t{3});
        put(uint32_t(mesh.faces[i]));
    }
    return bytes;
}

}  // namespace

Matrix from_axes(const Vec3d& x, const Vec3d& y, const Vec3d& z, const Vec3d& origin) {
    return {x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, origin.x, origin.y, origin.z, 1};
}

Matrix translation(const Vec3d& offset) {
    return Matrix().setTranslation(offset);
}

Matrix scaling(const Vec3d& factors) {
    return Matrix().setScale(factors);
}

Matrix rotation(const Vec3d& axis, double degrees, const Location& at) {
    if (degrees == 0) return {};
    if (axis.length2() == 0) at.fail("a rotation needs an axis that is not zero");
    return rotation_matrix(axis, degrees);
}

Matrix looking(const Vec3d& eye, const Vec3d& target, const Vec3d& up, const Location& at) {
    const Vec3d z = (target - eye).normalized(), x = up.cross(z).normalized();
    if (x.length2() == 0) at.fail("the view has no direction, or its up vector lies along it");
    return from_axes(x, z.cross(x), z, eye);
}

Vec3d moved_vector(const Vec3d& v, const Matrix& matrix) {
    Vec3d moved;
    matrix.multDirMatrix(v, moved);
    return moved;
}

Value matrix_rows(const Matrix& matrix) {
    const auto row = [&](int i) {
        return Value::list({matrix[0][i] + 0., matrix[1][i] + 0., matrix[2][i] + 0., matrix[3][i] + 0.});
    };
    return Value::list({row(0), row(1), row(2), Value::list({0, 0, 0, 1})});
}

Value transform_steps(const Matrix& matrix) {
    if (matrix == Matrix()) return Value::list();
    if (matrix == translation(axis_of(matrix, 3)))
        return Value::list({Value::object({{"translate", triple(axis_of(matrix, 3))}})});
    return Value::list({Value::object({{"matrix", matrix_rows(matrix)}})});
}

Value orientation_steps(const Matrix& matrix) {
    return transform_steps(rigid_part(matrix));
}

Value placed(Value shape, const Matrix& to_world, Draft& draft, const Node& origin) {
    if (shape.is(Value::Kind::null) || to_world == Matrix()) return shape;
    // A matrix that was inverted, or written with few digits, has a last row that is only nearly right.
    const Matrix affine =
        from_axes(axis_of(to_world, 0), axis_of(to_world, 1), axis_of(to_world, 2), axis_of(to_world, 3));
    if (!affine.equalWithAbsError(to_world, 1e-4))
        origin.location.fail(fmt::format("{} has a projective transform", origin.title()));
    const double volume = axis_of(affine, 0).length() * axis_of(affine, 1).length() * axis_of(affine, 2).length();
    if (!(std::abs(determinant(affine)) > 1e-12 * volume)) return without_area(draft, origin);
    shape.set("transform", transform_steps(affine));
    return shape;
}

Value flipped(Value shape, bool flip) {
    if (flip && !shape.is(Value::Kind::null)) shape.set("flip", !(shape.find("flip") && shape.find("flip")->boolean()));
    return shape;
}

Value quad_shape(const Vec3d& corner, const Vec3d& edge_u, const Vec3d& edge_v, const Matrix& to_world, Draft& draft,
                 const Node& origin) {
    const Vec3d u = moved_vector(edge_u, to_world), v = moved_vector(edge_v, to_world);
    if (u.cross(v).length2() == 0) return without_area(draft, origin);
    return flipped(typed("quad", {{"corner", triple(corner * to_world)}, {"edge_u", triple(u)}, {"edge_v", triple(v)}}),
                   determinant(to_world) < 0);
}

Value sphere_shape(double radius, const Matrix& to_world, Draft& draft, const Node& origin) {
    if (radius == 0) return without_area(draft, origin);
    // Rounding in the file must not make a sphere an ellipsoid, which is a noisier lamp.
    const double scale = axis_of(to_world, 0).length();
    const Matrix similar = scaling(Vec3d(scale)) * rigid_part(to_world) * translation(axis_of(to_world, 3));
    const Matrix poles_on_z = from_axes({0, -1, 0}, {0, 0, 1}, {-1, 0, 0});
    return placed(typed("sphere", {{"radius", std::abs(radius)}}),
                  poles_on_z * (similar.equalWithAbsError(to_world, 1e-5 * scale) ? similar : to_world), draft, origin);
}

Value cylinder_shape(bool caps, const Matrix& to_world, Draft& draft, const Node& origin) {
    const Matrix seam_on_x = from_axes({0, -1, 0}, {1, 0, 0}, {0, 0, 1});
    return placed(typed("cylinder", {{"top", triple({0, 0, 1})}, {"caps", caps}}), seam_on_x * to_world, draft, origin);
}

void RawMesh::add_grid(int columns, int rows, const std::function<Vertex(double, double)>& at) {
    const size_t first = points.size() / 3;
    for (int row = 0; row <= rows; ++row)
        for (int column = 0; column <= columns; ++column) {
            const Vertex vertex = at(double(column) / columns, double(row) / rows);
            points.insert(points.end(), {vertex.point.x, vertex.point.y, vertex.point.z});
            normals.insert(normals.end(), {vertex.normal.x, vertex.normal.y, vertex.normal.z});
            uvs.insert(uvs.end(), {vertex.uv.x, vertex.uv.y});
            if (row == rows || column == columns) continue;
            const auto here = double(first + size_t(row) * (columns + 1) + column), above = here + columns + 1;
            faces.insert(faces.end(), {here, here + 1, above + 1, here, above + 1, above});
        }
}

Value mesh_shape(const RawMesh& mesh, Draft& draft, const Node& origin) {
    const size_t vertices = mesh.points.size() / 3;
    const auto require = [&](bool holds, const char* problem) {
        if (!holds) origin.location.fail(fmt::format("{} has {}", origin.title(), problem));
    };
    require(mesh.points.size() % 3 == 0, "positions that do not come in threes");
    require(mesh.faces.size() % 3 == 0, "indices that do not come in threes");
    require(mesh.normals.empty() || mesh.normals.size() == 3 * vertices, "not as many normals as positions");
    require(mesh.uvs.empty() || mesh.uvs.size() == 2 * vertices, "not as many uvs as positions");
    for (const double index : mesh.faces)
        require(index >= 0 && index < double(vertices) && index == std::floor(index),
                "an index that is not that of a position");
    if (mesh.faces.empty() || vertices < 3) return without_area(draft, origin);

    constexpr size_t most_written_out = 64;
    if (std::max(vertices, mesh.faces.size() / 3) > most_written_out)
        return typed("mesh", {{"file", draft.embed(".ply", as_ply(mesh))}});
    Value shape = typed("triangles", {{"points", grouped(mesh.points, 3)}, {"faces", grouped(mesh.faces, 3)}});
    if (std::any_of(mesh.normals.begin(), mesh.normals.end(), [](double x) { return x != 0; }))
        shape.set("point_normals", grouped(mesh.normals, 3));
    if (!mesh.uvs.empty()) shape.set("uvs", grouped(mesh.uvs, 2));
    return shape;
}

RawMesh cube_mesh(std::span<const CubeFace> faces) {
    RawMesh mesh;
    for (const CubeFace& face : faces) {
        const bool inwards = face.along_u.cross(face.along_v).dot(face.normal) < 0;
        mesh.add_grid(1, 1, [&](double s, double t) {
            if (inwards) std::swap(s, t);
            return RawMesh::Vertex{
                face.normal + face.along_u * (2 * s - 1) + face.along_v * (2 * t - 1), Vec3d(0), {s, t}};
        });
    }
    return mesh;
}

Value camera_keys(const char* type, const Matrix& to_world, const Vec3d& forward, const Vec3d& right, const Vec3d& up) {
    const Vec3d position = axis_of(to_world, 3), ahead = moved_vector(forward, to_world).normalized(),
                above = moved_vector(up, to_world);
    Value camera =
        typed(type, {{"position", triple(position)}, {"look_at", triple(position + ahead)}, {"up", triple(above)}});
    if (ahead.cross(above).dot(moved_vector(right, to_world)) < 0) camera.set("mirror", true);
    return camera;
}

}  // namespace kaustik::foreign
