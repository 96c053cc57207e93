#pragma once

#include <functional>
#include <span>

#include "accel/geometry/transform.h"
#include "materials/base/colour/colour.h"
#include "materials/base/parameters/declaration.h"

namespace kaustik::foreign {

// The pieces of a description. A "paint" is a number, a list of three, or a texture.

using Members = std::initializer_list<std::pair<std::string, Value>>;

Value typed(const char* type, Members members = {});
/// Unlike `Value(Vec3)`, it keeps the digits that the file had.
Value triple(const Vec3d& v);
/// Without negative parts; one number for grey.
Value paint(const Vec3d& colour);
/// The shortest decimals that give these floats.
Value paint(const Rgb& colour);

inline bool is_texture(const Value& paint) {
    return paint.is(Value::Kind::object);
}
bool is_constant(const Value& paint, double grey);

/// Holds a constant to the range that our keys take. Materials limit textures themselves.
Value at_most(double high, Value paint);
/// A constant becomes the mean of its channels.
Value as_scalar(Value paint, double high = 1);
Value product(const Value& a, const Value& b);
Value raised(const Value& paint, double exponent);

/// Sets "roughness", and "roughness_v" if it differs, from the α of microfacets.
void set_roughness(Value& material, const Value& alpha_u, const Value& alpha_v);

/// Makes a flat texture look up (u, v, 1) times this matrix.
void set_uv_transform(Value& texture, const Imath::Matrix33<double>& map);

/// The numbers of a text file, in which # starts a comment.
std::vector<double> read_number_file(const std::string& path, const Location& named_at);

/// Of a list of wavelengths in nanometres, each followed by its value. `ends_hold` continues the first and the last
/// value, where they would otherwise be 0.
std::function<float(float)> tabulated_spectrum(std::vector<double> pairs, bool ends_hold, const Location& at);

}  // namespace kaustik::foreign
