#include "materials/surfaces/material_types.h"

namespace kaustik {

Texture MaterialReader::colour(const Parameters& parameters, std::string_view key) {
    const bool constant = !parameters[key].is(Value::Kind::object);
    return constant ? Texture(parameters.colour(key)) : noted(library.colour_texture(parameters[key]));
}

Texture MaterialReader::data(const Parameters& parameters, std::string_view key) {
    return noted(library.data_texture(parameters[key]));
}

Texture MaterialReader::noted(Texture texture) {
    found_pattern_ |= texture.varies();
    return texture;
}

}  // namespace kaustik
