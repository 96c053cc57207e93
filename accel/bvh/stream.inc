// Compiled once for each instruction set: see accel/kernels/kernels.h.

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

    template <class Entry>
    struct Queue {
        size_t size = 0;
        Entry entries[width + 1];

        void push(const Entry& entry, bool counts = true) {
            entries[size] = entry;
            size += counts;
        }
        /// Empties it. What is pushed meanwhile must not overtake the reader.
        std::span<const Entry> take() { return {entries, std::exchange(size, 0)}; }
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
            others_ += !link.is_node() & !link.is_triangles();
        }

    private:
        RayStream& stream_;
        TreeView lines_;
        size_t nodes_, blocks_, others_;
    };

    /// Some triangles of the block that a ray is at.
    struct Candidates {
        Flight* flight;
        uint32_t columns;
    };

    struct Success {
        Flight* flight;
        uint32_t column;
        TriangleHit on;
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
            const uint32_t columns = ShearedBlock(flight->frame, lines_.block(flight->link)).candidates();
            candidates_.entries[count] = {flight, columns};
            count += columns != 0;
        }
        candidates_.size = count;
        while (candidates_.size > 0) {
            test_first_candidates();
            for (const Success& success : successes_.take()) accept(success);
        }
        Router router(*this);
        for (Flight* const flight : waiting) router.pop(*flight, flight->size);
    }

    void test_first_candidates() {
        size_t remaining = 0, succeeded = 0;
        for (const auto [flight, columns] : candidates_.take()) {
            const uint32_t column = std::countr_zero(columns), others = columns & (columns - 1);
            const TriangleHit on = intersect_column(flight->frame, lines_.block(flight->link), column);
            successes_.entries[succeeded] = {flight, column, on};
            succeeded += (on.t > 0) & (on.t <= flight->limit);
            candidates_.entries[remaining] = {flight, others};
            remaining += others != 0;
        }
        candidates_.size = remaining;
        successes_.size = succeeded;
    }

    [[gnu::always_inline]] void accept(const Success& success) {
        Flight& flight = *success.flight;
        if constexpr (goal == Goal::any_hit) {
            if (success.on.t == flight.limit) return;
            answers_[flight.ray] = true;
            flight.size = 1;
        } else {
            const Hit hit = hit_on(lines_.block(flight.link), success.column, success.on, 0);
            if (hit.t == flight.limit && !comes_first(hit, closest_of(flight))) [[unlikely]]
                return;
            shorten(flight, hit);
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
    Queue<Flight*> idle_, at_nodes_, at_blocks_, at_others_;
    Queue<Candidates> candidates_;
    Queue<Success> successes_;
    Flight flights_[width];
};
