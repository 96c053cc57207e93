#include "tests/support/files.h"

#include <doctest/doctest.h>

#include "accel/machine/parallel.h"
#include "accel/math/random.h"
#include "materials/base/image/plain_jpeg.h"
#include "materials/base/image/read_image.h"
#include "materials/base/image/write_image.h"

namespace kaustik {
namespace {

Image speckled(std::vector<std::string> channels = {"R", "G", "B"}) {
    Image image(37, 40, std::move(channels));
    Random random(1);
    for (float& value : image.values) value = random.uniform(0.2f, 0.9f);
    return image;
}

Image read_from_memory(const std::string& name, std::string bytes, ColourSpace space = ColourSpace::automatic) {
    LoadContext context;
    context.embed(name, std::move(bytes));
    return read_image(name, space, context, {});
}

TEST_CASE("an EXR keeps values, layers, metadata and the crop window") {
    Image image = speckled({"R", "G", "B", "normal.X", "A", "albedo.R", "Z"});
    image.values[0] = 1e30f;
    image.values[1] = -3;
    image.metadata = {{"kaustik:note", "<b>é"}};
    image.left = 3, image.top = 4, image.frame_width = 50, image.frame_height = 60;
    const test::ScratchFolder folder;
    write_image(folder / "a.EXR", image);
    const Image read = read_image(folder / "a.EXR");
    REQUIRE(read.channels.size() == image.channels.size());
    for (const std::string& name : image.channels) {
        REQUIRE(read.find_channel(name) >= 0);
        for (const size_t index : {0, 777})
            CHECK(read.pixel(index)[read.find_channel(name)] == image.pixel(index)[image.find_channel(name)]);
    }
    CHECK(read.metadata == image.metadata);
    CHECK(std::tie(read.left, read.top, read.frame_width, read.frame_height) == std::tuple(3, 4, 50, 60));
}

TEST_CASE("the quick reader of JPEG files gives OpenImageIO's values, and leaves damaged files to it") {
    const std::string bytes = encode_image("jpg", speckled({"R", "G", "B"}));
    const StoredImage expected = image_codecs().decode("a.jpg", "jpg", bytes);
    const StoredImage quick = decode_plain_jpeg(bytes).value_or(StoredImage());
    REQUIRE(quick.header.pixel_count() == expected.header.pixel_count());
    CHECK(std::equal(quick.codes.get(), quick.codes.get() + 3 * quick.header.pixel_count(), expected.codes.get()));
    CHECK(!decode_plain_jpeg(bytes.substr(0, bytes.size() / 2)));
}

TEST_CASE("each format gives the picture back, from memory and without an extension") {
    Image image = speckled({"R", "G", "B", "Z", "A"});
    const std::tuple<const char*, float, bool> formats[] = {
        {"exr", 0, true}, {"tif", 0, true}, {"hdr", 0.004f, false}, {"png", 0.005f, true}, {"jpg", 0.15f, false}};
    for (const auto& [extension, tolerance, has_alpha] : formats) {
        image.straight_alpha = extension == std::string("png");
        const std::string name = extension, bytes = encode_image(name, image);
        CAPTURE(name);
        const Image read = read_from_memory("model.glb#0", bytes);
        REQUIRE(read.pixel_count() == image.pixel_count());
        REQUIRE((read.find_channel("A") == 3) == has_alpha);
        float worst = 0;
        for (size_t index = 0; index < image.pixel_count(); ++index) {
            worst = std::max(worst, max_component(abs(Vec3(read.rgb(index) - image.rgb(index)))));
            if (has_alpha) worst = std::max(worst, std::abs(read.pixel(index)[3] - image.pixel(index)[4]));
        }
        CHECK(worst <= tolerance);
        CHECK(read.frame_width == 0);
        with_threads(5, [&] { CHECK(encode_image(name, image) == bytes); });
        if (name == "exr" || name == "tif") CHECK(bytes.find("1970:01:01") != std::string::npos);
    }
}

TEST_CASE("the colour space can be forced") {
    Image image(1, 1);
    image.set_rgb(0, Rgb(0.5f));
    CHECK(read_from_memory("a", encode_image("png", image), ColourSpace::linear).values[0] ==
          doctest::Approx(188.0 / 255));
    CHECK(read_from_memory("a", encode_image("exr", image), ColourSpace::srgb).values[0] == doctest::Approx(0.214041));
}

TEST_CASE("grey becomes RGB") {
    CHECK(read_from_memory("a.pgm", "P2 1 1 255 51\n", ColourSpace::linear).rgb(0).equalWithAbsError(Rgb(0.2f), 1e-6f));
}

TEST_CASE("broken images are refused by name") {
    const auto refusal = [](const std::string& name, std::string bytes) -> std::string {
        try {
            read_from_memory(name, std::move(bytes));
        } catch (const InputError& error) {
            return error.what();
        }
        return "accepted";
    };
    for (const std::string extension : {"exr", "tif", "hdr", "png", "jpg"}) {
        CAPTURE(extension);
        const std::string bytes = encode_image(extension, speckled()), name = "broken." + extension;
        CHECK(refusal(name, bytes.substr(0, bytes.size() * 2 / 3)).starts_with(name));
        CHECK(refusal(name, "<html>Not found</html>").starts_with(name));
        CHECK(refusal(name, "").starts_with(name));
    }
    CHECK(refusal("notes.txt", "text").ends_with("known image format"));
    CHECK(refusal("huge.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 60000 +X 60000\n").ends_with("too large"));
    CHECK_THROWS_AS(read_image("no such image.png"), InputError);
}

TEST_CASE("an output path needs a known extension and a folder") {
    const test::ScratchFolder folder;
    CHECK_NOTHROW(require_image_path(folder / "a.JPEG"));
    CHECK_THROWS_AS(require_image_path(folder / "a.gif"), InputError);
    CHECK_THROWS_AS(require_image_path("png"), InputError);
    CHECK_THROWS_AS(require_image_path(folder / "missing/a.png"), InputError);
    CHECK(holds_layers("a.exr"));
    CHECK_FALSE(holds_layers("a.tif"));
}

}  // namespace
}  // namespace kaustik
