#pragma once

#include "materials/base/colour/colour_math.h"

namespace kaustik {

// Cosines here are not negative, and `eta` is the index beyond a boundary over the index before it.

template <class Real>
struct RefractionOf {
    Real reflectance;  // of unpolarised light
    Real cosine;       // of the refracted ray; 0 under total reflection
};
using Refraction = RefractionOf<float>;

template <class Real>
RefractionOf<Real> refraction_at(const Real& cosine, const Same<Real>& eta) {
    const Real squared = (eta * eta - 1) + cosine * cosine;
    const Real g = safe_sqrt(squared), c = eta * eta * cosine;
    const Real reflectance = (square((cosine - g) / (cosine + g)) + square((c - g) / (c + g))) / 2;
    return {select(eta == 1, Real(0), select(squared <= 0, Real(1), reflectance)), select(eta == 1, cosine, g / eta)};
}

/// `normal` is on w's side.
template <class Real>
Vec3Of<Real> reflect(const Vec3Of<Real>& w, const Same<Vec3Of<Real>>& normal) {
    return normal * (2 * dot(w, normal)) - w;
}

template <class Real>
Vec3Of<Real> refract(const Vec3Of<Real>& w, const Same<Vec3Of<Real>>& normal, Same<Real> eta,
                     Same<Real> refracted_cosine) {
    return (normal * dot(w, normal) - w) / eta - normal * refracted_cosine;
}

// Reflectance as a function of the cosine, for `Reflector`.

template <class Real>
struct ConstantFresnelOf {
    RgbOf<Real> reflectance;
    RgbOf<Real> operator()(Real /*cosine*/) const { return reflectance; }
};
using ConstantFresnel = ConstantFresnelOf<float>;

template <class Real>
struct DielectricFresnelOf {
    Real eta;
    RgbOf<Real> operator()(Real cosine) const { return RgbOf<Real>(refraction_at(cosine, eta).reflectance); }
};
using DielectricFresnel = DielectricFresnelOf<float>;

/// Schlick's approximation (1994).
template <class Real>
struct SchlickFresnelOf {
    RgbOf<Real> head_on;
    Real grazing = 1;

    static Real grazing_share(Real cosine) { return square(square(1 - cosine)) * (1 - cosine); }
    RgbOf<Real> operator()(Real cosine) const { return blend(head_on, RgbOf<Real>(grazing), grazing_share(cosine)); }
};
using SchlickFresnel = SchlickFresnelOf<float>;

/// Exact, for the complex index n + ik (Born and Wolf, Principles of Optics).
template <class Real>
struct ConductorFresnelOf {
    RgbOf<Real> n, k, tint;

    RgbOf<Real> operator()(Real cosine) const {
        return tint * RgbOf<Real>(channel(cosine, n.x, k.x), channel(cosine, n.y, k.y), channel(cosine, n.z, k.z));
    }

    static Real channel(Real cosine, Real n, Real k) {
        const Real cos2 = cosine * cosine, sin2 = 1 - cos2;
        const Real real = n * n - k * k - sin2, modulus = sqrt(real * real + square(2 * n * k));
        const Real cross_term = cosine * safe_sqrt(2 * (modulus + real));
        const Real s_sum = modulus + cos2, p_sum = cos2 * modulus + sin2 * sin2;
        const Real s = (s_sum - cross_term) / (s_sum + cross_term);
        return max(Real(0), s * p_sum / (p_sum + cross_term * sin2));  // 0 too where a sum is 0
    }
};
using ConductorFresnel = ConductorFresnelOf<float>;

}  // namespace kaustik
