#include <doctest/doctest.h>

#include "materials/base/image/read_image.h"
#include "materials/base/image/write_image.h"
#include "tests/support/files.h"
#include "tests/tools/run_command.h"
#include "tools/cli/report/text.h"
#include "tools/cli/shared/display_options.h"

namespace kaustik {
namespace {

using test::contains;
using test::run_command;

std::string write_grey(const std::string& path, float value, int width = 8, std::optional<float> odd_one = {}) {
    Image image(width, 8);
    std::fill(image.values.begin(), image.values.end(), value);
    if (odd_one) image.pixel(2 * width + 5)[1] = *odd_one;
    write_image(path, image);
    return path;
}

TEST_CASE("diff prints figures and applies limits") {
    const test::ScratchFolder folder;
    const std::string reference = write_grey(folder / "r.exr", 0.5f), bright = write_grey(folder / "b.exr", 0.75f);
    const auto result = run_command({"diff", bright, reference, "--json", "-o", folder / "map.png"});
    CHECK(result.status == 0);
    CHECK(contains(result.out, "\"rmse\":0.25,"));
    CHECK(read_image(folder / "map.png").width == 8);
    CHECK(run_command({"diff", bright, reference, "--max-relmse", "0.25"}).status == 0);
    CHECK(run_command({"diff", bright, reference, "--max-relmse", "0.24"}).status == 1);
    CHECK(run_command({"diff", bright, reference, "--max-flip", "0.01"}).status == 1);
    const auto same = run_command({"diff", reference, reference, "--json", "--max-flip", "0"});
    CHECK(same.status == 0);
    CHECK(contains(same.out, "\"psnr\":null"));
}

TEST_CASE("diff fails on NaN and infinity in either image, and refuses different sizes") {
    const test::ScratchFolder folder;
    const std::string good = write_grey(folder / "good.exr", 1);
    for (const float value : {NAN, infinity}) {
        const std::string bad = write_grey(folder / "bad.exr", 1, 8, value);
        for (const auto& result : {run_command({"diff", bad, good}), run_command({"diff", good, bad, "--json"})}) {
            CHECK(result.status == 1);
            CHECK(contains(result.err, "bad.exr: the pixel at x 5, y 2"));
        }
    }
    const auto result = run_command({"diff", write_grey(folder / "wide.exr", 1, 9), good});
    CHECK(result.status == 2);
    CHECK(contains(result.err, "9x8"));
}

TEST_CASE("tonemap applies the display options, and refuses bad ones") {
    const test::ScratchFolder folder;
    const std::string in = write_grey(folder / "in.exr", 4), out = folder / "out.png";
    REQUIRE(run_command({"tonemap", in, "-o", out, "--exposure", "-2", "--tonemap", "reinhard"}).status == 0);
    CHECK(std::abs(read_image(out).values[0] - 0.5f) < 0.004f);
    REQUIRE(run_command({"tonemap", in, "-o", out, "--exposure", "auto"}).status == 0);
    CHECK(std::abs(read_image(out).values[0] - 0.18f) < 0.002f);
    const auto typo = run_command({"tonemap", in, "-o", out, "--tonemap", "acse"});
    CHECK(typo.status == 2);
    CHECK(contains(typo.err, "aces"));
    CHECK(run_command({"tonemap", in, "-o", out, "--exposure", "nan"}).status == 2);
    CHECK(run_command({"tonemap", in, "-o", folder / "out.hdr", "--exposure", "1"}).status == 2);
}

TEST_CASE("display options become overrides") {
    DisplayOptions display;
    CHECK(display.overrides().empty());
    const std::vector<Option> options = display.options();
    *std::get<std::string*>(options[0].target) = "+1.5";
    *std::get<std::string*>(options[1].target) = "agx";
    *std::get<bool*>(options[2].target) = true;
    CHECK(display.overrides() ==
          std::vector<std::string>{"display.exposure=1.5", "display.tonemap=agx", "display.dither=true"});
}

TEST_CASE("text stays text in reports") {
    CHECK(markup_text("<a b=\"&\">é\xe9\x01") == "&lt;a b=&quot;&amp;&quot;&gt;é\uFFFD\uFFFD");
    CHECK(csv_text("=1,\"2\"") == "\"'=1,\"\"2\"\"\"");
    CHECK(json_text(Value::object({{"a", "</script>"}, {"b", double(NAN)}})) == R"({"a":"\u003c/script>","b":null})");
}

TEST_CASE("diff judges the picture among the layers of an EXR file") {
    const test::ScratchFolder folder;
    Image passes(8, 8,
                 {"View.AO.R", "View.AO.G", "View.AO.B", "View.Combined.R", "View.Combined.G", "View.Combined.B"});
    for (size_t i = 0; i < passes.values.size(); ++i) passes.values[i] = i % 6 < 3 ? 1 : 0.5f;
    write_image(folder / "passes.exr", passes);
    const auto against = [&](float grey) {
        return run_command({"diff", folder / "passes.exr", write_grey(folder / "grey.exr", grey), "--max-relmse", "0"});
    };
    CHECK(against(1).status == 1);
    CHECK(against(0.5f).status == 0);
    CHECK(contains(against(0.5f).err, "'View.Combined'"));
}

}  // namespace
}  // namespace kaustik
