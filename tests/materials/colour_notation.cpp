#include "materials/base/parameters/colour_notation.h"

#include <doctest/doctest.h>

#include "tests/materials/making.h"

namespace kaustik::test {
namespace {

TEST_CASE("every notation gives the same orange") {
    const Rgb orange(1, 0.21404f, 0);  // sRGB (1, 0.5, 0)
    for (const char* text : {"hsv(30, 1, 1)", "HSL(30, 100%, 50%)", "cmy(0, 0.5, 1)", " cmyk( 0,50%,1,0 ) ",
                             "xyz(0.48899, 0.36575, 0.04485)"}) {
        INFO(text);
        CHECK(near(read_colour(text), orange));
    }
    CHECK(near(read_colour("#FF8000"), {1, 0.21586f, 0}));
    CHECK(read_colour("#f80") == read_colour("#ff8800"));
    CHECK(near(read_colour("#00f * 2.5"), {0, 0, 2.5f}));
    CHECK(near(read_colour("hsv(210, 0.5, 0.8)"), read_colour("#6699cc")));
    CHECK(near(read_colour("hsl(360, 0.5, 0.4)"), read_colour("#993333")));
    CHECK(near(read_colour("cmyk(0, 0, 0, 0.6)"), read_colour("#666")));
}

TEST_CASE("a temperature is a black body of luminance 1") {
    // CIE illuminant A is a black body at 2856 K, with XYZ (1.0985, 1, 0.3558).
    CHECK(near(read_colour("2856K"), read_colour("xyz(1.0985, 1, 0.3558)"), 0.005f));
    CHECK(luminance(read_colour("1000 K * 3")) == doctest::Approx(3));
}

TEST_CASE("a text that is no colour is refused with the reason") {
    for (const char* text : {"", "red", "#12", "#12345g", "hsv(30, 1)", "hsv(400, 1, 1)", "hsl(0, nan, 1)", "6500",
                             "10K", "#fff * -1", "#fff x", "cmy(0, 0, 2)"})
        CHECK_THROWS_WITH_AS(read_colour(text), doctest::Contains("is not a colour"), InputError);
    CHECK_THROWS_WITH_AS(made_material(typed("plastic", {{"albedo", "2000K"}})), doctest::Contains("at most 1"),
                         InputError);
}

}  // namespace
}  // namespace kaustik::test
