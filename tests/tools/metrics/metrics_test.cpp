#include <doctest/doctest.h>

#include "tools/metrics/errors.h"
#include "tools/metrics/false_colour.h"
#include "tools/metrics/flip.h"

namespace kaustik {
namespace {

Image one_colour(const Rgb& colour) {
    Image image(16, 12);
    for (size_t index = 0; index < image.pixel_count(); ++index) image.set_rgb(index, colour);
    return image;
}

/// Coloured tiles that grow `gain` times brighter downwards, with `black_columns` on the left.
Image tiles(bool noisy, float gain, int black_columns) {
    Image image(48, 40);
    for (int y = 0; y < 40; ++y)
        for (int x = black_columns; x < 48; ++x)
            for (int c = 0; c < 3; ++c) {
                const float noise = noisy ? 0.02f * float((x * 7 + y * 13 + c * 5) % 11 - 5) : 0;
                const float value = std::clamp((float((x / 6 + y / 5 + c) % 4) + 0.25f) / 4 + noise, 0.f, 1.f);
                image.pixel(y * 48 + x)[c] = value * std::pow(gain, float(y) / 39);
            }
    return image;
}

TEST_CASE("errors of linear values") {
    const PixelErrors errors = pixel_errors(one_colour({0.8f, 0.5f, 0.1f}), one_colour(Rgb(0.5f)));
    CHECK(errors.mae == doctest::Approx(0.7 / 3));
    CHECK(errors.rmse == doctest::Approx(std::sqrt(0.25 / 3)));
    CHECK(errors.relmse == doctest::Approx(0.25 / 3 / 0.26));
    CHECK(errors.max_error == doctest::Approx(0.4));
    CHECK(relative_squared_errors(one_colour({0.8f, 0.5f, 0.1f}), one_colour(Rgb(0.5f))).mean() ==
          doctest::Approx(errors.relmse));
}

TEST_CASE("errors on a display") {
    const DisplayErrors greys =
        display_errors(one_colour(Rgb(srgb_to_linear(0.6f))), one_colour(Rgb(srgb_to_linear(0.5f))));
    CHECK(greys.psnr == doctest::Approx(20));
    CHECK(greys.ssim == doctest::Approx(0.6001 / 0.6101).epsilon(2e-4));
    CHECK(display_errors(one_colour(Rgb(9)), one_colour(Rgb(0))).delta_e == doctest::Approx(100));
    // sRGB's red is L* 53.24, a* 80.09, b* 67.20.
    CHECK(std::abs(display_errors(one_colour({1, 0, 0}), one_colour(Rgb(0))).delta_e - 117.32) < 0.02);
}

TEST_CASE("SSIM sees lost structure") {
    // Fine stripes of 0.5 +- 0.1 have variance 0.01, and nothing in common with their mean.
    Image stripes(400, 2), flat(400, 2);
    for (size_t index = 0; index < stripes.pixel_count(); ++index) {
        stripes.set_rgb(index, Rgb(srgb_to_linear(index % 2 ? 0.6f : 0.4f)));
        flat.set_rgb(index, Rgb(srgb_to_linear(0.5f)));
    }
    CHECK(std::abs(display_errors(flat, stripes).ssim - 0.0009 / 0.0109) < 0.001);
    CHECK(display_errors(stripes, stripes).ssim == doctest::Approx(1));
}

TEST_CASE("FLIP agrees with the flip-evaluator package") {
    // Measured with its version 1.7.
    CHECK(std::abs(flip_ldr(tiles(true, 1, 0), tiles(false, 1, 0)).mean() - 0.053049) < 1e-4);
    CHECK(std::abs(flip_hdr(tiles(true, 1, 0), tiles(false, 1, 0)).mean() - 0.095696) < 1e-4);
    CHECK(std::abs(flip_hdr(tiles(true, 500, 0), tiles(false, 500, 0)).mean() - 0.165608) < 1e-4);
    CHECK(std::abs(flip_hdr(tiles(true, 500, 30), tiles(false, 500, 30)).mean() - 0.141060) < 1e-4);
}

TEST_CASE("FLIP copes with a black reference") {
    CHECK(flip_hdr(one_colour(Rgb(0)), one_colour(Rgb(0))).mean() == 0);
    CHECK(flip_hdr(one_colour(Rgb(1)), one_colour(Rgb(0))).mean() > 0.9);
}

TEST_CASE("the heat map grows lighter with the error") {
    Plane values(40, 1);
    for (size_t index = 0; index < 40; ++index) values[index] = float(index) / 39;
    const Image map = heat_map(values);
    for (size_t index = 1; index < 40; ++index) CHECK(luminance(map.rgb(index)) > luminance(map.rgb(index - 1)));
}

}  // namespace
}  // namespace kaustik
