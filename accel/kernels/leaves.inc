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

/// A triangle in each lane, in the space where that lane's ray is the z axis.
struct ShearedTriangles {
    ShearedCorner<Floats> a, b, c;

    [[gnu::always_inline]] static ShearedTriangles of(const RayFrame& ray, const TriangleBlock& block) {
        return {corner(ray, block, 0), corner(ray, block, 1), corner(ray, block, 2)};
    }

    /// A bit for each triangle that the ray's line may pass through. Rounding can make the two products of an edge
    /// function equal, but cannot swap them. So this passes every triangle that the exact test would.
    [[gnu::always_inline]] uint32_t candidates() const {
        const Floats a1 = b.x * c.y, a2 = b.y * c.x, b1 = c.x * a.y, b2 = c.y * a.x, c1 = a.x * b.y, c2 = a.y * b.x;
        return lane_bits(((a1 <= a2) & (b1 <= b2) & (c1 <= c2)) | ((a2 <= a1) & (b2 <= b1) & (c2 <= c1)));
    }

    [[gnu::always_inline]] static ShearedCorner<Floats> corner(const RayFrame& ray, const TriangleBlock& block,
                                                               size_t index) {
        const auto row = [&](size_t axis) { return block.coordinates(axis) + index * block.count; };
        const Floats x = load(row(ray.x_axis)) - splat(ray.origin_x), y = load(row(ray.y_axis)) - splat(ray.origin_y);
        const Floats z = load(row(ray.z_axis)) - splat(ray.origin_z);
        return {x - z * splat(ray.shear_x), y - z * splat(ray.shear_y), z};
    }
};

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
        count_primitives(block.count, hit_);
        const ShearedTriangles sheared = ShearedTriangles::of(frame, block);
        bool found = false;
        for (uint32_t candidates = sheared.candidates() & block.columns(); candidates; candidates &= candidates - 1) {
            const size_t i = std::countr_zero(candidates);
            const TriangleHit on =
                intersect_sheared(lane(sheared.a, i), lane(sheared.b, i), lane(sheared.c, i), frame.direction_z);
            if (!(on.t > 0 && on.t <= hit_.t)) continue;
            found |= offer(hit_on(block, i, on, instance_), hit_);
            if (goal == Goal::any_hit && found) break;
        }
        return found;
    }

    bool test_object(uint32_t index) { return test_object(forest_, ray_, index, hit_); }

    [[gnu::noinline]] static bool test_object(const Forest<Tree>& forest, const Ray& ray, uint32_t index, Result& hit) {
        const Instance& instance = forest.world->instances[index];
        const Ray local = instance.transformed ? instance.localise(ray) : ray;
        if (const Shape* shape = forest.world->geometries[instance.geometry].shape.get()) {
            count_primitives(1, hit);
            const ShapeHit on = shape->intersect(local);
            return offer({on.t, 0, 0, on.part, index}, hit);
        }
        return run(forest, forest.by_geometry[instance.geometry], local, index, hit);
    }

    static bool run(const Forest<Tree>& forest, const Tree& tree, const Ray& ray, uint32_t instance, Result& hit) {
        Search search(forest, ray, instance, hit);
        return search.frame.is_traceable && traverse(tree, search);
    }

private:
    static void count_primitives([[maybe_unused]] size_t count, [[maybe_unused]] Result& hit) {
        if constexpr (goal == Goal::count) hit.counts.primitives += uint32_t(count);
    }

    static ShearedCorner<double> lane(const ShearedCorner<Floats>& corner, size_t i) {
        return {corner.x[i], corner.y[i], corner.z[i]};
    }

    static bool offer(const Hit& other, Result& hit) {
        if constexpr (goal == Goal::all_hits) {
            if (other.t < hit.t) hit.list->push_back(other);
            if (hit.list->size() >= Inspector::most_listed) hit.t = 0;
            return false;
        }
        const bool wins = comes_first(other, hit);
        if (wins && goal != Goal::any_hit) static_cast<Hit&>(hit) = other;
        return wins;
    }

    const Forest<Tree>& forest_;
    const Ray& ray_;
    uint32_t instance_;
    Result& hit_;
};
