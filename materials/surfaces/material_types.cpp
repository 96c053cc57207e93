#include "materials/surfaces/material_types.h"

namespace kaustik {

Texture MaterialReader::colour(const Parameters& parameters, std::string_view key) {
    const bool constant = !parameters[key].is(Value::Kind::object);
    return constant ? Texture(parameters.colour(key)) : noted(library.colour_texture(parameters[key]));
}

Texture MaterialReader::data(const Parameters& parameters, std::string_view key) {
    return noted(library.data_texture(parameters[key]));
}

Texture MaterialReader::fraction(const Parameters& parameters, std::string_view key) {
    Texture free = data(parameters, key);
    if (!free.varies()) return free;
    return make_texture(Rgb(std::min(mean(free.average()), 1.f)),
                        [free](const TexturePoint& point) { return Rgb(std::clamp(free.scalar(point), 0.f, 1.f)); });
}

Texture MaterialReader::noted(Texture texture) {
    found_pattern_ |= texture.varies();
    return texture;
}

}  // namespace kaustik
