// Compiled once for AVX2 and once for AVX-512: see accel/kernels/kernels.h.

/// Traces rays that run side by side, as those of one pixel do. Nodes are tested once for all of them, by interval
/// arithmetic (Wald et al. 2007), and each triangle against a vector of rays. The hits are those of `traverse`.
class RayPacket {
public:
    static constexpr size_t vectors = 2, size = vectors * lane_count;

    RayPacket(const Forest<Bvh>& forest, const Ray* rays, Hit* hits)
        : forest_(forest), rays_(rays), hits_(hits), first_(rays[0]) {}

    /// Returns false if the rays turn out to be too far apart. The hits then mean nothing.
    bool trace() {
        if (!first_.is_traceable || !transpose()) return false;
        for (size_t i = 0; i < size; ++i) hits_[i] = {limits_[i] = rays_[i].t_max, 0, 0, 0, 0};
        if (!walk()) return false;
        for (size_t i = 0; i < size; ++i)
            if (hits_[i].t == rays_[i].t_max) hits_[i] = Hit::none();
        return true;
    }

private:
    /// Rays that need more leaves share too few of them.
    static constexpr int most_leaves = 20;

    static Floats size_of(Floats x) { return Floats(Mask(x) & 0x7fffffff); }
    static Floats lesser(Floats a, Floats b) { return a < b ? a : b; }
    static Floats greater(Floats a, Floats b) { return a > b ? a : b; }

    /// The least and the greatest of some numbers, in every lane.
    struct Range {
        Floats low, high;

        static Range of(const float* values) {
            Range range{lesser(load(values), load(values + lane_count)),
                        greater(load(values), load(values + lane_count))};
            for (const int distance : {4, 2, 1}) {
                const auto partners = __m256i(Mask{0, 1, 2, 3, 4, 5, 6, 7} ^ distance);
                range = {lesser(range.low, _mm256_permutevar8x32_ps(range.low, partners)),
                         greater(range.high, _mm256_permutevar8x32_ps(range.high, partners))};
            }
            return range;
        }
    };

    /// The twin of `Slab`. Rounding keeps order, so no ray enters sooner or leaves later than it says.
    struct WideSlab {
        Floats last_origin, first_origin;  // along the way that the rays go
        Range inverse;
        size_t near;

        Floats enter(const BvhNode& node) const {
            const Floats way = load(node.planes + near) - last_origin;
            return lesser(way * inverse.low, way * inverse.high);
        }
        Floats leave(const BvhNode& node) const {
            const Floats way = load(node.planes + (near ^ lane_count)) - first_origin;
            return greater(way * inverse.low, way * inverse.high);
        }
    };

    /// Returns whether all rays go about the way of the first, and share its octant and its axes.
    bool transpose() {
        for (size_t i = 0; i < size; ++i)
            for (int axis = 0; axis < 3; ++axis) {
                origins_[axis][i] = rays_[i].origin[axis];
                directions_[axis][i] = rays_[i].direction[axis];
            }
        const Floats limit = splat(std::numeric_limits<float>::max() / 2),
                     reach = splat(std::abs(first_.direction_z) / 8);
        Mask fit = Mask{} == 0;
        for (size_t axis = 0; axis < 3; ++axis) {
            float inverses[size];
            for (size_t i = 0; i < size; i += lane_count) {
                const Floats along = load(directions_[axis] + i), first = splat(directions_[axis][0]);
                fit &= ((Mask(along) ^ Mask(first)) >= 0) & (size_of(along - first) < reach) &
                       (size_of(load(origins_[axis] + i)) + size_of(along) < limit);
                if (axis != first_.z_axis) fit &= size_of(along) < size_of(load(directions_[first_.z_axis] + i));
                store(inverses + i, greater(lesser(1 / along, limit), -limit));
            }
            const Range origin = Range::of(origins_[axis]);
            const bool backward = first_.octant >> axis & 1;
            slabs_[axis] = {backward ? origin.low : origin.high, backward ? origin.high : origin.low,
                            Range::of(inverses), Slab::near_row(first_, axis)};
        }
        for (size_t v = 0; v < vectors; ++v) {
            const auto along = [&](uint32_t axis) { return directions_[axis] + v * lane_count; };
            shear_x_[v] = load(along(first_.x_axis)) / load(along(first_.z_axis));
            shear_y_[v] = load(along(first_.y_axis)) / load(along(first_.z_axis));
        }
        return lane_bits(fit) == 0xff && std::all_of(rays_, rays_ + size, [](const Ray& ray) { return ray.t_max > 0; });
    }

    bool walk() {
        constexpr size_t capacity = size_t{lane_count} * Bvh::max_depth;
        Link links[capacity];
        float distances[capacity];
        links[0] = forest_.top.root;
        distances[0] = 0;
        const TreeView lines = forest_.top.storage.view();
        const auto& [x, y, z] = slabs_;
        Floats limit = Range::of(limits_).high;
        int leaves = 0;
        for (size_t count = 1; count > 0;) {
            const Link link = links[--count];
            if (starts_beyond(distances[count], limit[0])) continue;
            if (link.is_node()) {
                const auto& node = *static_cast<const BvhNode*>(lines.node_at(link));
                const Floats enter = later(later(x.enter(node), y.enter(node)), later(z.enter(node), splat(0)));
                const Mask met =
                    is_met(enter, earlier(earlier(x.leave(node), y.leave(node)), earlier(z.leave(node), limit)));
                count += push_all_ordered(node.children, node.order, first_.octant, enter, met, links + count,
                                          distances + count);
                continue;
            }
            if (++leaves > most_leaves) return false;
            if (link.is_triangles()) test_triangles(lines.block(link));
            for (size_t i = 0; i < size && link.is_object(); ++i)
                if (Search<Goal::closest_hit, Bvh>::test_object(forest_, rays_[i], link.index(), hits_[i]))
                    limits_[i] = hits_[i].t;
            limit = Range::of(limits_).high;
        }
        return true;
    }

    [[gnu::always_inline]] ShearedCorner<Floats> corner(const TriangleBlock& block, size_t place, size_t v) const {
        const auto from = [&](uint32_t axis) { return origins_[axis] + v * lane_count; };
        const Floats x = splat(block.coordinates(first_.x_axis)[place]) - load(from(first_.x_axis));
        const Floats y = splat(block.coordinates(first_.y_axis)[place]) - load(from(first_.y_axis));
        const Floats z = splat(block.coordinates(first_.z_axis)[place]) - load(from(first_.z_axis));
        return {x - z * shear_x_[v], y - z * shear_y_[v], z};
    }

    void test_triangles(const TriangleBlock& block) {
        for (size_t v = 0; v < vectors; ++v)
            for (size_t column = 0; column < block.count; ++column) {
                const ShearedTriangles sheared{corner(block, column, v), corner(block, block.count + column, v),
                                               corner(block, 2 * block.count + column, v)};
                if (sheared.candidates() == 0) continue;
                const size_t first = v * lane_count;
                ExactTest test;
                for (uint32_t lanes =
                         test.run(sheared, load(directions_[first_.z_axis] + first), load(limits_ + first));
                     lanes; lanes &= lanes - 1) {
                    const size_t lane = std::countr_zero(lanes), i = first + lane;
                    const Hit hit = hit_on(block, column, test.hit_in(lane, directions_[first_.z_axis][i]), 0);
                    if (!comes_first(hit, hits_[i])) continue;
                    hits_[i] = hit;
                    limits_[i] = hit.t;
                }
            }
    }

    const Forest<Bvh>& forest_;
    const Ray* rays_;
    Hit* hits_;
    RayFrame first_;
    float origins_[3][size], directions_[3][size], limits_[size];
    Floats shear_x_[vectors], shear_y_[vectors];
    WideSlab slabs_[3];
};

/// Returns how many rays it has traced, from the first on. It gives up where most packets fail.
inline size_t trace_in_packets(const Forest<Bvh>& forest, std::span<const Ray> rays, std::span<Hit> hits) {
    size_t done = 0;
    if (!forest.top.root.is_node()) return done;
    for (int credit = 4; credit > 0 && done + RayPacket::size <= rays.size(); done += RayPacket::size) {
        const bool traced = RayPacket(forest, &rays[done], &hits[done]).trace();
        if (!traced)
            RayStream<Goal::closest_hit>(forest, rays.subspan(done, RayPacket::size), hits.subspan(done)).trace();
        credit += traced ? 1 : -1;
    }
    return done;
}
