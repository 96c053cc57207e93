#include "renderer/io/write_image.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <fmt/core.h>

#include "renderer/io/atomic_file.h"

namespace kaustik {
namespace {

struct ImageFormat {
    enum class Content { layers, floats, shared_exponent, display };

    const char* extension;
    Content content;
    bool has_alpha;
    const char* compression;
};

constexpr ImageFormat image_formats[] = {{"exr", ImageFormat::Content::layers, true, "zip"},
                                         {"tif", ImageFormat::Content::floats, true, "zip"},
                                         {"tiff", ImageFormat::Content::floats, true, "zip"},
                                         {"hdr", ImageFormat::Content::shared_exponent, false, "rle"},
                                         {"png", ImageFormat::Content::display, true, "zip"},
                                         {"jpg", ImageFormat::Content::display, false, "jpeg:95"},
                                         {"jpeg", ImageFormat::Content::display, false, "jpeg:95"}};

const ImageFormat& format_of(const std::string& path) {
    const std::string extension = OIIO::Strutil::lower(path.substr(path.rfind('.') + 1));
    for (const ImageFormat& format : image_formats)
        if (extension == format.extension) return format;
    throw InputError(path + ": unknown image format; the name must end in .exr, .hdr, .tif, .png or .jpg");
}

void describe_layers(const Image& image, OIIO::ImageSpec& spec) {
    spec.channelnames = image.channels;
    spec.alpha_channel = image.find_channel("A");
    spec.z_channel = image.find_channel("Z");
    for (const auto& [name, text] : image.metadata) spec.attribute(name, text);
    if (image.frame_width == 0) return;
    spec.x = image.left;
    spec.y = image.top;
    spec.full_width = image.frame_width;
    spec.full_height = image.frame_height;
}

std::vector<float> colour_values(const Image& image, bool with_alpha) {
    std::vector<float> values;
    values.reserve(image.pixel_count() * (with_alpha ? 4 : 3));
    const int alpha = image.find_channel("A");
    for (size_t index = 0; index < image.pixel_count(); ++index) {
        values.insert(values.end(), image.pixel(index), image.pixel(index) + 3);
        if (with_alpha) values.push_back(image.pixel(index)[alpha]);
    }
    return values;
}

std::string encode_pixels(const std::string& path, OIIO::ImageSpec spec, const void* pixels) {
    const ImageFormat& format = format_of(path);
    spec.attribute("compression", format.compression);
    spec.attribute("jpeg:subsampling", "4:4:4");
    spec.attribute("oiio:UnassociatedAlpha", 1);
    // Left out, it would be the time of writing.
    if (!is_display_format(path)) spec.attribute("DateTime", "1970:01:01 00:00:00");

    OIIO::Filesystem::IOVecOutput memory;
    const auto output = OIIO::ImageOutput::create(format.extension);
    if (!output || !output->set_ioproxy(&memory) || !output->open(path, spec) ||
        !output->write_image(spec.format, pixels) || !output->close())
        throw SystemError(fmt::format("{}: cannot encode: {}", path, output ? output->geterror() : OIIO::geterror()));
    return {memory.buffer().begin(), memory.buffer().end()};
}

}  // namespace

void require_image_path(const std::string& path) {
    format_of(path.find('.') == std::string::npos ? "./" + path : path);
    require_writable(path);
}

bool holds_layers(const std::string& path) {
    return format_of(path).content == ImageFormat::Content::layers;
}

bool is_display_format(const std::string& path) {
    return format_of(path).content == ImageFormat::Content::display;
}

std::string encode_image(const std::string& path_or_extension, const Image& image, const DisplaySettings& display) {
    const ImageFormat& format = format_of(path_or_extension);
    if (format.content == ImageFormat::Content::layers) {
        OIIO::ImageSpec spec(image.width, image.height, int(image.channels.size()), OIIO::TypeFloat);
        describe_layers(image, spec);
        return encode_pixels(path_or_extension, spec, image.values.data());
    }
    const bool with_alpha = format.has_alpha && image.find_channel("A") >= 0;
    OIIO::ImageSpec spec(image.width, image.height, with_alpha ? 4 : 3, OIIO::TypeFloat);
    if (format.content == ImageFormat::Content::display) {
        spec.set_format(OIIO::TypeUInt8);
        spec.attribute("oiio:ColorSpace", "sRGB");
        return encode_pixels(path_or_extension, spec, to_display(image, display, with_alpha).data());
    }
    std::vector<float> values = colour_values(image, with_alpha);
    if (format.content == ImageFormat::Content::shared_exponent)  // it has no sign, NaN or infinity
        for (float& value : values) value = value > 0 ? std::min(value, 1e38f) : 0;
    return encode_pixels(path_or_extension, spec, values.data());
}

void write_image(const std::string& path, const Image& image, const DisplaySettings& display) {
    replace_file(path, encode_image(path, image, display));
}

}  // namespace kaustik
