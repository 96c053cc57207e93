#include "renderer/load/foreign/shared/values.h"

#include <fmt/format.h>

#include "materials/base/files/load_context.h"
#include "materials/base/files/text.h"
#include "renderer/load/foreign/shared/node.h"
#include "renderer/load/models/statements.h"

namespace kaustik::foreign {

Value typed(const char* type, Members members) {
    Value object = Value::object({{"type", type}});
    for (const auto& [name, member] : members) object.set(name, member);
    return object;
}

Value triple(const Vec3d& v) {
    // Adding 0 turns −0 into 0.
    return Value::list({v.x + 0., v.y + 0., v.z + 0.});
}

Value paint(const Vec3d& colour) {
    const auto limited = [](double x) { return x > 0 ? std::min(x, types::largest) : 0; };
    const Vec3d c(limited(colour.x), limited(colour.y), limited(colour.z));
    return c.x == c.y && c.y == c.z ? Value(c.x) : triple(c);
}

Value paint(const Rgb& colour) {
    const auto shortest = [](float x) { return std::isfinite(x) ? parse_real(fmt::format("{}", x), {}) : 0; };
    return paint(Vec3d(shortest(colour.x), shortest(colour.y), shortest(colour.z)));
}

bool is_constant(const Value& paint, double grey) {
    return !is_texture(paint) && paint.vector() == Vec3d(grey);
}

Value at_most(double high, Value value) {
    if (is_texture(value)) return value;
    const Vec3d c = value.vector();
    return paint(Vec3d(std::min(c.x, high), std::min(c.y, high), std::min(c.z, high)));
}

Value as_scalar(Value value, double high) {
    if (value.is(Value::Kind::list)) value = value.vector().dot(Vec3d(1)) / 3;
    return at_most(high, std::move(value));
}

Value product(const Value& a, const Value& b) {
    if (is_constant(a, 1)) return b;
    if (is_constant(b, 1)) return a;
    if (!is_texture(a) && !is_texture(b)) return paint(a.vector() * b.vector());
    return typed("product", {{"factors", Value::list({a, b})}});
}

Value raised(const Value& value, double exponent) {
    if (exponent == 1) return value;
    if (is_texture(value)) return typed("power", {{"input", value}, {"exponent", exponent}});
    const Vec3d c = paint(value.vector()).vector();
    return paint(Vec3d(std::pow(c.x, exponent), std::pow(c.y, exponent), std::pow(c.z, exponent)));
}

void set_roughness(Value& material, const Value& alpha_u, const Value& alpha_v) {
    material.set("roughness", raised(as_scalar(alpha_u), 0.5));
    if (alpha_u.to_string() != alpha_v.to_string()) material.set("roughness_v", raised(as_scalar(alpha_v), 0.5));
}

void set_uv_transform(Value& texture, const Imath::Matrix33<double>& map) {
    const Imath::V2d u(map[0][0], map[0][1]), v(map[1][0], map[1][1]), offset(map[2][0], map[2][1]);
    Imath::V2d scale(u.x, v.y);
    if (u.y != 0 || v.x != 0) {
        const double angle = std::atan2(u.y, u.x);
        const Imath::V2d turn(std::cos(angle), std::sin(angle));
        // A scale of 0 could not be sheared.
        scale = {u.length(), turn.cross(v) != 0 ? turn.cross(v) : 1e-9};
        texture.set("rotation", angle * 180 / std::numbers::pi);
        if (std::abs(turn.dot(v)) > 1e-7 * v.length()) texture.set("shear", turn.dot(v) / scale.y);
    }
    if (scale != Imath::V2d(1)) texture.set("scale", Value::list({scale.x, scale.y}));
    if (offset != Imath::V2d(0)) texture.set("offset", Value::list({offset.x, offset.y}));
}

std::vector<double> read_number_file(const std::string& path, const Location& named_at) {
    const std::shared_ptr<const Source> source = text_source(read_file(path, named_at), path);
    std::vector<double> numbers;
    for (std::string_view lines = source->text; !lines.empty();) {
        const Location at{source, source->text.size() - lines.size()};
        const std::string_view line = lines.substr(0, lines.find('\n'));
        lines.remove_prefix(std::min(line.size() + 1, lines.size()));
        for (std::string_view rest = without_comment(line); !rest.empty();)
            numbers.push_back(parse_real(take_word(rest), at));
    }
    return numbers;
}

std::function<float(float)> tabulated_spectrum(std::vector<double> pairs, bool ends_hold, const Location& at) {
    if (pairs.empty() || pairs.size() % 2 != 0) at.fail("a spectrum takes pairs of a wavelength and a value");
    for (size_t i = 2; i < pairs.size(); i += 2)
        if (pairs[i] < pairs[i - 2]) at.fail("the wavelengths of a spectrum must rise");
    return [pairs = std::move(pairs), ends_hold](float nanometres) -> float {
        if (nanometres < pairs[0]) return ends_hold ? float(pairs[1]) : 0;
        for (size_t i = 2; i < pairs.size(); i += 2)
            if (nanometres < pairs[i])
                return float(
                    std::lerp(pairs[i - 1], pairs[i + 1], (nanometres - pairs[i - 2]) / (pairs[i] - pairs[i - 2])));
        return ends_hold ? float(pairs.back()) : 0;
    };
}

}  // namespace kaustik::foreign
