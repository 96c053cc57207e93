#pragma once

#include "accel/shapes/shape.h"
#include "materials/parameters/parameters.h"
#include "renderer/shapes/model_library.h"

namespace kaustik {

/// One geometry of a shape, with either a mesh or an analytic surface.
struct ShapePart {
    std::shared_ptr<Mesh> mesh;
    std::shared_ptr<const Shape> analytic;
    Matrix to_shape;
    std::vector<const Value*> materials;  // for each slot of the mesh; empty, or a null Value, for the default
    bool parallelogram = false;
};

using ShapeParts = std::vector<ShapePart>;
using ShapeTable = TypeTable<ShapeParts, ModelLibrary&>;

/// Groups and instances are declared here too, but have no parts: `place_shapes` opens them.
const ShapeTable& shape_table();
const Family& shape_family();

ShapeTable::Entry quad_shape();
ShapeTable::Entry box_shape();
ShapeTable::Entry sphere_shape();
ShapeTable::Entry mesh_shape();

}  // namespace kaustik
