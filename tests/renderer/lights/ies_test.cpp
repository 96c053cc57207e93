#include "materials/base/files/text.h"
#include "renderer/scene/lights/lamps/photometry.h"
#include "tests/renderer/lights/lit_scenes.h"

namespace kaustik::test {
namespace {

Photometry parsed_ies(const std::string& text) {
    Warnings warnings;
    return read_ies(text_source(text, "lamp.ies"), warnings);
}

/// Of type C, on the horizon.
float around_horizon(const std::string& counts, const std::string& tables, float degrees) {
    return parsed_ies(ies_file(counts, tables)).intensity({std::sin(radians(degrees)), std::cos(radians(degrees)), 0});
}

}  // namespace

TEST_CASE("type C photometry follows each symmetry") {
    CHECK(around_horizon("2 1 1", "0 180  0  10 30", 123) == within(20, 1e-5));
    for (const float degrees : {30.f, 150.f, 210.f, 330.f})
        CHECK(around_horizon("2 2 1", "0 180  0 90  0 0 90 90", degrees) == within(30, 1e-5));
    for (const float degrees : {120.f, 240.f})
        CHECK(around_horizon("2 2 1", "0 180  0 180  0 0 180 180", degrees) == within(120, 1e-5));
    for (const float degrees : {200.f, 340.f})
        CHECK(around_horizon("2 2 1", "0 180  90 270  90 90 270 270", degrees) == within(200, 1e-5));
    CHECK(around_horizon("2 2 1", "0 180  0 360  0 0 360 360", 300) == within(300, 1e-5));
    // A last plane short of 360 leads back to the first.
    CHECK(around_horizon("2 2 1", "0 180  0 270  0 0 90 90", 330) == within(30, 1e-5));

    const Photometry uplight = parsed_ies(ies_file("2 1 1", "90 180  0  5 5"));
    CHECK(uplight.intensity({0, 0.6f, 0.8f}) == 0);
    CHECK(uplight.intensity({0, 0.6f, -0.8f}) == within(5, 1e-5));
}

TEST_CASE("types A and B have their poles to the front and to the side") {
    // The value is 200 + vertical + horizontal / 10.
    const std::string tables = "-90 90  -90 90  101 281 119 299";
    const float c = std::cos(radians(30)), s = std::sin(radians(30)), half = std::sqrt(0.5f);
    CHECK(parsed_ies(ies_file("2 2 2", tables)).intensity({-s, c * half, c * half}) == within(248, 1e-5));
    CHECK(parsed_ies(ies_file("2 2 3", tables)).intensity({-s * half, half, c * half}) == within(248, 1e-5));
    CHECK(parsed_ies(ies_file("2 2 2", tables)).intensity({0, 0, -1}) == 0);
    CHECK(parsed_ies(ies_file("2 2 2", "-90 90  0 90  0 0 90 90")).intensity({s, 0, c}) == within(30, 1e-5));
}

TEST_CASE("a luminaire hangs down, has its file's candela, and counts its planes anticlockwise from above") {
    const LitScene lit(R"({"type": "goniometric", "position": [0, 0, 0], "file": "a.ies", "intensity": [1, 2, 3]})", "",
                       {{"a.ies", ies_file("3 4 1", "0 90 180  0 90 180 270  683 1 0 683 2 0 683 3 0 683 4 0")}});
    CHECK(relative_error(lit.intensity({0, -1, 0}), {1, 2, 3}) < 1e-5f);
    CHECK(lit.intensity({1, 0, 0}).x * 683 == within(1, 1e-3));
    CHECK(lit.intensity({0, 0, -1}).x * 683 == within(2, 1e-3));
}

TEST_CASE("IES files are read in their old and loose forms") {
    const std::string numbers = "1,1000,2.0,2,1,1,1,0,0,0\r\n0.5 3 +60\r\n0\r\n180 0 1e1\t10\r\nEND\r\n\x1a";
    CHECK(parsed_ies("A lamp of 1986, 90\xb0\r\nTILT = NONE\r\n" + numbers).intensity({0, 0, 1}) == 30);
    CHECK(parsed_ies("\xef\xbb\xbfIES:LM-63-2019\rTILT=NONE\r" + numbers).intensity({0, 0, 1}) == 10);
    for (const std::string tilt : {"TILT=INCLUDE\n1\n2\n0 90\n1 0.9\n", "TILT=lamp.tlt\n"}) {
        Warnings warnings;
        CHECK(read_ies(text_source(tilt + numbers, "lamp.ies"), warnings).intensity({0, 0, 1}) == 30);
        CHECK(warnings.take().at(0).starts_with("lamp.ies:1:"));
    }
}

TEST_CASE("broken IES files are refused with their line") {
    const auto refused = [](const std::string& text, const char* message) {
        CHECK_THROWS_WITH_AS(parsed_ies(text), doctest::Contains(message), InputError);
    };
    refused("", "it has no 'TILT=' line");
    refused("<html>\n</html>", "lamp.ies:1: this is not an IES");
    refused(ies_file("2 1 4", ""), "lamp.ies:4: the photometric type is 4");
    refused(ies_file("2.5 1 1", ""), "lamp.ies:4: the number of vertical angles must be a whole");
    refused(ies_file("100000 100000 1", "0"), "lamp.ies:6: the file ends where a vertical angle");
    refused(ies_file("2 1 1", "90\n0"), "lamp.ies:7: a vertical angle is below");
    refused(ies_file("2 2 1", "0 90\n0 50"), "lamp.ies:7: the horizontal angles span 50");
    refused(ies_file("2 1 1", "0 90\n0\n1 x"), "lamp.ies:8: expected a number for a candela");
    refused(ies_file("2 1 1", "0 90\n0\n1 nan"), "lamp.ies:8: a candela value is nan");
    refused(ies_file("2 1 1", "0 90\n0\n1"), "lamp.ies:8: the file ends");
}

}  // namespace kaustik::test
