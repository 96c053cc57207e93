#pragma once

#include "accel/math/float4.h"
#include "accel/math/real.h"

// Elementary functions as polynomials, for formulas that serve both widths. Unlike the C library's, they give the same
// bits on every machine. Each is good to a few roundings.

namespace kaustik {

/// The coefficients start with the constant one.
template <class Real, class... Higher>
Real polynomial(const Real& x, float constant, Higher... higher) {
    if constexpr (sizeof...(higher) == 0)
        return constant;
    else
        return constant + x * polynomial(x, higher...);
}

/// e to the power of −x, for x that is not negative. It is 0 from 87 on, where floats run out.
template <class Real>
Real decay(const Real& x) {
    constexpr float ln2_high = 0.693359375f,
                    ln2_low = -2.12194440e-4f;  // the first has few bits, so multiples are exact
    const Real bounded = min(Real(87), x);
    const IntOf<Real> halvings = to_int(bounded * std::numbers::log2e_v<float> + 0.5f);
    const Real rest = (to_real(halvings) * ln2_high - bounded) + to_real(halvings) * ln2_low;
    const Real near_one = polynomial(rest, 1, 1.f, 1.f / 2, 1.f / 6, 1.f / 24, 1.f / 120, 1.f / 720);
    return select(x < 87, near_one * real_from_bits((127 - halvings) << 23), 0);
}

/// Of a positive, normal float.
template <class Real>
Real natural_log(const Real& x) {
    // The mantissa is taken between √½ and √2, where the series of artanh needs four terms.
    const IntOf<Real> exponent = (bits_of(x) - bits_of(std::numbers::sqrt2_v<float> / 2)) >> 23;
    const Real mantissa = real_from_bits(bits_of(x) - exponent * (1 << 23)), s = (mantissa - 1) / (mantissa + 1);
    return to_real(exponent) * std::numbers::ln2_v<float> +
           s * polynomial(s * s, 2, 2.f / 3, 2.f / 5, 2.f / 7, 2.f / 9);
}

/// erfc(x), given exp(−x²). Its error is absolute: 1.5e-7 (Abramowitz and Stegun, 7.1.26).
template <class Real>
Real complementary_erf(const Real& x, const Real& gaussian) {
    const Real t = 1 / (1 + 0.3275911f * abs(x));
    const Real tail =
        gaussian * t * polynomial(t, 0.254829592f, -0.284496736f, 1.421413741f, -1.453152027f, 1.061405429f);
    return select(x < 0, 2 - tail, tail);
}

/// For x between −1 and 1 (Giles 2010, "Approximating the erfinv function").
template <class Real>
Real inverse_erf(const Real& x) {
    const Real w = -natural_log(max((1 - x) * (1 + x), Real(rounding_error)));
    const Real middle = polynomial(w - 2.5f, 1.50140941f, 0.246640727f, -0.00417768164f, -0.00125372503f,
                                   0.00021858087f, -4.39150654e-06f, -3.5233877e-06f, 3.43273939e-07f, 2.81022636e-08f);
    if (all_lanes(w < 5)) return middle * x;
    const Real tail = polynomial(sqrt(w) - 3, 2.83297682f, 1.00167406f, 0.00943887047f, -0.0076224613f, 0.00573950773f,
                                 -0.00367342844f, 0.00134934322f, 0.000100950558f, -0.000200214257f);
    return select(w < 5, middle, tail) * x;
}

/// atan2(y, x) / π, for y that is not negative (Abramowitz and Stegun, 4.4.49). NaN gives 0.
template <class Real>
Real half_turns_to(const Real& x, const Real& y) {
    const Real run = abs(x);
    const Real t = select(y > run, run, y) / (select(y > run, y, run) + std::numeric_limits<float>::min());
    const Real t2 = t * t, t4 = t2 * t2, t8 = t4 * t4;
    const Real low = (1 - 0.3333314528f * t2) + t4 * (0.1999355085f - 0.1420889944f * t2);
    const Real high = (0.1065626393f - 0.0752896400f * t2) + t4 * (0.0429096138f - 0.0161657367f * t2);
    Real angle = (low + t8 * (high + 0.0028662257f * t8)) * (t * inv_pi);
    angle = select(y > run, 0.5f - angle, angle);
    angle = select(x < 0, 1 - angle, angle);
    return select(angle >= 0, angle, Real());
}

}  // namespace kaustik
