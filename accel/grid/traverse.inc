// Compiled once for each instruction set: see accel/kernels/kernels.h.

/// A ray's progress through the slabs of one axis. Each slab's stretch of t is rounded outwards, so near a plane the
/// ray is in more than one, and rounding cannot make it skip a cell.
class SlabWalk {
public:
    SlabWalk(const Lattice& lattice, const BracketedRay& ray, int axis, float start)
        : lattice_(lattice), ray_(ray), axis_(axis), step_(1 - 2 * ray.backward[axis]) {
        const int top = lattice.resolution[axis] - 1, first = step_ > 0 ? 0 : top;
        last_ = top - first;
        oldest_ = lattice.slab_near(axis, ray.origin[axis] + start / ray.inverse_low[axis]);
        while (oldest_ != first && leaves(oldest_ - step_) >= start) oldest_ -= step_;
        enter(oldest_);
    }

    /// The t at which the ray reaches another slab; infinity if there is none.
    float next() const { return next_; }
    void advance() { enter(newest_ + step_); }
    int newest() const { return newest_; }

    /// The lowest and highest of the slabs that the ray may be in at t, which must not decrease.
    std::pair<int, int> slabs_at(float t) {
        while (oldest_ != newest_ && leaves(oldest_) < t) oldest_ += step_;
        return {std::min(oldest_, newest_), std::max(oldest_, newest_)};
    }

private:
    float to_exit(int slab) const { return lattice_.plane(axis_, slab + (step_ > 0)) - ray_.origin[axis_]; }
    float leaves(int slab) const { return to_exit(slab) * ray_.inverse_high[axis_]; }

    void enter(int slab) {
        newest_ = slab;
        next_ = slab == last_ ? infinity : to_exit(slab) * ray_.inverse_low[axis_];
    }

    const Lattice& lattice_;
    const BracketedRay& ray_;
    int axis_, step_, last_, oldest_, newest_;
    float next_;
};

/// The 3D-DDA of Amanatides and Woo (1987), with their mailboxes kept by the ray, so that threads share nothing.
template <Goal goal>
class GridWalk {
public:
    GridWalk(Search<goal, Grid>& search, const BracketedRay& ray, TreeView lines)
        : search_(search), ray_(ray), lines_(lines) {}

    bool found = false;

    void walk(const GridLevel& level) {
        test(level, level.outsized);
        const Lattice& lattice = level.lattice;
        const Stretch stretch = ray_.stretch_in(lattice.bounds, search_.limit());
        if (stretch.is_empty()) return;

        float t = stretch.enter;
        SlabWalk axes[3] = {{lattice, ray_, 0, t}, {lattice, ray_, 1, t}, {lattice, ray_, 2, t}};
        for (int stepped = 0; !done(); axes[stepped].advance()) {
            const auto slabs = [&](int axis) {
                return axis == stepped ? std::pair(axes[axis].newest(), axes[axis].newest()) : axes[axis].slabs_at(t);
            };
            const std::pair<int, int> xs = slabs(0), ys = slabs(1), zs = slabs(2);
            for (int z = zs.first; z <= zs.second; ++z)
                for (int y = ys.first; y <= ys.second; ++y)
                    for (int x = xs.first; x <= xs.second; ++x) {
                        search_.count_node();
                        test(level, level.contents(lattice.index(x, y, z)));
                    }
            stepped = largest_axis(-Float4{axes[0].next(), axes[1].next(), axes[2].next(), 0});
            t = axes[stepped].next();
            if (t == infinity || t > std::min(stretch.leave, search_.limit())) return;
        }
    }

private:
    bool done() const { return goal == Goal::any_hit && found; }

    void test(const GridLevel& level, std::span<const Link> contents) {
        for (const Link link : contents) {
            if (done()) return;
            if (link.is_node())
                walk(level.nested[link.index()]);
            else if (mailbox_.admit(link))
                found |= search_.test(link, lines_);
        }
    }

    Search<goal, Grid>& search_;
    const BracketedRay& ray_;
    TreeView lines_;
    Mailbox<64> mailbox_;
};

template <Goal goal>
inline bool traverse(const Grid& grid, Search<goal, Grid>& search) {
    const BracketedRay ray(search.frame);
    if (ray.stretch_in(grid.bounds, search.limit()).is_empty()) return false;
    search.count_node();
    GridWalk<goal> walk(search, ray, grid.storage.view());
    walk.walk(grid.root);
    return walk.found;
}
