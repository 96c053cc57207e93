#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "materials/base/colour/colour_math.h"

namespace kaustik {

/// The share of light that a rough surface reflects, which is what a layer under it must do without.
class ReflectanceTable {
public:
    /// The weight of the sample `u` of light from wo, which is above a surface of that roughness.
    using Estimator = std::function<float(float roughness, const Vec3& wo, const Vec2& u)>;

    /// The mean of an estimator for light at this cosine.
    static float share_at(const Estimator& estimate, float roughness, float cosine);
    /// The table of any other share.
    static ReflectanceTable of(const Estimator& estimate, std::optional<float> only_roughness);

    /// For a GGX `Reflector`, whose `fresnel` takes the cosine. A table for one roughness is quicker to make, and more
    /// exact.
    ReflectanceTable(const std::function<float(float)>& fresnel, std::optional<float> only_roughness);

    /// Of light from w, on either side.
    template <class Real = float>
    Real at(const Same<Real>& roughness, const Vec3Of<Real>& w) const {
        const Real place = sqrt(min(Real(1), abs(w.z))) * intervals;
        const IntOf<Real> i = min(to_int(place), intervals - 1);
        return between_rows(roughness, [&](const IntOf<Real>& row) {
            return blend(fetch(values(), row + i), fetch(values() + 1, row + i), place - to_real(i));
        });
    }

    /// Of light that comes evenly from all directions.
    template <class Real>
    Real average(const Real& roughness) const {
        if (rows_.size() == 1) return rows_[0].average;
        return between_rows(roughness, [&](const IntOf<Real>& row) { return fetch(values() + intervals + 1, row); });
    }

private:
    static constexpr int intervals = 32;

    struct Row {
        std::array<float, intervals + 1> at;  // at even steps of √cos, which crowd where the values change most
        float average;
    };

    ReflectanceTable() = default;
    static Row make_row(const Estimator& estimate, float roughness);

    const float* values() const { return reinterpret_cast<const float*>(rows_.data()); }

    /// `read` takes the place of a row among `values`.
    template <class Real, class Read>
    Real between_rows(const Real& roughness, const Read& read) const {
        constexpr int row_size = sizeof(Row) / sizeof(float);
        if (rows_.size() == 1) return read(0);
        const Real place = max(Real(0), roughness) * float(rows_.size() - 1);
        const IntOf<Real> i = min(to_int(place), int(rows_.size()) - 2);
        return blend(read(i * row_size), read((i + 1) * row_size), place - to_real(i));
    }

    std::vector<Row> rows_;  // at even steps of roughness
};

}  // namespace kaustik
