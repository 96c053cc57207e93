#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

/// The chance of the second part where the surface is not cut out: each counts as far as it is opaque.
Texture share_of_coverage(const Texture& first, const Texture& second, const Texture& amount) {
    const auto share = [=](const TexturePoint& point) {
        const float t = amount.scalar(point), a = (1 - t) * first.scalar(point), b = t * second.scalar(point);
        return Rgb(a + b > 0 ? b / (a + b) : t);
    };
    if (!first.varies() && !second.varies() && !amount.varies()) return Texture(share({}));
    return make_texture(amount.average(), amount.grain(), share);
}

class Mix final : public Material {
public:
    Mix(std::shared_ptr<const Material> first, std::shared_ptr<const Material> second, const Texture& amount)
        : first_(std::move(first)),
          second_(std::move(second)),
          share_(share_of_coverage(first_->opacity, second_->opacity, amount)) {
        lobes = first_->lobes | second_->lobes;
        textured = first_->textured || second_->textured;
        mixed = true;
        interior = first_->interior ? first_->interior : second_->interior;
        emission = blended(first_->emission, second_->emission, share_);
        opacity = blended(first_->opacity, second_->opacity, amount);
        counts_as_bounce = first_->counts_as_bounce || second_->counts_as_bounce;
    }

    const Material& choose_part(const TexturePoint& point, float u, bool front) const override {
        const float share = share_.scalar(point);
        return u < share ? second_->choose(point, std::min(u / share, below_one), front)
                         : first_->choose(point, std::min((u - share) / (1 - share), below_one), front);
    }

    /// For callers with no random number: the greater part.
    void scatter(const TexturePoint& point, float eta, Scattering& scattering) const override {
        choose(point, 0.5f, true).scatter(point, eta, scattering);
    }

private:
    std::shared_ptr<const Material> first_, second_;
    Texture share_;
};

std::shared_ptr<Material> make_mix(const Parameters& parameters, MaterialReader& reader) {
    const std::vector<Value>& parts = parameters["materials"].children();
    const std::shared_ptr<const Material> first = reader.library.get(parts[0]), second = reader.library.get(parts[1]);
    if (first->invisible || second->invisible)
        parameters.fail("materials", "'materials' cannot hold a medium, which has no surface; use 'opacity'");
    if (first->interior && second->interior && *first->interior != *second->interior)
        parameters.fail("materials", "the two 'materials' fill the shape differently; give them one index and medium");
    return std::make_shared<Mix>(first, second, reader.fraction(parameters, "amount"));
}

}  // namespace

MaterialTable::Entry mix_material() {
    return {{"mix",
             "A blend of two materials.",
             {required("materials", types::list_of(types::material(), 2, 2), "The two, by name or in place."),
              optional("amount", types::scalar_texture(0, 1), 0.5, "The share of the second.")}},
            make_mix};
}

}  // namespace kaustik
