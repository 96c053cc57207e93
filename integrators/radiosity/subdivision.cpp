#include "integrators/radiosity/subdivision.h"

#include "integrators/shared/common.h"

namespace kaustik::radiosity {
namespace {

/// The median of the nodes that have any.
float typical_level(std::span<const Reading> light) {
    std::vector<float> levels;
    for (const Reading& reading : light)
        if (!is_black(reading.value)) levels.push_back(mean(reading.value));
    return median(std::move(levels));
}

}  // namespace

bool subdivide_by_contrast(ElementMesh& mesh, std::span<const Reading> light, const Settings& settings) {
    // Changes in the darkest places are not seen.
    const float dim = typical_level(light) / 4;
    return mesh.refine([&](const Element& element) {
        const MeshVertex& first = mesh.vertices[element.corners[0]];
        const float length = mesh.edge_length(element, mesh.longest_edge(element)), smallness = first.size / length;
        if (smallness >= float(1 << settings.subdivisions) || settings.subdivisions == 0 ||
            length < 16 * rounding_error * max_component(abs(first.position)))
            return false;
        // The deepest levels are kept for hard edges.
        const float contrast = settings.contrast * std::cbrt(smallness);
        for (int side = 0; side < 2; ++side)
            for (int i = 0; i < 3; ++i) {
                const Reading& a = light[node_of(element.corners[i], side)];
                const Reading& b = light[node_of(element.corners[(i + 1) % 3], side)];
                const float level = std::max(mean(a.value), mean(b.value)) + dim;
                if (mean(abs(a.value - b.value)) > contrast * level + 1.5f * (a.error + b.error)) return true;
            }
        return false;
    });
}

}  // namespace kaustik::radiosity
