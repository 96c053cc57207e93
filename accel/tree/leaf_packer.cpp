#include "accel/tree/leaf_packer.h"

#include "accel/machine/parallel.h"

namespace kaustik {

Link LeafPacker::take(std::span<const uint32_t>& members) {
    const uint32_t* first = members.data();
    size_t count = 0;
    while (count < std::min<size_t>(lane_count, members.size()) && !primitives_.is_object(members[count])) ++count;
    members = members.subspan(std::max<size_t>(count, 1));
    if (count == 0) return Link::object(primitives_.instance(*first));
    blocks_.push_back({Link::triangles(line_count_, count), first});
    line_count_ += TriangleBlock::lines_for(count);
    return blocks_.back().link;
}

TreeStorage LeafPacker::finish() const {
    TreeStorage storage(line_count_);
    parallel_chunks(blocks_.size(), 512, [&](size_t begin, size_t end) {
        for (const Block& block : std::span(blocks_).subspan(begin, end - begin))
            storage.write_block(block.link, primitives_, {block.members, block.link.triangle_count()});
    });
    return storage;
}

}  // namespace kaustik
