#include "renderer/render/film/filter.h"

namespace kaustik {
namespace {

float usual_radius(FilterKind kind) {
    constexpr float radii[]{0.5f, 1, 2, 2, 3};
    return radii[int(kind)];
}

/// At a distance from the centre that is below the usual radius.
float filter_profile(FilterKind kind, float x) {
    const auto sinc = [](float t) { return std::sin(pi * t) / (pi * t); };
    switch (kind) {
        case FilterKind::tent:
            return 1 - x;
        case FilterKind::gaussian:  // σ = 0.5, lowered to reach 0 at 4σ
            return std::exp(-2 * x * x) - std::exp(-8.f);
        case FilterKind::mitchell:  // B = C = 1/3
            return x < 1 ? (21 * x - 36) * x * x + 16 : ((-7 * x + 36) * x - 60) * x + 32;
        case FilterKind::lanczos:
            return sinc(x) * sinc(x / 3);
        default:
            return 1;
    }
}

}  // namespace

Filter::Filter(FilterKind kind, float radius) : radius_(radius > 0 ? radius : usual_radius(kind)) {
    if (kind == FilterKind::box) return;
    constexpr int steps = 384;
    std::vector<float> magnitudes;
    double integral = 0;
    for (int i = 0; i < steps; ++i) {
        profile_.push_back(filter_profile(kind, std::abs((float(i) + 0.5f) * 2 / steps - 1) * usual_radius(kind)));
        magnitudes.push_back(std::abs(profile_.back()));
        integral += profile_.back();
    }
    distribution_ = Distribution(magnitudes);
    magnitude_ = float(distribution_.total() / integral);
}

Filter::Offset Filter::sample(const Vec2& u) const {
    if (is_box()) return sample_box(u);
    Offset offset{Vec2(0), 1};
    for (const int axis : {0, 1}) {
        const Distribution::Choice step = distribution_.sample(u[axis]);
        offset.from_centre[axis] = ((float(step.index) + step.remainder) * 2 / float(profile_.size()) - 1) * radius_;
        offset.weight *= std::copysign(magnitude_, profile_[step.index]);
    }
    return offset;
}

float Filter::value(float offset) const {
    const float along = (offset / radius_ + 1) / 2;
    if (!(along >= 0 && along < 1)) return 0;
    if (profile_.empty()) return 0.5f / radius_;
    const auto step = size_t(along * float(profile_.size()));
    return std::copysign(magnitude_, profile_[step]) * distribution_.probability(step) * float(profile_.size()) * 0.5f /
           radius_;
}

Filter::Pick Filter::pick_pixel(float position, float u) const {
    if (profile_.empty() && radius_ == 0.5f) return {int(std::floor(position)), 1};
    const int first = int(std::floor(position - radius_)), last = int(std::floor(position + radius_));
    const auto weight_for = [&](int pixel) { return value(position - (float(pixel) + 0.5f)); };
    float total = 0, running = 0;
    for (int pixel = first; pixel <= last; ++pixel) total += std::abs(weight_for(pixel));
    for (int pixel = first; pixel <= last; ++pixel)
        if ((running += std::abs(weight_for(pixel))) > u * total)
            return {pixel, std::copysign(total, weight_for(pixel))};
    return {first, 0};
}

}  // namespace kaustik
