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
    float at(float roughness, const Vec3& w) const {
        const float place = std::sqrt(std::min(std::abs(w.z), 1.f)) * intervals;
        const int i = std::min(int(place), intervals - 1);
        return between_rows(roughness, [&](const Row& row) { return blend(row.at[i], row.at[i + 1], place - i); });
    }

    /// Of light that comes evenly from all directions.
    float average(float roughness) const {
        return between_rows(roughness, [](const Row& row) { return row.average; });
    }

private:
    static constexpr int intervals = 32;

    struct Row {
        std::array<float, intervals + 1> at;  // at even steps of √cos, which crowd where the values change most
        float average;
    };

    ReflectanceTable() = default;
    static Row make_row(const Estimator& estimate, float roughness);

    template <class Read>
    float between_rows(float roughness, const Read& read) const {
        if (rows_.size() == 1) return read(rows_[0]);
        const float place = roughness * float(rows_.size() - 1);
        const int i = std::min(int(place), int(rows_.size()) - 2);
        return blend(read(rows_[i]), read(rows_[i + 1]), place - i);
    }

    std::vector<Row> rows_;  // at even steps of roughness
};

}  // namespace kaustik
