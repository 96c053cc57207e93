#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "materials/base/image/codecs.h"
#include "materials/base/image/picture_layer.h"

namespace kaustik {
namespace {

/// 8 GiB of floats, which holds a 32768 x 16384 sky with alpha.
constexpr double most_image_values = 0x1p31;

/// Goes to the part of an EXR file that holds the picture, and returns its name if there are several.
std::string seek_picture(OIIO::ImageInput& input) {
    int best = 0, parts = 0;
    PictureLayer::Certainty surest = PictureLayer::Certainty::no_colour;
    for (; input.seek_subimage(parts, 0); ++parts) {
        const OIIO::ImageSpec& spec = input.spec();
        const auto certainty = find_picture_layer(spec.channelnames, spec.get_string_attribute("name")).certainty;
        if (certainty <= surest) continue;
        surest = certainty;
        best = parts;
    }
    input.geterror();
    if (!input.seek_subimage(best, 0)) throw ImageFault("it is damaged. " + input.geterror());
    return parts > 1 ? std::string(input.spec().get_string_attribute("name", "unnamed")) : "";
}

std::unique_ptr<OIIO::ImageInput> open_image(const std::string& path, const std::string& format,
                                             OIIO::Filesystem::IOProxy& memory) {
    auto input = format.empty() ? nullptr : OIIO::ImageInput::create(format);
    if (!input) {
        OIIO::geterror();
        throw ImageFault("it is not in a known image format");
    }
    if (input->supports("ioproxy")) input->set_ioproxy(&memory);
    OIIO::ImageSpec options, spec;
    options.attribute("oiio:UnassociatedAlpha", 1);
    if (!input->open(path, spec, options))
        throw ImageFault("it is damaged, or not in " + format + " format. " + input->geterror());
    return input;
}

void require_flat_image(const OIIO::ImageSpec& spec) {
    if (spec.deep || spec.depth > 1) throw ImageFault("deep and volume images are not supported");
    if (spec.width < 1 || spec.height < 1 || spec.nchannels < 1) throw ImageFault("it has no pixels");
    if (double(spec.width) * spec.height * std::max(spec.nchannels, 3) > most_image_values)
        throw ImageFault(std::to_string(spec.width) + "x" + std::to_string(spec.height) + " pixels of " +
                         std::to_string(spec.nchannels) + " channels is too large");
}

template <class Number>
std::unique_ptr<Number[]> read_values(OIIO::ImageInput& input, OIIO::TypeDesc type) {
    const OIIO::ImageSpec& spec = input.spec();
    // Not zeroed, so that a header that lies about its size costs no memory.
    auto values = std::make_unique_for_overwrite<Number[]>(spec.image_pixels() * spec.nchannels);
    const bool complete = input.read_image(input.current_subimage(), 0, 0, spec.nchannels, type, values.get());
    const std::string complaint = input.geterror();
    // Some readers complain of missing data and yet report success. libjpeg also complains of harmless things.
    const bool harmless = input.format_name() == std::string("jpeg") ? complaint.find("Premature") == std::string::npos
                                                                     : complaint.empty();
    if (!complete || !harmless) throw ImageFault("it is damaged or cut short. " + complaint);
    return values;
}

void read_exr_header(const OIIO::ImageSpec& spec, Image& image) {
    for (const OIIO::ParamValue& attribute : spec.extra_attribs) {
        const std::string& name = attribute.name().string();
        const bool about_the_file =
            name.starts_with("oiio:") || name.starts_with("openexr:") || name == "compression" || name == "DateTime";
        if (attribute.type() == OIIO::TypeString && !about_the_file) image.metadata[name] = attribute.get_string();
    }
    if (spec.roi() == spec.roi_full()) return;
    image.left = spec.x - spec.full_x;
    image.top = spec.y - spec.full_y;
    image.frame_width = spec.full_width;
    image.frame_height = spec.full_height;
}

StoredImage decode(const std::string& path, const std::string& format, std::string_view bytes) {
    OIIO::Filesystem::IOMemReader memory(const_cast<char*>(bytes.data()), bytes.size());
    const auto input = open_image(path, format, memory);
    const std::string part = format == "exr" ? seek_picture(*input) : "";
    const OIIO::ImageSpec& spec = input->spec();
    require_flat_image(spec);
    StoredImage stored{{}, spec.alpha_channel, !spec.format.is_floating_point()};
    stored.header.chosen_layer = part;
    stored.header.straight_alpha = format == "png" || spec.get_int_attribute("oiio:UnassociatedAlpha") != 0;
    if (spec.format == OIIO::TypeUInt8)
        stored.codes = read_values<uint8_t>(*input, OIIO::TypeUInt8);
    else
        stored.values = read_values<float>(*input, OIIO::TypeFloat);
    stored.header.width = spec.width;
    stored.header.height = spec.height;
    for (int channel = 0; channel < spec.nchannels; ++channel)
        stored.header.channels.emplace_back(spec.channel_name(channel));
    if (format == "exr") read_exr_header(spec, stored.header);
    return stored;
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

std::string encode(const std::string& format, const char* compression, const PixelsToStore& pixels) {
    OIIO::ImageSpec spec(pixels.width, pixels.height, pixels.channels,
                         pixels.is_display ? OIIO::TypeUInt8 : OIIO::TypeFloat);
    if (pixels.layers) describe_layers(*pixels.layers, spec);
    spec.attribute("compression", compression);
    spec.attribute("jpeg:subsampling", "4:4:4");
    if (pixels.is_display)
        spec.attribute("oiio:ColorSpace", "sRGB");
    else  // left out, it would be the time of writing
        spec.attribute("DateTime", "1970:01:01 00:00:00");

    OIIO::Filesystem::IOVecOutput memory;
    const auto output = OIIO::ImageOutput::create(format);
    if (!output || !output->set_ioproxy(&memory) || !output->open("image." + format, spec) ||
        !output->write_image(spec.format, pixels.values) || !output->close())
        throw ImageFault(output ? output->geterror() : OIIO::geterror());
    return {memory.buffer().begin(), memory.buffer().end()};
}

}  // namespace

extern "C" const ImageCodecs kaustik_images{decode, encode};

}  // namespace kaustik
