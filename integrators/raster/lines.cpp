#include "integrators/raster/lines.h"

namespace kaustik::raster {
namespace {

/// A line as steps along its longer axis, in the direction that rises.
struct LineWalk {
    LineWalk(const ScreenLine& line, const Window& within)
        : major(std::abs(line.to.y - line.from.y) > std::abs(line.to.x - line.from.x)),
          minor(1 - major),
          from(line.from[major] <= line.to[major] ? line.from : line.to),
          to(line.from[major] <= line.to[major] ? line.to : line.from),
          window(within),
          first(std::max(int(std::lround(from[major])), major ? window.top : window.left)),
          last(std::min(int(std::lround(to[major])),
                        (major ? window.top + window.height : window.left + window.width) - 1)) {}

    Vec3d at(int step) const {
        const double length = to[major] - from[major];
        return length > 0 ? from + (to - from) * std::clamp((step - from[major]) / length, 0., 1.) : from;
    }

    void put(int step, int across, float coverage, const LinePlot& plot) const {
        const int x = major ? across : step, y = major ? step : across;
        if (window.contains(x, y)) plot(x, y, coverage, at(step));
    }

    int major, minor;
    Vec3d from, to;
    Window window;
    int first, last;
};

}  // namespace

bool clip_line(ScreenLine& line, const Imath::Box2d& rectangle) {
    const auto outcode = [&](const Vec3d& p) {
        return int(p.x < rectangle.min.x) | int(p.x > rectangle.max.x) << 1 | int(p.y < rectangle.min.y) << 2 |
               int(p.y > rectangle.max.y) << 3;
    };
    // Each end needs two cuts at most; rounding at a corner could otherwise go on for ever.
    for (int cuts = 0; cuts <= 4; ++cuts) {
        const int first = outcode(line.from), second = outcode(line.to), code = first != 0 ? first : second;
        if (code == 0) return std::isfinite(line.from.x + line.from.y + line.to.x + line.to.y);
        if ((first & second) != 0) return false;
        Vec3d& outside = first != 0 ? line.from : line.to;
        const Vec3d& other = first != 0 ? line.to : line.from;
        const int axis = (code & 3) == 0;
        const double bound = (code >> 2 * axis & 1 ? rectangle.min : rectangle.max)[axis];
        outside = other + (outside - other) * ((bound - other[axis]) / (outside[axis] - other[axis]));
        outside[axis] = bound;
    }
    return false;
}

void draw_bresenham(const ScreenLine& line, const Window& window, const LinePlot& plot) {
    const LineWalk walk(line, window);
    const int64_t start = std::lround(walk.from[walk.major]), side = std::lround(walk.from[walk.minor]);
    const int64_t run = std::max<int64_t>(std::lround(walk.to[walk.major]) - start, 1);
    const int64_t climb = std::lround(walk.to[walk.minor]) - side, rise = std::abs(climb), way = climb < 0 ? -1 : 1;
    // What the error would have grown to on the way to the window.
    const int64_t grown = run + 2 * rise * (walk.first - start);
    int64_t across = side + way * (grown / (2 * run)), error = grown % (2 * run);
    for (int step = walk.first; step <= walk.last; ++step) {
        walk.put(step, int(across), 1, plot);
        for (error += 2 * rise; error >= 2 * run; error -= 2 * run) across += way;
    }
}

void draw_antialiased(const ScreenLine& line, const Window& window, const LinePlot& plot) {
    const LineWalk walk(line, window);
    for (int step = walk.first; step <= walk.last; ++step) {
        const double place = walk.at(step)[walk.minor], below = std::floor(place);
        const double length = std::min(step + 0.5, walk.to[walk.major]) - std::max(step - 0.5, walk.from[walk.major]);
        walk.put(step, int(below), float(length * (1 - (place - below))), plot);
        walk.put(step, int(below) + 1, float(length * (place - below)), plot);
    }
}

}  // namespace kaustik::raster
