#pragma once

#include <atomic>
#include <optional>

#include "materials/base/colour/colour.h"
#include "renderer/render/film/film_settings.h"

namespace kaustik {

/// What paths from the lights leave on the film during one pass. Any thread may add anywhere: the sums are in
/// 128-bit fixed point, so their order does not matter, whatever the scene's brightness.
class Splats {
public:
    /// With `wraps`, the right edge of the frame continues at the left.
    Splats(const FilmSettings& film, bool wraps);

    struct Target {
        size_t pixel;
        float weight;
    };

    /// The pixel that the filter gives a position on the film to, if it is in the window.
    std::optional<Target> target(const Vec2& position, const Vec2& u_filter) const;
    void add(const Target& target, const Rgb& value);

    Rgb at(size_t pixel) const;
    void clear();

private:
    struct Sum {
        std::atomic<uint64_t> low{0}, high{0};
    };

    const FilmSettings& film_;
    bool wraps_;
    std::vector<Sum> sums_;
};

}  // namespace kaustik
