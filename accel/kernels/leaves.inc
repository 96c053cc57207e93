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

/// A query in progress within one tree.
template <Goal goal, class Tree>
class Search {
public:
    using Result = std::conditional_t<goal == Goal::count, CountedHit,
                                      std::conditional_t<goal == Goal::all_hits, ListedHits, Hit>>;

    /// `hit` is the closest so far. `instance` is the one that the tree is placed by; 0 for the top tree.
    Search(const Forest<Tree>& forest, const Ray& ray, uint32_t instance, Result& hit)
        : frame(ray), forest_(forest), ray_(ray), instance_(instance), hit_(hit) {}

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
        const float *xs = block.coordinates(frame.x_axis), *ys = block.coordinates(frame.y_axis);
        const float* zs = block.coordinates(frame.z_axis);
        const size_t n = block.count;
        const ShearedCorner<Floats> a = shear(xs, ys, zs), b = shear(xs + n, ys + n, zs + n),
                                    c = shear(xs + 2 * n, ys + 2 * n, zs + 2 * n);
        // Rounding can make the two products of an edge function equal, but cannot swap them. So this passes every
        // triangle that the exact test would.
        const Floats a1 = b.x * c.y, a2 = b.y * c.x, b1 = c.x * a.y, b2 = c.y * a.x, c1 = a.x * b.y, c2 = a.y * b.x;
        uint32_t candidates =
            lane_bits(((a1 <= a2) & (b1 <= b2) & (c1 <= c2)) | ((a2 <= a1) & (b2 <= b1) & (c2 <= c1)));
        bool found = false;
        for (candidates &= (1u << block.count) - 1; candidates; candidates &= candidates - 1) {
            const size_t i = std::countr_zero(candidates);
            const TriangleHit on = intersect_sheared(lane(a, i), lane(b, i), lane(c, i), frame.direction_z);
            if (!(on.t > 0 && on.t <= hit_.t)) continue;
            found |= offer(
                {on.t, on.u, on.v, block.triangle(i), instance_ + block.instance(i), uint32_t(n), block.rows + i});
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

    ShearedCorner<Floats> shear(const float* xs, const float* ys, const float* zs) const {
        const Floats x = load(xs) - splat(frame.origin_x), y = load(ys) - splat(frame.origin_y);
        const Floats z = load(zs) - splat(frame.origin_z);
        return {x - z * splat(frame.shear_x), y - z * splat(frame.shear_y), z};
    }

    static ShearedCorner<double> lane(const ShearedCorner<Floats>& corner, size_t i) {
        return {corner.x[i], corner.y[i], corner.z[i]};
    }

    /// A tie goes to the lower instance and then the lower triangle, so the order of visits does not matter.
    bool offer(const Hit& other) {
        if constexpr (goal == Goal::all_hits) {
            if (other.t < hit_.t) hit_.list->push_back(other);
            if (hit_.list->size() >= Inspector::most_listed) hit_.t = 0;
            return false;
        }
        const bool wins = other.t < hit_.t || (other.t == hit_.t && std::pair(other.instance, other.primitive) <
                                                                        std::pair(hit_.instance, hit_.primitive));
        if (wins && goal != Goal::any_hit) static_cast<Hit&>(hit_) = other;
        return wins;
    }

    const Forest<Tree>& forest_;
    const Ray& ray_;
    uint32_t instance_;
    Result& hit_;
};
