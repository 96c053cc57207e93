#include "materials/base/colour/colour_math.h"
#include "materials/textures/mapping.h"
#include "materials/textures/noise.h"
#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

Parameter two_colours_parameter() {
    return optional("colors", types::list_of(types::colour_texture(), 2, 2), Value::list({0, 1}),
                    "The two colours or textures that the pattern runs between.");
}

std::vector<Parameter> solid_pattern_parameters() {
    return {two_colours_parameter(),
            optional("scale", types::either({types::number(), types::vector()}), 1,
                     "Multiplies the position in the shape's space: features per unit."),
            optional("offset", types::vector(), Vec3(0), "Is then added to it.")};
}

std::vector<Parameter> noisy_pattern_parameters(const std::vector<Parameter>& others = {}) {
    std::vector<Parameter> parameters = solid_pattern_parameters();
    parameters.push_back(optional("octaves", types::integer(1, 16), 4, "Layers of ever finer noise."));
    parameters.push_back(optional("seed", types::integer(0, 1e9), 0, "Picks another pattern of the same kind."));
    parameters.insert(parameters.end(), others.begin(), others.end());
    return parameters;
}

FractalNoise read_noise(const Parameters& parameters) {
    return {int(parameters.integer("octaves")), uint64_t(parameters.integer("seed"))};
}

/// `share(TexturePoint)` is that of the second colour.
template <class Share>
Texture two_colour_pattern(const Parameters& parameters, TextureLibrary& library, TextureUse use, const Grain& grain,
                           const Share& share) {
    const std::vector<Value>& colours = parameters["colors"].children();
    return blended(library.make(colours[0], use), library.make(colours[1], use),
                   make_texture(Rgb(0.5f), grain, [=](const TexturePoint& point) { return Rgb(share(point)); }));
}

/// The same with `share(Vec3)`, of the scaled position.
template <class Share>
Texture solid_pattern(const Parameters& parameters, TextureLibrary& library, TextureUse use, const Share& share) {
    const Vec3 scale = parameters.vector("scale"), offset = parameters.vector("offset");
    // A thousandth of the coarsest noise is still small beside the octaves that show.
    const Grain grain{.length = 1e-3f / max_component(abs(scale))};
    return two_colour_pattern(parameters, library, use, grain,
                              [=](const TexturePoint& point) { return share(point.position * scale + offset); });
}

float cell_parity(const Vec3& p) {
    const float half = (std::floor(p.x) + std::floor(p.y) + std::floor(p.z)) / 2;
    return half > std::floor(half) ? 1 : 0;
}

Texture make_checker(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    // Floors and walls often lie exactly between two layers of cells, where rounding would pick either.
    return solid_pattern(parameters, library, use, [](const Vec3& p) { return cell_parity(p + Vec3(1.0f / 1024)); });
}

Texture make_uv_checker(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const Mapping mapping(parameters, false);
    return two_colour_pattern(parameters, library, use, mapping.grain(0.01f), [=](const TexturePoint& point) {
        const std::optional<MappedPoint> mapped = mapping.at(point);
        return mapped ? cell_parity({mapped->uv.x, mapped->uv.y, 0}) : 0;
    });
}

Texture make_noise(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const FractalNoise noise = read_noise(parameters);
    // The noise rarely passes ±0.5, so this uses the whole range.
    return solid_pattern(parameters, library, use,
                         [=](const Vec3& p) { return std::clamp(0.5f + noise.at(p), 0.f, 1.f); });
}

Texture make_marble(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const FractalNoise noise = read_noise(parameters);
    const float distortion = parameters.number("distortion");
    return solid_pattern(parameters, library, use, [=](const Vec3& p) {
        return std::sqrt(std::abs(std::sin(pi * (p.x + distortion * noise.turbulence(p)))));
    });
}

Texture make_wood(const Parameters& parameters, TextureLibrary& library, TextureUse use) {
    const FractalNoise noise = read_noise(parameters);
    const float distortion = parameters.number("distortion");
    return solid_pattern(parameters, library, use, [=](const Vec3& p) {
        const Vec3 grain(0.5f, 0.1f, 0.5f);  // rings change slowly along the trunk
        const float age = std::hypot(p.x, p.z) + distortion * noise.at(p * grain), season = age - std::floor(age);
        constexpr float darkest = 0.85f;  // each ring darkens slowly and ends quickly
        return 1 - square(season < darkest ? season / darkest : (1 - season) / (1 - darkest));
    });
}

Parameter distortion_parameter(double fallback) {
    return optional("distortion", types::number(0, 1000), fallback, "How far noise bends the pattern.");
}

}  // namespace

TextureTable::Entry checker_texture() {
    return {{"checker", "Solid cubes of two colours.", solid_pattern_parameters()}, make_checker};
}

TextureTable::Entry uv_checker_texture() {
    return {{"uv_checker", "Squares of two colours, one for each unit of u and v.",
             Mapping::declare({two_colours_parameter()})},
            make_uv_checker};
}

TextureTable::Entry noise_texture() {
    return {{"noise", "Solid fractal noise.", noisy_pattern_parameters()}, make_noise};
}

TextureTable::Entry marble_texture() {
    return {{"marble", "Veins of the first colour, across the x axis.",
             noisy_pattern_parameters({distortion_parameter(3)})},
            make_marble};
}

TextureTable::Entry wood_texture() {
    return {
        {"wood", "Rings of the first colour, about the y axis.", noisy_pattern_parameters({distortion_parameter(1)})},
        make_wood};
}

}  // namespace kaustik
