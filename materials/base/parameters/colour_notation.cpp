#include "materials/base/parameters/colour_notation.h"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <charconv>

#include "materials/base/colour/colour_math.h"
#include "materials/base/colour/spectrum.h"

namespace kaustik {
namespace {

/// Encoded values of the given hue that span `chroma` below `brightest`.
Rgb from_hue(float degrees, float chroma, float brightest) {
    return each_channel({5, 3, 1}, [&](float offset) {
        const float sector = std::fmod(offset + degrees / 60, 6.f);
        return brightest - chroma * std::clamp(std::min(sector, 4 - sector), 0.f, 1.f);
    });
}

class ColourText {
public:
    explicit ColourText(const Value& value) : value_(value), rest_(value.text()) {}

    Rgb read(double high) {
        Rgb colour = notation();
        if (take("*")) colour *= number(0, types::largest);
        skip_spaces();
        if (!rest_.empty()) fail_syntax();
        // The slack is for white, which rounding may leave just above 1.
        if (max_component(colour) > high * 1.001)
            fail(fmt::format("it has a component of {:.3g}, but at most {} is allowed", max_component(colour), high));
        return each_channel(colour, [&](float component) { return std::min(component, float(high)); });
    }

private:
    Rgb notation() {
        if (take("xyz(")) {
            const auto [x, y, z] = arguments<3>(types::largest, types::largest);
            return without_negatives(xyz_to_rgb({x, y, z}));
        }
        if (!rest_.empty() && std::isdigit(static_cast<unsigned char>(rest_[0]))) {
            if (rest_.find_first_of("kK") == std::string_view::npos) fail_syntax();
            const float kelvin = number(1000, 40000);
            expect("k");
            return blackbody_colour(kelvin);
        }
        return each_channel(encoded(), srgb_to_linear);
    }

    /// The notations that describe sRGB's encoded values.
    Rgb encoded() {
        if (take("#")) return hexadecimal();
        if (take("hsv(")) {
            const auto [hue, saturation, value] = arguments<3>(360, 1);
            return from_hue(hue, saturation * value, value);
        }
        if (take("hsl(")) {
            const auto [hue, saturation, lightness] = arguments<3>(360, 1);
            const float chroma = saturation * (1 - std::abs(2 * lightness - 1));
            return from_hue(hue, chroma, lightness + chroma / 2);
        }
        if (take("cmy(")) {
            const auto [cyan, magenta, yellow] = arguments<3>(1, 1);
            return Rgb(1) - Rgb(cyan, magenta, yellow);
        }
        expect("cmyk(");
        const auto [cyan, magenta, yellow, black] = arguments<4>(1, 1);
        return (Rgb(1) - Rgb(cyan, magenta, yellow)) * (1 - black);
    }

    Rgb hexadecimal() {
        unsigned bits = 0;
        const auto digits = std::from_chars(rest_.data(), rest_.data() + rest_.size(), bits, 16).ptr - rest_.data();
        if (digits != 3 && digits != 6) fail("'#' takes 3 or 6 hexadecimal digits");
        rest_.remove_prefix(digits);
        const unsigned width = digits / 3 * 4, most = (1 << width) - 1;
        return Rgb(float(bits >> (2 * width)), float((bits >> width) & most), float(bits & most)) / float(most);
    }

    template <size_t count>
    std::array<float, count> arguments(double first_high, double high) {
        std::array<float, count> numbers{};
        for (size_t i = 0; i < count; ++i) {
            numbers[i] = number(0, i == 0 ? first_high : high);
            expect(i + 1 < count ? "," : ")");
        }
        return numbers;
    }

    float number(double low, double high) {
        skip_spaces();
        double x = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), x);
        if (error != std::errc()) fail_syntax();
        rest_.remove_prefix(end - rest_.data());
        if (take("%")) x /= 100;
        if (!(x >= low && x <= high)) fail(fmt::format("{} is not from {} to {}", x, low, high));
        return float(x);
    }

    /// Passes over a lower-case word, if it comes next in either case.
    bool take(std::string_view word) {
        skip_spaces();
        const auto same = [](char lower, unsigned char written) { return lower == std::tolower(written); };
        if (rest_.size() < word.size() || !std::equal(word.begin(), word.end(), rest_.begin(), same)) return false;
        rest_.remove_prefix(word.size());
        return true;
    }

    void expect(std::string_view word) {
        if (!take(word)) fail_syntax();
    }

    void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size())); }

    [[noreturn]] void fail_syntax() const {
        fail("write #rrggbb, hsv(h, s, v), hsl(h, s, l), cmy(c, m, y), cmyk(c, m, y, k), xyz(x, y, z) or 6500K");
    }

    [[noreturn]] void fail(std::string_view reason) const {
        const std::string key = value_.key.empty() ? "" : fmt::format(" for '{}'", value_.key);
        value_.location.fail(fmt::format("{} is not a colour{}: {}", value_.to_string(), key, reason));
    }

    const Value& value_;
    std::string_view rest_;
};

}  // namespace

Rgb read_colour(const Value& value, double high) {
    return value.is(Value::Kind::text) ? ColourText(value).read(high) : Rgb(Vec3(value.vector()));
}

}  // namespace kaustik
