#pragma once

#include <cstring>
#include <span>

#include "accel/tree/buffer.h"
#include "accel/tree/primitives.h"

namespace kaustik {

/// Triangles in a block, and children in a BVH node.
inline constexpr uint32_t lane_count = 8;

/// Names something in a tree: a node or a block of triangles by its first cache line, or an object by its instance.
struct Link {
    uint32_t bits;

    static Link node(size_t line) { return make(line, node_tag); }
    static Link triangles(size_t line, size_t count) { return make(line, uint32_t(count)); }
    static Link object(uint32_t instance) { return make(instance, object_tag); }
    static Link nothing() { return make(0, nothing_tag); }

    bool is_node() const { return tag() == node_tag; }
    bool is_triangles() const { return tag() - 1 < lane_count; }
    bool is_nothing() const { return tag() == nothing_tag; }
    bool is_object() const { return tag() == object_tag; }

    uint32_t index() const { return bits >> 4; }
    uint32_t triangle_count() const { return tag(); }

    static constexpr size_t index_limit = size_t{1} << 28;

private:
    static constexpr uint32_t node_tag = 0, object_tag = lane_count + 1, nothing_tag = lane_count + 2;

    static Link make(size_t index, uint32_t tag) { return {uint32_t(index) << 4 | tag}; }
    uint32_t tag() const { return bits & 15; }
};

/// Up to `lane_count` triangles, as rows with a column for each: nine of coordinates, by axis and then by corner, one
/// of triangle indices and one of instances. Rows are not padded, so a vector loaded from one ends in lanes to ignore.
struct TriangleBlock {
    const float* rows;
    size_t count;

    static size_t lines_for(size_t count) { return (11 * count + 15) / 16; }

    /// A bit for each.
    uint32_t columns() const { return (1u << count) - 1; }
    /// The first of three rows.
    const float* coordinates(size_t axis) const { return rows + axis * (3 * count); }
    uint32_t triangle(size_t column) const { return integer(9 * count + column); }
    uint32_t instance(size_t column) const { return integer(10 * count + column); }

private:
    uint32_t integer(size_t index) const {
        uint32_t value;
        std::memcpy(&value, rows + index, sizeof value);
        return value;
    }
};

using CacheLine = std::array<float, 16>;

/// Reads a TreeStorage, and fits in a register.
struct TreeView {
    const CacheLine* lines;

    const void* at(Link link) const { return lines + link.index(); }
    /// The same in fewer steps, since a node's tag is 0.
    const void* node_at(Link link) const { return reinterpret_cast<const float*>(lines) + link.bits; }
    TriangleBlock block(Link link) const { return {static_cast<const float*>(at(link)), link.triangle_count()}; }

    /// Harmless on any link. Unless inlined at once, GCC takes it for a function without effect and drops the call.
    [[gnu::always_inline]] void prefetch(Link link, size_t line_count) const {
        for (size_t i = 0; i < line_count; ++i) __builtin_prefetch(lines + link.index() + i);
    }
};

/// The cache lines that a tree's links point into.
class TreeStorage {
public:
    TreeStorage() = default;
    explicit TreeStorage(size_t line_count);

    TreeView view() const { return {lines_.data()}; }
    void* at(Link link) { return lines_.data() + link.index(); }
    void write_block(Link link, const Primitives& primitives, std::span<const uint32_t> members);

    size_t bytes() const { return lines_.bytes(); }

private:
    Buffer<CacheLine> lines_;
};

}  // namespace kaustik
