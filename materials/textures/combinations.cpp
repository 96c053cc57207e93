#include "materials/base/colour/colour_math.h"
#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

Texture make_vertex_colour(const Parameters& /*parameters*/, TextureLibrary& /*library*/, TextureUse /*use*/) {
    return make_texture(Rgb(0.5f), Grain(), [](const TexturePoint& point) { return point.vertex_colour; });
}

Texture make_product(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    Texture product(Rgb(1));
    for (const Value& factor : parameters["factors"].children())
        product = multiplied(product, library.make(factor, use));
    return product;
}

Texture make_threshold(const Parameters& parameters, TextureLibrary& library, TextureUse /*use*/) {
    const Texture input = library.make(parameters["input"], TextureUse::data);
    const float level = parameters.number("level");
    return make_texture(Rgb(0.5f), input.grain(),
                        [=](const TexturePoint& point) { return Rgb(input.scalar(point) >= level ? 1.f : 0.f); });
}

Texture make_blend(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const std::vector<Value>& colours = parameters["colors"].children();
    return blended(library.make(colours[0], use), library.make(colours[1], use),
                   at_most_one(library.make(parameters["amount"], TextureUse::data)));
}

Texture make_power(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const Texture input = library.make(parameters["input"], use);
    const auto raised = [exponent = parameters.number("exponent")](const Rgb& colour) {
        return each_channel(colour, [=](float x) { return std::min(std::pow(x, exponent), float(types::largest)); });
    };
    if (!input.varies()) return Texture(raised(input.average()));
    return make_texture(raised(input.average()), input.grain(),
                        [=](const TexturePoint& point) { return raised(input.colour(point)); });
}

}  // namespace

TextureTable::Entry vertex_colour_texture() {
    return {{"vertex_color", "The mesh's vertex colours; white where there are none.", {}}, make_vertex_colour};
}

TextureTable::Entry product_texture() {
    return {{"product",
             "Colours and textures multiplied together.",
             {required("factors", types::list_of(types::colour_texture(), 1, 64), "What to multiply.")}},
            make_product};
}

TextureTable::Entry threshold_texture() {
    return {{"threshold",
             "1 where a texture reaches a level and 0 elsewhere, as for an alpha mask.",
             {required("input", types::scalar_texture(0, types::largest), "The texture to compare."),
              optional("level", types::number(), 0.5, "The least value that gives 1.")}},
            make_threshold};
}

TextureTable::Entry blend_texture() {
    return {{"blend",
             "Two colours or textures, mixed by a third.",
             {required("colors", types::list_of(types::colour_texture(), 2, 2), "The two."),
              optional("amount", types::scalar_texture(0, 1), 0.5, "The share of the second.")}},
            make_blend};
}

TextureTable::Entry power_texture() {
    return {{"power",
             "A texture with each channel raised to a power.",
             {required("input", types::colour_texture(), "The texture."),
              required("exponent", types::positive(10), "The power.")}},
            make_power};
}

}  // namespace kaustik
