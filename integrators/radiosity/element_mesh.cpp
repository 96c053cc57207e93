#include "integrators/radiosity/element_mesh.h"

#include "accel/machine/parallel.h"

namespace kaustik::radiosity {
namespace {

int after(int corner) {
    return corner == 2 ? 0 : corner + 1;
}

uint64_t edge_key(const Element& element, int edge) {
    const uint64_t a = element.corners[edge], b = element.corners[after(edge)];
    return std::min(a, b) << 32 | std::max(a, b);
}

}  // namespace

bool ElementMesh::refine(const std::function<bool(const Element&)>& wanted) {
    const size_t before = elements.size();
    std::vector<uint8_t> marked(before);
    parallel_chunks(before, 1024, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i)
            marked[i] = elements[i].used && elements[i].children == 0 && wanted(elements[i]);
    });

    std::vector<bool> touched;  // the vertices at the ends of split edges, which spares most searches
    const auto has_split_edge = [&](const Element& element) {
        for (int edge = 0; edge < 3; ++edge)
            if (touched[element.corners[edge]] && touched[element.corners[after(edge)]] &&
                midpoints_.contains(edge_key(element, edge)))
                return true;
        return false;
    };
    touched.resize(vertices.size());
    for (size_t settled = 0; settled != elements.size();) {
        settled = elements.size();
        for (uint32_t i = 0; i < elements.size(); ++i) {
            const Element element = elements[i];
            if (!element.used || element.children != 0 || !((i < before && marked[i]) || has_split_edge(element)))
                continue;
            const int edge = longest_edge(element);
            split(i, edge);
            touched.resize(vertices.size());
            touched[element.corners[edge]] = touched[element.corners[after(edge)]] = true;
        }
    }
    midpoints_.clear();
    return elements.size() > before;
}

void ElementMesh::split(uint32_t index, int edge) {
    const Element whole = elements[index];
    const auto [midpoint, is_new] = midpoints_.try_emplace(edge_key(whole, edge), uint32_t(vertices.size()));
    if (is_new) {
        Spot middle{index, Vec3(0)};
        middle.weights[edge] = middle.weights[after(edge)] = 0.5f;
        const std::array<Vec3, 3> p = positions(whole);
        add_vertex(middle, point(middle).surface.position, (p[0] + p[1] + p[2]) / 3);
    }
    elements[index].children = uint32_t(elements.size());
    elements[index].edge = uint8_t(edge);
    for (const int replaced : {after(edge), edge}) {
        elements.push_back({.corners = whole.corners, .parent = index});
        elements.back().corners[replaced] = midpoint->second;
    }
}

bool ElementMesh::is_too_large(const Element& element) const {
    Box3 box;
    for (const Vec3& corner : positions(element)) box.extendBy(corner);
    const float length = edge_length(element, longest_edge(element));
    return length > sizes_.at(box) && length > 64 * rounding_error * max_component(abs(box.center()));
}

Spot ElementMesh::descend(Spot spot, size_t element_count) const {
    while (true) {
        const Element& element = elements[spot.element];
        if (element.children == 0 || element.children >= element_count) return spot;
        const int start = element.edge, end = after(start);
        const bool second = spot.weights[start] < spot.weights[end];
        const int kept = second ? end : start, replaced = second ? start : end;
        spot.weights[kept] -= spot.weights[replaced];
        spot.weights[replaced] *= 2;
        spot.element = element.children + second;
    }
}

Spot ElementMesh::ascend(Spot spot) const {
    while (spot.element >= root_count()) {
        const uint32_t above = elements[spot.element].parent;
        const int start = elements[above].edge, end = after(start);
        const bool second = spot.element != elements[above].children;
        const int kept = second ? end : start, replaced = second ? start : end;
        spot.weights[replaced] /= 2;
        spot.weights[kept] += spot.weights[replaced];
        spot.element = above;
    }
    return spot;
}

std::array<Vec3, 3> ElementMesh::positions(const Element& element) const {
    const Triangle& c = element.corners;
    return {vertices[c[0]].position, vertices[c[1]].position, vertices[c[2]].position};
}

float ElementMesh::area(const Element& element) const {
    const std::array<Vec3, 3> p = positions(element);
    return float(Vec3d(p[1] - p[0]).cross(Vec3d(p[2] - p[0])).length() / 2);
}

float ElementMesh::edge_length(const Element& element, int edge) const {
    return (vertices[element.corners[edge]].position - vertices[element.corners[after(edge)]].position).length();
}

/// Ties go the same way in every element, so that bisection ends.
int ElementMesh::longest_edge(const Element& element) const {
    const auto rank = [&](int edge) { return std::pair(edge_length(element, edge), ~edge_key(element, edge)); };
    const int longer = rank(1) > rank(0);
    return rank(2) > rank(longer) ? 2 : longer;
}

std::vector<uint32_t> ElementMesh::leaves() const {
    std::vector<uint32_t> found;
    found.reserve(leaf_count());
    for (uint32_t i = 0; i < elements.size(); ++i)
        if (elements[i].used && elements[i].children == 0) found.push_back(i);
    return found;
}

std::vector<float> ElementMesh::vertex_areas() const {
    std::vector<float> areas(vertices.size(), std::numeric_limits<float>::min());
    for (const uint32_t leaf : leaves()) {
        const float third = area(elements[leaf]) / 3;
        for (const uint32_t corner : elements[leaf].corners) areas[corner] += third;
    }
    return areas;
}

}  // namespace kaustik::radiosity
