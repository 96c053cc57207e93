#include "materials/base/image/display.h"

#include <doctest/doctest.h>

#include <numeric>

namespace kaustik {
namespace {

Image flat_grey(float value) {
    Image image(64, 64);
    std::fill(image.values.begin(), image.values.end(), value);
    return image;
}

TEST_CASE("exposure is in stops, before the sRGB curve") {
    CHECK(to_display(flat_grey(0.18f), {})[0] == 118);
    CHECK(to_display(flat_grey(0.125f), {.exposure = 2.f})[0] == 188);
    CHECK(to_display(flat_grey(7), {})[0] == 255);
}

TEST_CASE("automatic exposure finds middle grey, whatever the black background and fireflies") {
    Image image = flat_grey(0.18f / 1024);
    std::fill_n(image.values.begin(), image.values.size() / 2, 0.f);
    for (size_t index = 0; index < 20; ++index) image.set_rgb(index, Rgb(index % 2 ? 1e9f : NAN));
    CHECK(automatic_exposure(image) == doctest::Approx(10));
    CHECK(to_display(image, {.exposure = std::nullopt}).back() == 118);
    CHECK(automatic_exposure(flat_grey(0)) == 0);
}

TEST_CASE("every tone curve rises from black to white and keeps grey neutral") {
    for (const ToneMap curve : {ToneMap::clamp, ToneMap::reinhard, ToneMap::aces, ToneMap::agx, ToneMap::filmic}) {
        CHECK(is_black(tone_map({0, NAN, -1}, curve)));
        CHECK(tone_map(Rgb(infinity), curve).y > 0.99f);
        float previous = 0;
        for (int stops = -20; stops <= 20; ++stops) {
            const Rgb shown = tone_map(Rgb(std::exp2(float(stops))), curve);
            CHECK((shown.y >= previous && shown.y <= 1 && std::abs(shown.x - shown.z) < 0.002f));
            previous = shown.y;
        }
    }
}

TEST_CASE("tone curves have their published mid-tones") {
    CHECK(tone_map(Rgb(3), ToneMap::reinhard).y == doctest::Approx(0.75));
    // ACES shows 18% grey at a tenth of white, and AgX at half signal.
    CHECK(std::abs(tone_map(Rgb(0.18f), ToneMap::aces).y - 0.104f) < 0.003f);
    CHECK(std::abs(tone_map(Rgb(0.18f), ToneMap::agx).y - std::pow(0.5f, 2.2f)) < 0.005f);
}

TEST_CASE("dithering keeps the mean of a level between two codes") {
    const std::vector<uint8_t> codes = to_display(flat_grey(srgb_to_linear(100.3f / 255)), {.dither = true});
    CHECK(std::abs(std::accumulate(codes.begin(), codes.end(), 0.0) / double(codes.size()) - 100.3) < 0.02);
    CHECK(*std::min_element(codes.begin(), codes.end()) == 100);
    CHECK(*std::max_element(codes.begin(), codes.end()) == 101);
}

}  // namespace
}  // namespace kaustik
