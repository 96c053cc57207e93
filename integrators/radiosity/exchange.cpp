#include "integrators/radiosity/exchange.h"

#include <bit>
#include <utility>

#include "accel/machine/parallel.h"

namespace kaustik::radiosity {
namespace {

/// Enough for albedos of 0.99. A closed white room never settles.
constexpr uint32_t most_turns = 1000;

class Progressive final : public Exchange {
public:
    Progressive(System system, float goal)
        : Exchange(std::move(system), goal, most_turns),
          receivers_(reflected.size()),
          leaves_(std::bit_ceil(reflected.size())),
          powers_(2 * leaves_) {
        std::vector<uint32_t> counts(receivers_.size());
        for (const std::vector<Link>& sources : system_.sources)
            for (const Link& link : sources) ++counts[link.patch];
        for (uint32_t patch = 0; patch < receivers_.size(); ++patch) receivers_[patch].reserve(counts[patch]);
        for (uint32_t patch = 0; patch < receivers_.size(); ++patch) {
            for (const Link& link : std::exchange(system_.sources[patch], {}))
                receivers_[link.patch].push_back({patch, link.share});
            raise(patch);
        }
    }

private:
    void advance() override {
        for (size_t shot = 0; shot < receivers_.size() && powers_[1] > 0; ++shot) {
            const size_t shooter = take_strongest();
            const Rgb sent = std::exchange(unshot_[shooter], Rgb(0));
            for (const Link& link : receivers_[shooter]) {
                const Rgb received = sent * link.share;
                reflected[link.patch] += received;
                unshot_[link.patch] += received;
                raise(link.patch);
            }
        }
    }

    void raise(size_t patch) {
        const float power = unshot_power(patch);
        for (size_t i = leaves_ + patch; i > 0 && powers_[i] < power; i /= 2) powers_[i] = power;
    }

    size_t take_strongest() {
        size_t leaf = 1;
        while (leaf < leaves_) leaf = 2 * leaf + (powers_[2 * leaf + 1] > powers_[2 * leaf]);
        powers_[leaf] = 0;
        for (size_t i = leaf / 2; i > 0; i /= 2) powers_[i] = std::max(powers_[2 * i], powers_[2 * i + 1]);
        return leaf - leaves_;
    }

    std::vector<std::vector<Link>> receivers_;
    size_t leaves_;
    std::vector<float> powers_;  // a tournament: each entry is the larger of the two below it
};

class GaussSeidel final : public Exchange {
public:
    GaussSeidel(System system, float goal)
        : Exchange(std::move(system), goal, most_turns), matrix_(reflected.size() * reflected.size(), Rgb(0)) {
        for (size_t row = 0; row < reflected.size(); ++row)
            for (const Link& link : system_.sources[row]) matrix_[row * reflected.size() + link.patch] = link.share;
    }

private:
    void advance() override {
        const size_t count = reflected.size();
        for (size_t row = 0; row < count; ++row) {
            Rgb sum(0);
            for (size_t i = 0; i < count; ++i) sum += matrix_[row * count + i] * (system_.direct[i] + reflected[i]);
            unshot_[row] = abs(sum - reflected[row]);
            reflected[row] = sum;
        }
    }

    std::vector<Rgb> matrix_;
};

class Counted final : public Exchange {
public:
    Counted(System system, float goal, uint32_t bounces)
        : Exchange(std::move(system), goal, std::min(bounces, most_turns)) {}

private:
    void advance() override {
        const std::vector<Rgb> sent = unshot_;
        parallel_chunks(sent.size(), 256, [&](size_t begin, size_t end) {
            for (size_t patch = begin; patch < end; ++patch) {
                unshot_[patch] = Rgb(0);
                for (const Link& link : system_.sources[patch]) unshot_[patch] += link.share * sent[link.patch];
                reflected[patch] += unshot_[patch];
            }
        });
    }
};

}  // namespace

Exchange::Exchange(System system, float goal, uint32_t most_steps)
    : reflected(system.direct.size(), Rgb(0)),
      system_(std::move(system)),
      unshot_(system_.direct),
      first_sums_(unshot_sums()),
      goal_(goal),
      residual_(first_sums_[0] > 0 ? 1 : 0),
      most_steps_(most_steps) {}

std::array<double, 2> Exchange::unshot_sums() const {
    std::array<double, 2> sums{};
    for (size_t patch = 0; patch < unshot_.size(); ++patch) {
        sums[0] += unshot_power(patch);
        sums[1] += mean(unshot_[patch] * system_.albedos[patch]);
    }
    return sums;
}

void Exchange::step() {
    advance();
    ++steps_;
    const std::array<double, 2> sums = unshot_sums();
    residual_ = float(std::max(sums[0] / first_sums_[0], sums[1] / first_sums_[1]));
    // Materials that reflect more than they get would go on to overflow.
    if (!(residual_ < 1e6f)) most_steps_ = steps_;
}

Rgb Exchange::mean_unshot() const {
    Vec3d sum(0);
    double area = 0;
    for (size_t patch = 0; patch < unshot_.size(); ++patch) {
        if (is_black(system_.direct[patch] + reflected[patch])) continue;
        sum += Vec3d(unshot_[patch]) * double(system_.areas[patch]);
        area += system_.areas[patch];
    }
    return area > 0 ? Vec3(sum / area) : Vec3(0);
}

std::unique_ptr<Exchange> make_progressive(System system, float residual) {
    return std::make_unique<Progressive>(std::move(system), residual);
}

std::unique_ptr<Exchange> make_gauss_seidel(System system, float residual) {
    return std::make_unique<GaussSeidel>(std::move(system), residual);
}

std::unique_ptr<Exchange> make_counted(System system, float residual, uint32_t bounces) {
    return std::make_unique<Counted>(std::move(system), residual, bounces);
}

}  // namespace kaustik::radiosity
