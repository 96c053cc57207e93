#pragma once

#include "materials/base/colour/colour_math.h"

namespace kaustik {

// Cosines here are not negative, and `eta` is the index beyond a boundary over the index before it.

struct Refraction {
    float reflectance;  // of unpolarised light
    float cosine;       // of the refracted ray; 0 under total reflection
};

inline Refraction refraction_at(float cosine, float eta) {
    if (eta == 1) return {0, cosine};
    const float squared = (eta * eta - 1) + cosine * cosine;
    if (squared <= 0) return {1, 0};
    const float g = std::sqrt(squared), c = eta * eta * cosine;
    return {(square((cosine - g) / (cosine + g)) + square((c - g) / (c + g))) / 2, g / eta};
}

/// `normal` is on w's side.
inline Vec3 reflect(const Vec3& w, const Vec3& normal) {
    return normal * (2 * dot(w, normal)) - w;
}

inline Vec3 refract(const Vec3& w, const Vec3& normal, float eta, float refracted_cosine) {
    return (normal * dot(w, normal) - w) / eta - normal * refracted_cosine;
}

// Reflectance as a function of the cosine, for `Reflector`.

struct ConstantFresnel {
    Rgb reflectance;
    Rgb operator()(float /*cosine*/) const { return reflectance; }
};

struct DielectricFresnel {
    float eta;
    Rgb operator()(float cosine) const { return Rgb(refraction_at(cosine, eta).reflectance); }
};

/// Schlick's approximation (1994).
struct SchlickFresnel {
    Rgb head_on;
    float grazing = 1;

    static float grazing_share(float cosine) { return square(square(1 - cosine)) * (1 - cosine); }
    Rgb operator()(float cosine) const { return blend(head_on, Rgb(grazing), grazing_share(cosine)); }
};

/// Exact, for the complex index n + ik (Born and Wolf, Principles of Optics).
struct ConductorFresnel {
    Rgb n, k, tint;

    Rgb operator()(float cosine) const {
        return tint * Rgb(channel(cosine, n.x, k.x), channel(cosine, n.y, k.y), channel(cosine, n.z, k.z));
    }

    static float channel(float cosine, float n, float k) {
        const float cos2 = cosine * cosine, sin2 = 1 - cos2;
        const float real = n * n - k * k - sin2, modulus = std::sqrt(real * real + square(2 * n * k));
        const float cross_term = cosine * safe_sqrt(2 * (modulus + real));
        const float s_sum = modulus + cos2, p_sum = cos2 * modulus + sin2 * sin2;
        if (s_sum == 0 || p_sum == 0) return 0;
        const float s = (s_sum - cross_term) / (s_sum + cross_term);
        return std::max(0.f, s * p_sum / (p_sum + cross_term * sin2));
    }
};

}  // namespace kaustik
