#include "accel/tree/storage.h"

#include <stdexcept>

namespace kaustik {

TreeStorage::TreeStorage(size_t line_count) {
    if (line_count >= Link::index_limit) throw std::length_error("too many triangles for one tree");
    lines_ = Buffer<CacheLine>(line_count);
}

void TreeStorage::write_block(Link link, const Primitives& primitives, std::span<const uint32_t> members) {
    const size_t count = members.size();
    auto* rows = static_cast<float*>(at(link));
    std::memset(rows, 0, TriangleBlock::lines_for(count) * sizeof(CacheLine));
    for (size_t column = 0; column < count; ++column) {
        const std::array<Vec3, 3> corners = primitives.corners(members[column]);
        for (size_t corner = 0; corner < 3; ++corner) {
            rows[corner * count + column] = corners[corner].x;
            rows[(3 + corner) * count + column] = corners[corner].y;
            rows[(6 + corner) * count + column] = corners[corner].z;
        }
        const uint32_t triangle = primitives.triangle(members[column]), instance = primitives.instance(members[column]);
        std::memcpy(rows + 9 * count + column, &triangle, sizeof triangle);
        std::memcpy(rows + 10 * count + column, &instance, sizeof instance);
    }
}

}  // namespace kaustik
