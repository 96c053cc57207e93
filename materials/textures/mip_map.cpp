#include "materials/textures/mip_map.h"

#include <functional>
#include <numeric>

#include "accel/machine/huge_pages.h"

namespace kaustik {
namespace {

/// Real files hold negative values, NaN and infinity.
float usable_texel_value(float value) {
    return std::min(std::max(0.f, value), 1e18f);
}

/// Calls `visit(index, weight)` for the texels of a row of `from` that texel `index` of a row of `to` covers.
template <class Visit>
void each_covered_texel(int index, int to, int from, const Visit& visit) {
    const int64_t begin = int64_t(index) * from, end = begin + from;  // in units of 1 / (to · from)
    for (int64_t i = begin / to; i * to < end; ++i)
        visit(int(i), float(std::min(end, (i + 1) * to) - std::max(begin, i * to)) / float(from));
}

}  // namespace

MipMap::ByteCode::ByteCode(ColourSpace space) : crowded_near_black(space == ColourSpace::gamma_2_2) {
    for (size_t i = 0; i < values.size(); ++i) values[i] = decoded(float(i) / 255, space);
    size_t code = 0;
    for (size_t i = 0; i < nearest.size(); ++i) {
        while (code < 255 && values[code] + values[code + 1] < 2 * float(i) / float(nearest.size() - 1)) ++code;
        nearest[i] = uint8_t(code);
    }
}

uint8_t MipMap::ByteCode::encode(float value) const {
    uint8_t code = nearest[int(std::min(std::max(0.f, value), 1.f) * float(nearest.size() - 1))];
    while (crowded_near_black && code < 255 && values[code] + values[code + 1] < 2 * value) ++code;
    return code;
}

const MipMap::ByteCode& MipMap::code_for(ColourSpace space) {
    static const ByteCode linear(ColourSpace::linear), srgb(ColourSpace::srgb), gamma(ColourSpace::gamma_2_2);
    return space == ColourSpace::srgb ? srgb : space == ColourSpace::gamma_2_2 ? gamma : linear;
}

const MipMap::ByteCode* MipMap::exact_code(const Image& image) {
    const ByteCode &linear = code_for(ColourSpace::linear), &srgb = code_for(ColourSpace::srgb);
    const auto holds = [](const ByteCode& code, float value) {
        return std::abs(code.values[code.encode(value)] - value) <= 1e-6f * value;
    };
    const int alpha = image.find_channel("A");
    for (const ByteCode* code : {&srgb, &linear}) {
        bool exact = true;
        for (size_t i = 0; exact && i < image.pixel_count(); ++i) {
            const float* p = image.pixel(i);
            exact = holds(*code, p[0]) && holds(*code, p[1]) && holds(*code, p[2]) &&
                    (alpha < 0 || holds(linear, p[alpha]));
        }
        if (exact) return code;
    }
    return nullptr;
}

MipMap::MipMap(const Image& image) : code_(exact_code(image)), levels_{{image.width, image.height, 0}} {
    reserve(image.pixel_count());
    const int alpha = image.find_channel("A");
    Imath::V4d sum(0);
    for (size_t i = 0; i < image.pixel_count(); ++i) {
        const float* p = image.pixel(i);
        const Rgba value(usable_texel_value(p[0]), usable_texel_value(p[1]), usable_texel_value(p[2]),
                         alpha < 0 ? 1 : usable_texel_value(p[alpha]));
        append(value);
        sum += Imath::V4d(value);
    }
    average_ = Rgba(sum / double(image.pixel_count()));
}

MipMap::MipMap(ByteImage image)
    : code_(&code_for(image.space)), codes_(std::move(image.texels)), levels_{{image.width, image.height, 0}} {
    std::array<std::array<uint32_t, 256>, 4> counts{};
    for (const Codes& texel : codes_)
        for (size_t channel = 0; channel < 4; ++channel) ++counts[channel][texel[channel]];
    for (int channel = 0; channel < 4; ++channel) {
        const ByteCode& code = channel < 3 ? *code_ : code_for(ColourSpace::linear);
        average_[channel] = float(std::inner_product(code.values.begin(), code.values.end(), counts[channel].begin(),
                                                     0.0, std::plus<>(), std::multiplies<double>()) /
                                  double(codes_.size()));
    }
}

void MipMap::add_levels() {
    const size_t present = levels_.size();
    const auto end = [](const Level& level) { return level.first + size_t(level.width) * level.height; };
    for (Level last = levels_.back(); last.width > 1 || last.height > 1; last = levels_.back())
        levels_.push_back({std::max(last.width / 2, 1), std::max(last.height / 2, 1), end(last)});
    reserve(end(levels_.back()));

    for (size_t i = present; i < levels_.size(); ++i) {
        const Level &from = levels_[i - 1], &to = levels_[i];
        for (int y = 0; y < to.height; ++y)
            for (int x = 0; x < to.width; ++x) {
                Rgba sum(0);
                each_covered_texel(y, to.height, from.height, [&](int row, float height) {
                    each_covered_texel(x, to.width, from.width, [&](int column, float width) {
                        sum += texel(from, column, row) * (width * height);
                    });
                });
                append(sum);
            }
    }
}

void MipMap::reserve(size_t texels) {
    code_ ? reserve_in_huge_pages(codes_, texels) : reserve_in_huge_pages(floats_, texels);
}

void MipMap::append(const Rgba& texel) {
    if (!code_) return floats_.push_back(texel);
    // Ties go to the even code, so that levels do not drift upwards.
    const auto alpha = uint8_t(std::lrint(texel.w * 255));
    codes_.push_back({code_->encode(texel.x), code_->encode(texel.y), code_->encode(texel.z), alpha});
}

}  // namespace kaustik
