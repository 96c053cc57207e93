#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

Texture make_vertex_colour(const Parameters& /*parameters*/, TextureLibrary& /*library*/, TextureUse /*use*/) {
    return make_texture(Rgb(0.5f), [](const TexturePoint& point) { return point.vertex_colour; });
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
    return make_texture(Rgb(0.5f),
                        [=](const TexturePoint& point) { return Rgb(input.scalar(point) >= level ? 1.f : 0.f); });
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

}  // namespace kaustik
