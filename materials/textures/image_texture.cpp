#include "materials/base/colour/colour_math.h"
#include "materials/textures/plain_image.h"
#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

const std::vector<std::string>& wrap_names() {
    static const std::vector<std::string> names{"repeat", "clamp", "mirror", "black"};
    return names;
}

TextureWrap read_wrap(const Value& value, int axis) {
    const std::string& name = (value.is(Value::Kind::list) ? value.children()[axis] : value).text();
    return TextureWrap(std::find(wrap_names().begin(), wrap_names().end(), name) - wrap_names().begin());
}

Texture make_image(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const auto channel = parameters.choice<ImageChannel>("channel");
    const auto filter = parameters.choice<TextureFilter>("filter");
    auto space = parameters.choice<ColourSpace>("color_space");
    if (space == ColourSpace::automatic && use == TextureUse::data) space = ColourSpace::linear;
    // Alpha is the same in any space, and usually belongs to a colour image that is loaded already.
    if (channel == ImageChannel::a) space = ColourSpace::automatic;

    const bool with_levels = filter >= TextureFilter::trilinear;
    const ImageFilter lookup{library.image(parameters.path("file"), space, with_levels, parameters.location("file")),
                             filter, read_wrap(parameters["wrap"], 0), read_wrap(parameters["wrap"], 1)};
    const Mapping mapping(parameters, with_levels);
    Rgb multiplier = parameters.colour("multiplier"), bias(parameters.number("bias"));
    if (parameters.flag("invert")) {
        bias += multiplier;
        multiplier = -multiplier;
    }

    const TexelReading reading{channel, multiplier, bias};
    // A negative bias is left out, since it could make the average black while some texels are not.
    const Rgb average = TexelReading{channel, multiplier, without_negatives(bias)}(lookup.image->average());
    const MipMap::Level& size = lookup.image->levels()[0];
    const Grain grain = mapping.grain(1 / float(std::max(size.width, size.height)));
    if (mapping.of_surface_uv() && !with_levels)
        return make_texture(average, grain, PlainImage{lookup, *mapping.of_surface_uv(), reading});
    return make_texture(average, grain, [=](const TexturePoint& point) {
        const std::optional<MappedPoint> mapped = mapping.at(point);
        return mapped ? reading(lookup.at(*mapped)) : Rgb(0);
    });
}

}  // namespace

TextureTable::Entry image_texture() {
    const Type wrap = types::one_of(wrap_names());
    return {
        {"image", "An image file.",
         Mapping::declare({required("file", types::text(), "In any format that OpenImageIO reads."),
                           optional("color_space", types::one_of({"auto", "srgb", "raw", "gamma_2.2"}), "auto",
                                    "auto is sRGB for a colour from a file of integers, and otherwise raw."),
                           optional("channel", types::one_of({"r", "g", "b", "a", "rgb", "luminance"}), "rgb",
                                    "What to take from the file."),
                           optional("wrap", types::either({wrap, types::list_of(wrap, 2, 2)}), "repeat",
                                    "What lies beyond the edges; a list gives u and v their own."),
                           optional("filter", types::one_of({"nearest", "bilinear", "trilinear", "anisotropic"}),
                                    "bilinear", "The last two average over the pixel's footprint."),
                           optional("invert", types::boolean(), false, "Takes 1 minus the values."),
                           optional("multiplier", types::colour(), 1, "Multiplies the values."),
                           optional("bias", types::number(), 0, "Is then added to them; results below 0 become 0.")})},
        make_image};
}

}  // namespace kaustik
