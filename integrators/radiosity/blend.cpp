#include "integrators/radiosity/blend.h"

namespace kaustik::radiosity {

bool in_sight(const Scene& scene, const Anchor& a, const Anchor& b, int side) {
    // High enough to clear the bulge of a curved surface.
    const float height = (a.position - b.position).length() * (0.05f + (a.normal - b.normal).length() / 2);
    const float up = side == 0 ? 1 : -1;
    const Vec3 from = a.lifted_toward(a.normal * up, height), to = b.lifted_toward(b.normal * up, height);
    return from == to || !scene.occluded({from, to - from, 1, solved_time});
}

Blend::Blend(const ElementMesh& mesh, const Spot& spot, int side, bool flat)
    : weights(flat ? Vec3(1.f / 3) : spot.weights) {
    const Element& element = mesh.elements[spot.element];
    for (int i = 0; i < 3; ++i) nodes[i] = node_of(element.corners[i], side);
    if (!(element.cut >> side & 1)) return;

    const Anchor here = mesh.point(spot).surface;
    Vec3 seen(0);
    for (int i = 0; i < 3; ++i)
        if (in_sight(mesh.scene(), here, mesh.vertices[element.corners[i]].anchor, side)) seen[i] = weights[i] + 1e-6f;
    if (seen != Vec3(0)) weights = seen / (seen.x + seen.y + seen.z);
}

}  // namespace kaustik::radiosity
