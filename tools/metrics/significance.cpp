#include "tools/metrics/significance.h"

namespace kaustik {
namespace {

/// Differences this small, relative to the values, may come from another compiler's or processor's rounding.
constexpr double rounding_allowance = 1e-4;

/// The regularised incomplete beta function by its hypergeometric series (DLMF 8.17.8), which is quick for small x.
double incomplete_beta(double x, double a, double b) {
    double sum = 0, term = 1;
    for (int n = 0; term > 1e-15 * sum; ++n) {
        sum += term;
        term *= x * (a + b + n) / (a + 1 + n);
    }
    return sum / a *
           std::exp(a * std::log(x) + b * std::log1p(-x) + std::lgamma(a + b) - std::lgamma(a) - std::lgamma(b));
}

double critical_t(double chance, int degrees_of_freedom) {
    double low = 1e-3, high = 1e15;
    for (int step = 0; step < 50; ++step) {
        const double middle = std::sqrt(low * high);
        (student_tails(middle, degrees_of_freedom) > chance ? low : high) = middle;
    }
    return high;
}

/// The number of tests that each one at this block size stands for.
double bonferroni_factor(const std::vector<Image>& levels, size_t level) {
    return double(levels.size() * levels[level].values.size());
}

/// The t of a block's strongest channel, and that channel.
std::pair<double, int> block_t(const Rgb& value, const Rgb& expected, const Rgb& variance, float image_level) {
    std::pair<double, int> strongest{0, 0};
    for (int channel = 0; channel < 3; ++channel) {
        const double allowance = rounding_allowance * (std::abs(expected[channel]) + 0.01 * image_level);
        const double excess = std::abs(double(value[channel]) - expected[channel]) - allowance;
        // The floor ranks blocks that have no noise by how far off they are.
        const double deviation = std::sqrt(double(variance[channel])) + 1e-6 * allowance;
        if (excess > 0) strongest = std::max(strongest, {excess / deviation, channel});
    }
    return strongest;
}

void add_evidence(const Plane& ts, size_t level, float failing_t, float weight, Plane& evidence) {
    for_each_pixel(evidence.values.size(), [&](size_t index) {
        const size_t x = index % evidence.width, y = index / evidence.width;
        evidence[index] += weight * std::min(ts[(y >> level) * ts.width + (x >> level)] / failing_t, 1.f);
    });
}

}  // namespace

double student_tails(double t, int degrees_of_freedom) {
    const double n = degrees_of_freedom, x = n / (n + t * t);
    return std::abs(t) > 1 ? incomplete_beta(x, n / 2, 0.5) : 1 - incomplete_beta(1 - x, 0.5, n / 2);
}

Significance test_difference(const Estimate& image, const Estimate& reference, double false_alarm_rate) {
    // Hsu's bound. Welch's own degrees of freedom, up to twice as many, trust the tails of a normal distribution too
    // far.
    const int freedom = std::min(image.replicates, reference.replicates) - 1;
    const std::vector<Image> values = block_means(image.mean), expected = block_means(reference.mean);
    const float image_level = max_component(abs(Vec3(expected.back().rgb(0))));
    const int width = image.mean.width, height = image.mean.height;
    Significance result;
    std::vector<Plane> t_values;
    double least_p = infinity;
    for (size_t level = 0; level < values.size(); ++level) {
        const int size = 1 << level, columns = values[level].width;
        Plane ts(columns, values[level].height);
        double largest = 0;
        BlockDifference block;
        for (size_t index = 0; index < ts.values.size(); ++index) {
            const Rgb a = values[level].rgb(index), b = expected[level].rgb(index);
            const Rgb variance = image.variances[level].rgb(index) + reference.variances[level].rgb(index);
            const auto [t, channel] = block_t(a, b, variance, image_level);
            ts[index] = float(t);
            if (t <= largest) continue;
            largest = t;
            const int left = int(index % columns) * size, top = int(index / columns) * size;
            block = {left,       top,       std::min(size, width - left), std::min(size, height - top), channel,
                     a[channel], b[channel]};
        }
        const double factor = bonferroni_factor(values, level), p = student_tails(largest, freedom) * factor;
        if (p < least_p) result.strongest = block;
        least_p = std::min(least_p, p);
        t_values.push_back(std::move(ts));
    }
    result.p_value = std::min(least_p, 1.0);
    result.differs = result.p_value < false_alarm_rate;
    if (!result.differs) return result;
    result.evidence = Plane(width, height);
    for (size_t level = 0; level < values.size(); ++level)
        add_evidence(t_values[level], level,
                     float(critical_t(false_alarm_rate / bonferroni_factor(values, level), freedom)),
                     1 / float(values.size()), result.evidence);
    return result;
}

double detectable_change(const Estimate& reference, double false_alarm_rate) {
    const std::vector<Image> means = block_means(reference.mean);
    double least = infinity;
    for (size_t level = 0; level < means.size(); ++level) {
        std::vector<double> relative_errors;
        for (size_t index = 0; index < means[level].values.size(); ++index)
            if (const double value = means[level].values[index];
                value > 0 && reference.variances[level].values[index] > 0)
                relative_errors.push_back(std::sqrt(2 * reference.variances[level].values[index]) / value);
        if (relative_errors.empty()) continue;
        // Not the quietest block, which is so by luck.
        const auto quiet = relative_errors.begin() + ptrdiff_t(relative_errors.size() / 4);
        std::nth_element(relative_errors.begin(), quiet, relative_errors.end());
        const double chance = false_alarm_rate / bonferroni_factor(means, level);
        least = std::min(least, *quiet * critical_t(chance, reference.replicates - 1));
    }
    return least + rounding_allowance;
}

}  // namespace kaustik
