#pragma once

#include "accel/shapes/shape.h"
#include "materials/base/parameters/parameters.h"
#include "renderer/load/shapes/model_library.h"

namespace kaustik {

/// One geometry of a shape, with either a mesh or an analytic surface.
struct ShapePart {
    std::shared_ptr<Mesh> mesh;
    std::shared_ptr<const Shape> analytic;
    Matrix to_shape;
    std::vector<const Value*> materials;  // for each slot of the mesh; empty, or a null Value, for the default
    bool parallelogram = false;
    /// For each slot of a CSG solid, or null. Its members keep their materials and emissions, as those of a group do.
    std::vector<const Value*> emissions;
};

using ShapeParts = std::vector<ShapePart>;
using ShapeTable = TypeTable<ShapeParts, ModelLibrary&>;

/// Groups and instances are declared here too, but have no parts: `place_shapes` opens them.
const ShapeTable& shape_table();
const Family& shape_family();

/// The parts of a validated shape that is no group or instance, with any displacement.
ShapeParts make_shape(const Value& shape, ModelLibrary& models);

/// A list of points, in which [x, y] stands for [x, y, 0].
std::vector<Vec3d> read_points(const Value& list);
/// From "min" and "max".
Box3 read_box(const Parameters& box);

/// Refuses a mesh that has no triangles, or is out of range.
ShapeParts generated_part(const Parameters& shape, Mesh mesh);
/// `key` is the setting that makes a mesh too fine.
[[noreturn]] void refuse_triangle_count(const Parameters& shape, std::string_view key);
void require_triangle_room(double triangles, const Parameters& shape, std::string_view key);

ShapeTable::Entry quad_shape();
ShapeTable::Entry box_shape();
ShapeTable::Entry sphere_shape();
ShapeTable::Entry disk_shape();
ShapeTable::Entry plane_shape();
ShapeTable::Entry cylinder_shape();
ShapeTable::Entry cone_shape();
ShapeTable::Entry torus_shape();
ShapeTable::Entry polygon_shape();
ShapeTable::Entry csg_shape();
ShapeTable::Entry implicit_shape();
ShapeTable::Entry patch_shape();
ShapeTable::Entry revolution_shape();
ShapeTable::Entry tube_shape();
ShapeTable::Entry mesh_shape();
ShapeTable::Entry triangles_shape();

}  // namespace kaustik
