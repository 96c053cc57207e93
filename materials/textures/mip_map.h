#pragma once

#include <array>
#include <vector>

#include "materials/base/image/read_image.h"

namespace kaustik {

using Rgba = Imath::V4f;

/// An image's texels and, on request, its ever smaller copies (Williams 1983). An image that came from 8 bits a
/// channel is kept in them.
class MipMap {
public:
    struct Level {
        int width, height;
        size_t first;  // among all texels
    };

    explicit MipMap(const Image& image);
    explicit MipMap(ByteImage image);

    /// Adds the levels down to one texel, if they are not there. Not safe beside lookups.
    void add_levels();

    const std::vector<Level>& levels() const { return levels_; }
    const Rgba& average() const { return average_; }
    size_t size_in_bytes() const { return codes_.size() * sizeof(Codes) + floats_.size() * sizeof(Rgba); }

    /// Linear; row 0 is the top.
    Rgba texel(const Level& level, int x, int y) const {
        const size_t index = level.first + size_t(y) * level.width + x;
        if (!code_) return floats_[index];
        const Codes& c = codes_[index];
        return {code_->values[c[0]], code_->values[c[1]], code_->values[c[2]], float(c[3]) * (1.f / 255)};
    }

    /// For wide lookups. One of `codes` and `floats` is null; `decoded` gives what a byte of colour stands for.
    struct Storage {
        const ByteImage::Texel* codes;
        const float* decoded;
        const Rgba* floats;
    };
    Storage storage() const {
        return code_ ? Storage{codes_.data(), code_->values.data()} : Storage{.floats = floats_.data()};
    }

private:
    using Codes = ByteImage::Texel;

    /// The 256 values that a byte stands for.
    struct ByteCode {
        explicit ByteCode(ColourSpace space);
        uint8_t encode(float value) const;

        bool crowded_near_black;
        std::array<float, 256> values;
        std::array<uint8_t, 1 << 14> nearest;  // at even steps from 0 to 1, finer than any two codes unless crowded
    };

    static const ByteCode& code_for(ColourSpace space);
    static const ByteCode* exact_code(const Image& image);
    void reserve(size_t texels);
    void append(const Rgba& texel);

    const ByteCode* code_;  // null for floats
    std::vector<Codes> codes_;
    std::vector<Rgba> floats_;
    std::vector<Level> levels_;
    Rgba average_;
};

}  // namespace kaustik
