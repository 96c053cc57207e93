#include <vector>

#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

Texture make_vertex_colour(const Parameters& /*parameters*/, TextureLibrary& /*library*/, TextureUse /*use*/) {
    return make_texture(Rgb(0.5f), [](const TexturePoint& point) { return point.vertex_colour; });
}

Texture make_product(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    std::vector<Texture> factors;
    for (const Value& factor : parameters["factors"].children()) factors.push_back(library.make(factor, use));
    Rgb average(1);
    for (const Texture& factor : factors) average *= factor.average();
    return make_texture(average, [factors](const TexturePoint& point) {
        Rgb product(1);
        for (const Texture& factor : factors) product *= factor.colour(point);
        return product;
    });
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
             {required("factors", types::list_of(types::colour_texture(), 1), "What to multiply.")}},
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
