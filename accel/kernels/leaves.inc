// What a ray does at a leaf, in any kind of tree.

/// A `count` goes as the search for the closest hit does, and keeps a tally.
enum class Goal { closest_hit, any_hit, count, all_hits };

struct ListedHits : Hit {
    std::vector<Hit>* list;
};

struct CountedHit : Hit {
    TraversalCounts counts;
};

/// The links that a ray has lately been tested against, where one primitive is in many cells.
template <size_t size>
class Mailbox {
public:
    /// Whether the link is new.
    bool admit(Link link) { return std::exchange(seen_[link.index() % size], link.bits) != link.bits; }

private:
    uint32_t seen_[size] = {};
};

/// The triangles of a block, in the space where a ray is the z axis.
struct ShearedBlock {
    ShearedCorner<Floats> a, b, c;
    size_t count;

    [[gnu::always_inline]] ShearedBlock(const RayFrame& ray, const TriangleBlock& block)
        : a(corner(ray, block, 0)), b(corner(ray, block, 1)), c(corner(ray, block, 2)), count(block.count) {}

    /// A bit for each triangle that the ray's line may pass through. Rounding can make the two products of an edge
    /// function equal, but cannot swap them. So this passes every triangle that the exact test would.
    [[gnu::always_inline]] uint32_t candidates() const {
        const Floats a1 = b.x * c.y, a2 = b.y * c.x, b1 = c.x * a.y, b2 = c.y * a.x, c1 = a.x * b.y, c2 = a.y * b.x;
        return lane_bits(((a1 <= a2) & (b1 <= b2) & (c1 <= c2)) | ((a2 <= a1) & (b2 <= b1) & (c2 <= c1))) &
               ((1u << count) - 1);
    }

    [[gnu::always_inline]] static ShearedCorner<Floats> corner(const RayFrame& ray, const TriangleBlock& block,
                                                               size_t index) {
        const auto row = [&](size_t axis) { return block.coordinates(axis) + index * block.count; };
        const Floats x = load(row(ray.x_axis)) - splat(ray.origin_x), y = load(row(ray.y_axis)) - splat(ray.origin_y);
        const Floats z = load(row(ray.z_axis)) - splat(ray.origin_z);
        return {x - z * splat(ray.shear_x), y - z * splat(ray.shear_y), z};
    }
};

/// The exact test of one triangle of a block.
[[gnu::always_inline]] inline TriangleHit intersect_column(const RayFrame& ray, const TriangleBlock& block,
                                                           size_t column) {
    const auto corners = [&](size_t axis) {
        const float* first = block.coordinates(axis) + column;
        return Float4{first[0], first[block.count], first[2 * block.count], first[0]};
    };
    const Float4 z = corners(ray.z_axis) - ray.origin_z;
    const Float4 x = (corners(ray.x_axis) - ray.origin_x) - z * ray.shear_x,
                 y = (corners(ray.y_axis) - ray.origin_y) - z * ray.shear_y;
    return intersect_sheared({x[0], y[0], z[0]}, {x[1], y[1], z[1]}, {x[2], y[2], z[2]}, ray.direction_z);
}

/// `instance` is the one that the block's tree is placed by.
inline Hit hit_on(const TriangleBlock& block, size_t column, const TriangleHit& on, uint32_t instance) {
    return {on.t,
            on.u,
            on.v,
            block.triangle(column),
            instance + block.instance(column),
            uint32_t(block.count),
            block.rows + column};
}

/// A tie goes to the lower instance and then the lower triangle, so the order of visits does not matter.
inline bool comes_first(const Hit& a, const Hit& b) {
    return a.t < b.t || (a.t == b.t && std::pair(a.instance, a.primitive) < std::pair(b.instance, b.primitive));
}

/// A query in progress within one tree.
template <Goal goal, class Tree>
class Search {
public:
    using Result = std::conditional_t<goal == Goal::count, CountedHit,
                                      std::conditional_t<goal == Goal::all_hits, ListedHits, Hit>>;

    /// `hit` is the closest so far. `instance` is the one that the tree is placed by; 0 for the top tree.
    Search(const Forest<Tree>& forest, const Ray& ray, uint32_t instance, Result& hit)
        : frame(ray), forest_(forest), ray_(ray), instance_(instance), hit_(hit) {}
    Search(const Forest<Tree>& forest, const Ray& ray, const RayFrame& known, uint32_t instance, Result& hit)
        : frame(known), forest_(forest), ray_(ray), instance_(instance), hit_(hit) {}

    const RayFrame frame;

    /// Nothing beyond this t matters any more.
    float limit() const { return hit_.t; }

    void count_node() {
        if constexpr (goal == Goal::count) ++hit_.counts.nodes;
    }

    /// Of a block or an object. Like the other tests, returns whether it found a closer hit.
    [[gnu::always_inline]] bool test(Link link, TreeView lines) {
        return link.is_object() ? test_object(link.index()) : test_triangles(lines.block(link));
    }

    [[gnu::always_inline]] bool test_triangles(const TriangleBlock& block) {
        count_primitives(block.count);
        const ShearedBlock sheared(frame, block);
        bool found = false;
        for (uint32_t candidates = sheared.candidates(); candidates; candidates &= candidates - 1) {
            const size_t i = std::countr_zero(candidates);
            const TriangleHit on =
                intersect_sheared(lane(sheared.a, i), lane(sheared.b, i), lane(sheared.c, i), frame.direction_z);
            if (!(on.t > 0 && on.t <= hit_.t)) continue;
            found |= offer(hit_on(block, i, on, instance_));
            if (goal == Goal::any_hit && found) break;
        }
        return found;
    }

    [[gnu::noinline]] bool test_object(uint32_t index) {
        const Instance& instance = forest_.world->instances[index];
        const Ray local = instance.transformed ? instance.localise(ray_) : ray_;
        if (const Shape* shape = forest_.world->geometries[instance.geometry].shape.get()) {
            count_primitives(1);
            const ShapeHit on = shape->intersect(local);
            return offer({on.t, 0, 0, on.part, index});
        }
        return run(forest_, forest_.by_geometry[instance.geometry], local, index, hit_);
    }

    static bool run(const Forest<Tree>& forest, const Tree& tree, const Ray& ray, uint32_t instance, Result& hit) {
        Search search(forest, ray, instance, hit);
        return search.frame.is_traceable && traverse(tree, search);
    }

private:
    void count_primitives([[maybe_unused]] size_t count) {
        if constexpr (goal == Goal::count) hit_.counts.primitives += uint32_t(count);
    }

    static ShearedCorner<double> lane(const ShearedCorner<Floats>& corner, size_t i) {
        return {corner.x[i], corner.y[i], corner.z[i]};
    }

    bool offer(const Hit& other) {
        if constexpr (goal == Goal::all_hits) {
            if (other.t < hit_.t) hit_.list->push_back(other);
            if (hit_.list->size() >= Inspector::most_listed) hit_.t = 0;
            return false;
        }
        const bool wins = comes_first(other, hit_);
        if (wins && goal != Goal::any_hit) static_cast<Hit&>(hit_) = other;
        return wins;
    }

    const Forest<Tree>& forest_;
    const Ray& ray_;
    uint32_t instance_;
    Result& hit_;
};
