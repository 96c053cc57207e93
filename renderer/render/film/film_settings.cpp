#include "renderer/render/film/film_settings.h"

#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "materials/base/parameters/parameters.h"

namespace kaustik {
namespace {

const std::vector<std::string> layer_names{"alpha",    "albedo",    "normal",   "depth",
                                           "position", "object_id", "variance", "sample_count"};

Window read_crop(const Parameters& film, const Window& frame) {
    const std::vector<Value>& numbers = film["crop"].children();
    const Window crop{int(numbers[0].number()), int(numbers[1].number()), int(numbers[2].number()),
                      int(numbers[3].number())};
    if (crop.pixel_count() == 0 || !frame.contains(crop.left + crop.width - 1, crop.top + crop.height - 1))
        film.fail("crop", fmt::format("'crop' is [left, top, width, height], and must lie within the {}x{} frame",
                                      frame.width, frame.height));
    return crop;
}

}  // namespace

const Declaration& film_declaration() {
    static const Declaration declaration{
        "film",
        "The picture's size, and how samples become pixels.",
        {optional("width", types::integer(1, limits::image_side), 800, "In pixels."),
         optional("height", types::integer(1, limits::image_side), 600, "In pixels."),
         optional("filter", types::one_of({"box", "tent", "gaussian", "mitchell", "lanczos"}), "box",
                  "The pixel filter."),
         optional("filter_radius", types::positive(64), {}, "In pixels; by default 0.5, 1, 2, 2 and 3."),
         optional("crop", types::list_of(types::integer(0, limits::image_side), 4, 4), {},
                  "Renders only [left, top, width, height], in pixels."),
         optional("clamp", types::positive(), {},
                  "Scales down samples with a brighter channel. This darkens the image."),
         optional("layers", types::list_of(types::one_of(layer_names)), Value::list(), "Extra layers for EXR files.")}};
    return declaration;
}

FilmSettings read_film(const Parameters& film) {
    FilmSettings settings;
    settings.width = int(film.integer("width"));
    settings.height = int(film.integer("height"));
    settings.window = {0, 0, settings.width, settings.height};
    if (settings.window.pixel_count() > limits::pixels)
        film.fail("width", fmt::format("'width' times 'height' is above the limit of {} pixels", limits::pixels));
    if (film.has("crop")) settings.window = read_crop(film, settings.window);
    settings.filter =
        Filter(film.choice<FilterKind>("filter"), film.has("filter_radius") ? film.number("filter_radius") : 0);
    if (film.has("clamp")) settings.clamp = film.number("clamp");
    for (size_t layer = 0; layer < layer_names.size(); ++layer)
        for (const Value& name : film["layers"].children())
            if (name.text() == layer_names[layer]) {
                settings.layers.push_back(Layer(layer));
                break;
            }
    return settings;
}

}  // namespace kaustik
