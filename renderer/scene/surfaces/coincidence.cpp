#include "renderer/scene/surfaces/coincidence.h"

#include "accel/world/inspector.h"

namespace kaustik {
namespace {

/// Faces are parallel if their normals are within about two degrees.
constexpr float parallel_cosine = 0.9995f;

float tolerance_bound(const Box3& box) {
    if (box.isEmpty()) return 0;
    // Clearances grow with a face's distance from the origin and with its size: see `triangle_surface`.
    const float distance = std::max(max_component(abs(box.min)), max_component(abs(box.max)));
    return 128 * rounding_error * (distance / 4 + max_component(box.size()));
}

bool is_on_edge(const Hit& hit) {
    return std::min({hit.u, hit.v, 1 - hit.u - hit.v}) < 1e-5f;
}

}  // namespace

CoincidenceFinder::CoincidenceFinder(const Surfaces& surfaces, const Accelerator& accelerator)
    : surfaces_(surfaces),
      own_accelerator_(accelerator.inspector() ? nullptr : accelerator_types()[0].build(surfaces.world)),
      inspector_((own_accelerator_ ? *own_accelerator_ : accelerator).inspector()),
      unbounded_(surfaces.world.unbounded()),
      largest_tolerance_(tolerance_bound(surfaces.world.bounds())) {}

float CoincidenceFinder::tolerance(const Face& a, const Face& b) {
    // The two faces of a thin pane stay apart for as long as rays can tell them apart.
    if (a.hit.instance == b.hit.instance && a.finish == b.finish) return std::max(a.point.clearance, b.point.clearance);
    // Other shapes have been rounded on their own ways through a modeller and a file.
    return 2 * (a.point.clearance + b.point.clearance);
}

std::span<const Hit> CoincidenceFinder::hits_along(const Ray& ray) const {
    thread_local std::vector<Hit> hits;
    hits.clear();
    inspector_->list_hits(ray, hits);
    for (const uint32_t plane : unbounded_) {
        const ShapeHit on =
            surfaces_.world.geometry_of(plane).shape->intersect(surfaces_.world.instances[plane].localise(ray));
        if (on.t < infinity) hits.push_back({on.t, 0, 0, on.part, plane});
    }
    const auto key = [](const Hit& hit) { return std::pair(hit.instance, hit.primitive); };
    std::sort(hits.begin(), hits.end(), [&](const Hit& a, const Hit& b) { return key(a) < key(b); });
    hits.erase(std::unique(hits.begin(), hits.end(), [&](const Hit& a, const Hit& b) { return key(a) == key(b); }),
               hits.end());
    return hits;
}

/// A point on an edge belongs to both of its triangles.
bool CoincidenceFinder::is_same_face(const Face& a, const Face& b) const {
    if (a.hit.instance != b.hit.instance || dot(a.point.normal, b.point.normal) < 0) return false;
    return surfaces_.bindings[a.hit.instance].parallelogram || is_on_edge(a.hit) || is_on_edge(b.hit);
}

void CoincidenceFinder::add_partners(const Face& face, float reach, std::vector<Face>& partners) const {
    const SurfacePoint& point = face.point;
    const Ray probe{point.position + point.normal * reach, -point.normal, 2 * reach, point.time};
    for (const Hit& hit : hits_along(probe)) {
        if (hit.instance == face.hit.instance && hit.primitive == face.hit.primitive) continue;
        const Face other = surfaces_.face(probe, hit);
        const auto is_other = [&](const Face& known) { return is_same_face(known, other); };
        if (std::abs(dot(other.point.normal, point.normal)) > parallel_cosine &&
            std::abs(dot(other.point.position - point.position, point.normal)) <= tolerance(face, other) &&
            !is_other(face) && std::none_of(partners.begin(), partners.end(), is_other))
            partners.push_back(other);
    }
}

std::vector<Face> CoincidenceFinder::through(const Vec3& position) const {
    // A probe through the very point could slip past a corner, so they run along a small lattice around it. It is
    // askew, so that they do not run inside the walls.
    static const Vec3 axes[]{{0.97f, 0.2f, 0.13f}, {0.13f, 0.97f, 0.2f}, {0.2f, 0.13f, 0.97f}};
    std::vector<Face> faces;
    for (int i = 0; i < 27; ++i) {
        const int axis = i / 9, row = i / 3 % 3 - 1, column = i % 3 - 1;
        const Vec3 start =
            axes[(axis + 1) % 3] * (float(row) / 2) + axes[(axis + 2) % 3] * (float(column) / 2) - axes[axis];
        const Ray probe{position + start * largest_tolerance_, axes[axis], 2 * largest_tolerance_};
        for (const Hit& hit : hits_along(probe)) {
            const Face face = surfaces_.face(probe, hit);
            if (std::abs(dot(face.point.position - position, face.point.normal)) <= 2 * face.point.clearance)
                faces.push_back(face);
        }
    }
    return faces;
}

}  // namespace kaustik
