// Compiled once for AVX2 and once for AVX-512: see accel/kernels/kernels.h.

/// `intersect_sheared`, for a vector of triangles or of rays.
struct ExactTest {
    Doubles weight_b, weight_c, scale;
    Floats t;

    [[gnu::always_inline]] static ShearedCorner<Doubles> exact(const ShearedCorner<Floats>& corner) {
        return {widen(corner.x), widen(corner.y), widen(corner.z)};
    }

    /// Returns the lanes that hit, up to and at `limit`.
    [[gnu::always_inline]] uint32_t run(const ShearedTriangles& sheared, Floats direction_z, Floats limit) {
        const ShearedCorner<Doubles> a = exact(sheared.a), b = exact(sheared.b), c = exact(sheared.c);
        const Doubles wa = b.x * c.y - b.y * c.x, wb = c.x * a.y - c.y * a.x, wc = a.x * b.y - a.y * b.x;
        const Doubles inverse = reciprocal((wa + wb + wc) * widen(direction_z));
        const Floats distance = narrow((wa * a.z + wb * b.z + wc * c.z) * inverse);
        *this = {wb, wc, inverse, distance};
        return lane_bits((distance > 0) & (distance <= limit)) & ~lanes_of_mixed_sign(wa, wb, wc);
    }

    TriangleHit hit_in(size_t lane, float direction_z) const {
        const double to_weight = scale[lane] * direction_z;
        return {t[lane], float(weight_b[lane] * to_weight), float(weight_c[lane] * to_weight)};
    }
};

/// Traces many rays through a BVH in turns. One ray alone spends most of its time waiting: for the next node to arrive,
/// and after each branch that the processor guessed wrong. Here every ray takes one step and then joins the queue for
/// its next kind of step, without a branch, while its node is fetched. The hits are those of `traverse`, bit for bit.
template <Goal goal>
class RayStream {
public:
    using Answer = std::conditional_t<goal == Goal::any_hit, bool, Hit>;

    /// With fewer rays, the turns cost more than they save.
    static constexpr size_t least_rays = 16;

    RayStream(const Forest<Bvh>& forest, std::span<const Ray> rays, std::span<Answer> answers)
        : forest_(forest), lines_(forest.top.storage.view()), rays_(rays), answers_(answers) {}

    void trace() {
        for (Flight& flight : flights_) idle_.push(&flight);
        for (;;) {
            if (idle_.size >= width / 8) launch();
            if (idle_.size == width) return;
            visit_nodes();
            if (3 * at_blocks_.size >= at_nodes_.size) visit_blocks();
            visit_others();
        }
    }

private:
    /// The rays in flight. Their nodes should fit in the first-level cache together.
    static constexpr uint32_t width = 64;
    /// A ray that needs more is traced alone.
    static constexpr uint32_t stack_size = 48;

    struct alignas(64) Flight {
        RayFrame frame;
        uint32_t near[3];  // offsets into a node's planes
        float limit;
        uint32_t size;  // of the stack, which starts with `Link::nothing`
        uint32_t ray;
        Link link;
        Link links[stack_size + lane_count];
        float distances[goal == Goal::any_hit ? 1 : stack_size + lane_count];
    };

    struct Queue {
        size_t size = 0;
        Flight* entries[width + 1];

        void push(Flight* flight) { entries[size++] = flight; }
        /// Empties it. What is pushed meanwhile must not overtake the reader.
        std::span<Flight* const> take() { return {entries, std::exchange(size, 0)}; }
    };

    /// Puts rays in the queues for their next steps. It keeps the sizes in registers while it lives.
    class Router {
    public:
        explicit Router(RayStream& stream)
            : stream_(stream),
              lines_(stream.lines_),
              nodes_(stream.at_nodes_.size),
              blocks_(stream.at_blocks_.size),
              others_(stream.at_others_.size) {}
        Router(const Router&) = delete;
        Router& operator=(const Router&) = delete;
        ~Router() {
            stream_.at_nodes_.size = nodes_;
            stream_.at_blocks_.size = blocks_;
            stream_.at_others_.size = others_;
        }

        /// Takes the top of a stack of this size.
        [[gnu::always_inline]] void pop(Flight& flight, uint32_t size) {
            flight.size = size - 1;
            const Link link = flight.link = flight.links[size - 1];
            lines_.prefetch(link, BvhNode::line_count);
            stream_.at_nodes_.entries[nodes_] = stream_.at_blocks_.entries[blocks_] =
                stream_.at_others_.entries[others_] = &flight;
            nodes_ += link.is_node();
            blocks_ += link.is_triangles();
            others_ += link.is_node() == link.is_triangles();  // it is neither
        }

    private:
        RayStream& stream_;
        TreeView lines_;
        size_t nodes_, blocks_, others_;
    };

    /// A ray that has hit some triangles of the block that it is at.
    struct Success {
        ExactTest test;
        Flight* flight;
        uint32_t columns;
    };

    void launch() {
        Router router(*this);
        for (; idle_.size > 0 && next_ray_ < rays_.size(); ++next_ray_) {
            const Ray& ray = rays_[next_ray_];
            if constexpr (goal == Goal::any_hit)
                answers_[next_ray_] = false;
            else
                answers_[next_ray_] = Hit::none();
            Flight& flight = *idle_.entries[idle_.size - 1];
            new (&flight.frame) RayFrame(ray);
            if (!flight.frame.is_traceable) continue;
            --idle_.size;
            for (uint32_t axis = 0; axis < 3; ++axis) flight.near[axis] = Slab::near_row(flight.frame, axis);
            flight.limit = ray.t_max;
            flight.ray = next_ray_;
            flight.links[0] = Link::nothing();
            flight.links[1] = forest_.top.root;
            flight.distances[0] = 0;
            router.pop(flight, 2);
        }
    }

    void visit_nodes() {
        const std::span<Flight* const> waiting = at_nodes_.take();
        const TreeView lines = lines_;
        Router router(*this);
        for (Flight* const flight : waiting) {
            const auto& node = *static_cast<const BvhNode*>(lines.node_at(flight->link));
            const RayFrame& ray = flight->frame;
            const Slab x(ray, 0, flight->near[0]), y(ray, 1, flight->near[1]), z(ray, 2, flight->near[2]);
            const auto [enter, met] = meet_children(node, x, y, z, flight->limit);
            uint32_t size = flight->size;
            if constexpr (goal == Goal::any_hit) {
                push_unordered(node.children, lane_bits(met), flight->links + size);
                size += __builtin_popcount(lane_bits(met));
            } else {
                size += push_all_ordered(node.children, node.order, ray.octant, enter, met, flight->links + size,
                                         flight->distances + size);
            }
            if (size > stack_size) [[unlikely]] {
                search_alone(*flight, [&](Search<goal, Bvh>& search) { return traverse(forest_.top, search); });
                size = 1;
            }
            router.pop(*flight, size);
        }
    }

    void visit_blocks() {
        const std::span<Flight* const> waiting = at_blocks_.take();
        size_t count = 0;
        for (Flight* const flight : waiting) {
            Success& success = successes_[count];
            success.flight = flight;
            const TriangleBlock block = lines_.block(flight->link);
            success.columns =
                block.columns() & success.test.run(ShearedTriangles::of(flight->frame, block),
                                                   splat(flight->frame.direction_z), splat(flight->limit));
            count += success.columns != 0;
        }
        for (const Success& success : std::span(successes_, count)) accept(success);
        Router router(*this);
        for (Flight* const flight : waiting) router.pop(*flight, flight->size);
    }

    [[gnu::always_inline]] void accept(const Success& success) {
        Flight& flight = *success.flight;
        const TriangleBlock block = lines_.block(flight.link);
        if constexpr (goal == Goal::any_hit) {
            if ((success.columns & lane_bits(success.test.t < flight.limit)) == 0) return;
            answers_[flight.ray] = true;
            flight.size = 1;
        } else {
            const uint32_t nearest = least_lanes(success.test.t, success.columns), column = std::countr_zero(nearest);
            const TriangleHit on = success.test.hit_in(column, flight.frame.direction_z);
            if ((nearest & (nearest - 1)) != 0 || on.t == flight.limit) [[unlikely]]  // a tie
                return search_alone(flight, [&](Search<goal, Bvh>& search) { return search.test_triangles(block); });
            shorten(flight, hit_on(block, column, on, 0));
        }
    }

    /// What is left is objects, and the end of the stack.
    void visit_others() {
        const std::span<Flight* const> waiting = at_others_.take();
        Router router(*this);
        for (Flight* const flight : waiting) {
            if (flight->link.is_object())
                search_alone(*flight,
                             [&](Search<goal, Bvh>& search) { return search.test_object(flight->link.index()); });
            if (flight->size == 0)
                idle_.push(flight);
            else
                router.pop(*flight, flight->size);
        }
    }

    template <class Test>
    [[gnu::noinline]] void search_alone(Flight& flight, const Test& test) {
        Hit hit = closest_of(flight);
        Search<goal, Bvh> search(forest_, rays_[flight.ray], flight.frame, 0, hit);
        if (!test(search)) return;
        if constexpr (goal == Goal::any_hit) {
            answers_[flight.ray] = true;
            flight.size = 1;
        } else {
            shorten(flight, hit);
        }
    }

    /// Before any hit, it is one at the end of the ray that no other comes before.
    Hit closest_of(const Flight& flight) const {
        if constexpr (goal != Goal::any_hit)
            if (answers_[flight.ray].exists()) return answers_[flight.ray];
        return {flight.limit, 0, 0, 0, 0};
    }

    /// Drops what starts beyond a hit from the stack, so that popping needs no test.
    [[gnu::always_inline]] void shorten(Flight& flight, const Hit& hit) {
        answers_[flight.ray] = hit;
        flight.limit = hit.t;
        uint32_t kept = 0;
        for (uint32_t first = 0; first < flight.size; first += lane_count) {
            const Floats distances = load(flight.distances + first);
            const uint32_t present = (1u << std::min(flight.size - first, lane_count)) - 1;
            const uint32_t lanes = lane_bits(is_met(distances, splat(hit.t))) & present;
            push_unordered(flight.links + first, lanes, flight.links + kept);
            push_unordered(flight.distances + first, lanes, flight.distances + kept);
            kept += __builtin_popcount(lanes);
        }
        flight.size = kept;
    }

    const Forest<Bvh>& forest_;
    TreeView lines_;
    std::span<const Ray> rays_;
    std::span<Answer> answers_;
    uint32_t next_ray_ = 0;
    Queue idle_, at_nodes_, at_blocks_, at_others_;
    Success successes_[width];
    Flight flights_[width];
};

/// Returns false if the rays are better traced one by one.
template <Goal goal, class Answer>
bool trace_in_turns(const Forest<Bvh>& forest, std::span<const Ray> rays, std::span<Answer> answers) {
    if (rays.size() < RayStream<goal>::least_rays || !forest.top.root.is_node()) return false;
    RayStream<goal>(forest, rays, answers).trace();
    return true;
}
