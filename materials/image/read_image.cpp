#include "materials/image/read_image.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <fmt/core.h>

#include <array>
#include <filesystem>

namespace kaustik {
namespace {

/// 8 GiB of floats, which holds a 32768 x 16384 sky with alpha.
constexpr double most_image_values = 0x1p31;

/// Why a file is not a usable image; the caller adds which file, and who named it.
class ImageFault : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// By its first bytes where they tell, since embedded images have no extension and others may have the wrong one.
std::string image_format(const std::string& path, std::string_view bytes) {
    using namespace std::string_view_literals;
    constexpr std::array<std::pair<std::string_view, const char*>, 7> signatures{{{"\x89PNG"sv, "png"},
                                                                                  {"\xff\xd8\xff"sv, "jpg"},
                                                                                  {"v/1\x01"sv, "exr"},
                                                                                  {"#?R"sv, "hdr"},
                                                                                  {"II*\0"sv, "tif"},
                                                                                  {"MM\0*"sv, "tif"},
                                                                                  {"RIFF"sv, "webp"}}};
    for (const auto& [signature, format] : signatures)
        if (bytes.starts_with(signature)) return format;
    const std::string extension = std::filesystem::path(path).extension().string();
    return extension.empty() ? "" : OIIO::Strutil::lower(extension.substr(1));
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
        throw ImageFault(fmt::format("it is damaged, or not in {} format. {}", format, input->geterror()));
    if (spec.deep || spec.depth > 1) throw ImageFault("deep and volume images are not supported");
    if (spec.width < 1 || spec.height < 1 || spec.nchannels < 1) throw ImageFault("it has no pixels");
    if (double(spec.width) * spec.height * std::max(spec.nchannels, 3) > most_image_values)
        throw ImageFault(
            fmt::format("{}x{} pixels of {} channels is too large", spec.width, spec.height, spec.nchannels));
    return input;
}

/// Which of the file's channels goes in each place: R, G and B, then alpha and the others in their own order.
std::vector<int> channel_order(const OIIO::ImageSpec& spec) {
    std::vector<int> order{spec.channelindex("R"), spec.channelindex("G"), spec.channelindex("B")};
    if (*std::min_element(order.begin(), order.end()) < 0) {
        const int luma = spec.channelindex("Y");
        if (spec.nchannels >= 3 && luma != 0)
            order = {0, 1, 2};
        else
            order.assign(3, std::max(luma, 0));
    }
    for (int channel = 0; channel < spec.nchannels; ++channel)
        if (std::find(order.begin(), order.end(), channel) == order.end()) order.push_back(channel);
    return order;
}

Image read_pixels(OIIO::ImageInput& input) {
    const OIIO::ImageSpec& spec = input.spec();
    // Not zeroed, so that a header that lies about its size costs no memory.
    const auto stored = std::make_unique_for_overwrite<float[]>(spec.image_pixels() * spec.nchannels);
    const bool complete = input.read_image(0, 0, 0, spec.nchannels, OIIO::TypeFloat, stored.get());
    const std::string complaint = input.geterror();
    // Some readers complain of missing data and yet report success. libjpeg also complains of harmless things.
    const bool harmless = input.format_name() == std::string("jpeg") ? complaint.find("Premature") == std::string::npos
                                                                     : complaint.empty();
    if (!complete || !harmless) throw ImageFault("it is damaged or cut short. " + complaint);

    const std::vector<int> order = channel_order(spec);
    std::vector<std::string> names{"R", "G", "B"};
    const int alpha = spec.channelindex("A") >= 0 ? spec.channelindex("A") : spec.alpha_channel;
    for (size_t place = 3; place < order.size(); ++place)
        names.emplace_back(order[place] == alpha ? "A" : spec.channel_name(order[place]));
    Image image(spec.width, spec.height, std::move(names));
    float* target = image.values.data();
    for (size_t index = 0; index < image.pixel_count(); ++index)
        for (const int channel : order) *target++ = stored[index * spec.nchannels + channel];
    return image;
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

void decode_srgb(Image& image, bool has_8_bits) {
    std::array<float, 256> table{};
    for (size_t code = 0; code < table.size(); ++code) table[code] = srgb_to_linear(float(code) / 255);
    for (size_t index = 0; index < image.pixel_count(); ++index)
        for (int channel = 0; channel < 3; ++channel) {
            float& value = image.pixel(index)[channel];
            value = has_8_bits ? table[std::lrint(value * 255)] : srgb_to_linear(value);
        }
}

Image decode_image(const std::string& path, std::string bytes, ColourSpace space, const Location& named_at) {
    try {
        if (bytes.empty()) throw ImageFault("it is empty");
        const std::string format = image_format(path, bytes);
        OIIO::Filesystem::IOMemReader memory(bytes.data(), bytes.size());
        const auto input = open_image(path, format, memory);
        const OIIO::ImageSpec& spec = input->spec();
        Image image = read_pixels(*input);
        if (format == "exr") read_exr_header(spec, image);
        if (space == ColourSpace::srgb || (space == ColourSpace::automatic && !spec.format.is_floating_point()))
            decode_srgb(image, spec.format == OIIO::TypeUInt8);
        return image;
    } catch (const ImageFault& fault) {
        const std::string reason = OIIO::Strutil::strip(fault.what());
        if (!named_at.source) throw InputError(fmt::format("{}: cannot read the image: {}", path, reason));
        named_at.fail(fmt::format("cannot read the image '{}': {}", path, reason));
    }
}

}  // namespace

Image read_image(const std::string& path, ColourSpace space) {
    return decode_image(path, read_file(path), space, {});
}

Image read_image(const std::string& path, ColourSpace space, LoadContext& context, const Location& named_at) {
    return decode_image(path, context.read(path, named_at), space, named_at);
}

}  // namespace kaustik
