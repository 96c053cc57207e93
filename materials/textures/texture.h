#pragma once

#include <memory>

#include "materials/base/colour/colour.h"

namespace kaustik {

/// Where a texture is looked up.
struct TexturePoint {
    Vec3 position{0};  // in the shape's own space, so that patterns move with it
    Vec2 uv{0};        // v grows upwards in an image
    Rgb vertex_colour{1};
    /// The two diameters of the ellipse that a pixel covers, in the shape's space and in uv; zero if unknown.
    Vec3 footprint[2]{Vec3(0), Vec3(0)};
    Vec2 uv_footprint[2]{Vec2(0), Vec2(0)};
    /// The tangents in the world and in the shape's space; zero where the mapping is degenerate.
    Vec3 dp_du{0}, dp_dv{0}, local_dp_du{0}, local_dp_dv{0};
};

struct PlainImage;

/// A colour that varies over a surface.
class Pattern {
public:
    virtual ~Pattern() = default;
    virtual Rgb at(const TexturePoint& point) const = 0;
    /// Roughly the mean over a surface; black only if it is black everywhere.
    virtual Rgb average() const = 0;
    /// If that is all it is.
    virtual const PlainImage* plain_image() const { return nullptr; }
};

/// Steps in the shape's space and in uv that are small beside a pattern's finest features, for measuring its slope.
/// Each is infinite if the pattern does not depend on it.
struct Grain {
    float length = infinity, uv = infinity;

    Grain finer(const Grain& other) const { return {std::min(length, other.length), std::min(uv, other.uv)}; }
};

/// A parameter that is a constant or a pattern. A constant costs no call.
class Texture {
public:
    explicit Texture(const Rgb& constant = Rgb(0)) : average_(constant) {}
    Texture(std::shared_ptr<const Pattern> pattern, const Grain& grain)
        : average_(pattern->average()), grain_(grain), pattern_(std::move(pattern)) {}

    bool varies() const { return pattern_ != nullptr; }
    const Rgb& average() const { return average_; }

    const Grain& grain() const { return grain_; }

    Rgb colour(const TexturePoint& point) const { return pattern_ ? pattern_->at(point) : average_; }
    float scalar(const TexturePoint& point) const { return pattern_ ? mean(pattern_->at(point)) : average_.x; }
    /// The same for `wide::TexturePoints`.
    template <class Points, class = typename Points::Lanes>
    auto colour(const Points& points) const {
        return points.colour_of(*this);
    }
    template <class Points, class = typename Points::Lanes>
    auto scalar(const Points& points) const {
        return pattern_ ? mean(colour(points)) : average_.x;
    }

    const PlainImage* plain_image() const { return pattern_ ? pattern_->plain_image() : nullptr; }

private:
    Rgb average_;
    Grain grain_;
    std::shared_ptr<const Pattern> pattern_;
};

}  // namespace kaustik
