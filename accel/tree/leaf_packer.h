#pragma once

#include <span>
#include <vector>

#include "accel/tree/storage.h"

namespace kaustik {

/// Turns the members of leaves into links, and in the end writes the blocks that those name.
class LeafPacker {
public:
    explicit LeafPacker(const Primitives& primitives) : primitives_(primitives) {}

    /// Takes off the first member if it is an object, or else as many triangles as fit in a block. The members must
    /// stay where they are until `finish`.
    Link take(std::span<const uint32_t>& members);

    TreeStorage finish() const;

private:
    struct Block {
        Link link;
        const uint32_t* members;
    };

    const Primitives& primitives_;
    std::vector<Block> blocks_;
    size_t line_count_ = 0;
};

}  // namespace kaustik
