#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "integrators/radiosity/shape_mesh.h"
#include "integrators/radiosity/size_field.h"
#include "renderer/render/transport/path.h"

namespace kaustik::radiosity {

/// A point of an element.
struct Spot {
    uint32_t element;
    Vec3 weights;  // of its corners
};

/// A triangle in a tree of bisections. Only the leaves carry light.
struct Element {
    Triangle corners;
    uint32_t parent = 0;    // unused for a root
    uint32_t children = 0;  // the first of two; 0 for a leaf
    uint8_t edge = 0;       // the one that is split, from this corner to the next
    uint8_t cut = 0;        // a bit for each side on which something stands between its corners
    bool used = true;       // false for a root with no area or no diffuse reflection
};

/// Each vertex has two nodes, front and back, at which irradiance is stored.
struct MeshVertex {
    Vec3 position;
    float size;     // of the SizeField
    Spot site;      // where light is measured: just inside a root, so as not to lie in a wall that meets it
    Anchor anchor;  // the site's
};

inline uint32_t node_of(uint32_t vertex, int side) {
    return 2 * vertex + side;
}

/// 0 for the front, and 1 for the back.
inline int side_seen(const Vertex& vertex) {
    return dot(vertex.wo, vertex.point.normal) < 0;
}

/// Refuses a number of elements above the limit.
void require_room(double elements, const Location& location);

/// The diffuse surfaces of a scene as triangles that can be subdivided without leaving T-junctions.
class ElementMesh {
public:
    /// One root for each triangle. Refuses, at `location`, a scene that would have too many elements.
    ElementMesh(const Scene& scene, const Coarseness& coarseness, const Location& location);

    /// Bisects each leaf that is `wanted` along its longest edge, and others as needed to keep the mesh conforming
    /// (Rivara 1984). `wanted` is called from many threads. Returns whether anything was split.
    bool refine(const std::function<bool(const Element&)>& wanted);
    void split(uint32_t element, int edge);
    bool is_too_large(const Element& element) const;

    /// The root that a path's vertex lies in, if its surface is meshed.
    std::optional<Spot> locate(const Vertex& vertex) const;
    /// The same point in a leaf of the mesh as it was when it had `element_count` elements.
    Spot descend(Spot spot, size_t element_count = SIZE_MAX) const;
    Spot ascend(Spot spot) const;

    struct Point {
        SurfacePoint surface;
        Hit hit;
    };
    Point point(const Spot& spot) const;

    std::array<Vec3, 3> positions(const Element& element) const;
    float area(const Element& element) const;
    float edge_length(const Element& element, int edge) const;
    int longest_edge(const Element& element) const;
    std::vector<uint32_t> leaves() const;
    /// A third of the leaves around each vertex.
    std::vector<float> vertex_areas() const;

    size_t root_count() const { return origins_.size(); }
    size_t leaf_count() const { return (elements.size() + root_count()) / 2; }
    size_t node_count() const { return 2 * vertices.size(); }
    const Scene& scene() const { return *scene_; }
    const Coarseness& coarseness() const { return coarseness_; }

    std::vector<Element> elements;
    std::vector<MeshVertex> vertices;

private:
    static constexpr uint32_t unmeshed = UINT32_MAX;

    const Mesh& mesh_of(uint32_t instance) const;
    void add_roots(uint32_t instance);
    uint32_t add_vertex(const Spot& spot, const Vec3& position, const Vec3& centroid);

    const Scene* scene_;
    Coarseness coarseness_;
    SizeField sizes_;
    std::vector<std::optional<ShapeMesh>> shape_meshes_;  // for each geometry
    std::vector<uint32_t> first_root_;                    // for each instance
    std::vector<uint32_t> origins_;                       // the instance of each root
    std::unordered_map<uint64_t, uint32_t> midpoints_;    // of the edges split since the mesh last conformed
};

}  // namespace kaustik::radiosity
