#pragma once

#include <functional>
#include <vector>

#include "accel/tree/primitives.h"
#include "accel/world/world.h"

namespace kaustik {

/// Builds the tree of one geometry, in its own space. Called from several threads at once.
using MeshTreeBuilder = std::function<void(uint32_t geometry, const Primitives&)>;

/// Has a tree built for each mesh that is placed by a transform, and returns the contents of the top tree: the
/// triangles of the meshes that need no transform, and all other instances as objects.
Primitives build_lower_level(const World& world, const MeshTreeBuilder& build);

/// Instancing, for any kind of tree.
template <class Tree>
struct Forest {
    const World* world;
    std::vector<Tree> by_geometry;  // empty if no mesh is transformed
    Tree top;

    Forest(const World& source, const std::function<Tree(const Primitives&)>& build) : world(&source) {
        for (const Instance& instance : source.instances)
            if (instance.transformed) by_geometry.resize(source.geometries.size());
        top = build(build_lower_level(
            source, [&](uint32_t geometry, const Primitives& triangles) { by_geometry[geometry] = build(triangles); }));
    }

    size_t bytes() const {
        size_t total = top.bytes();
        for (const Tree& tree : by_geometry) total += sizeof tree + tree.bytes();
        return total;
    }
};

}  // namespace kaustik
