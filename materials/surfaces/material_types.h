#pragma once

#include "materials/optics/lobes.h"
#include "materials/surfaces/material_library.h"
#include "materials/textures/arithmetic.h"

namespace kaustik {

/// Reads the textures of one material, and notes whether any of them varies.
class MaterialReader {
public:
    explicit MaterialReader(MaterialLibrary& materials) : library(materials) {}

    Texture colour(const Parameters& parameters, std::string_view key);
    Texture data(const Parameters& parameters, std::string_view key);
    // The same two, held between 0 and 1.
    Texture reflectance(const Parameters& parameters, std::string_view key) {
        return at_most_one(colour(parameters, key));
    }
    Texture fraction(const Parameters& parameters, std::string_view key) { return at_most_one(data(parameters, key)); }

    bool found_pattern() const { return found_pattern_; }

    MaterialLibrary& library;

private:
    Texture noted(Texture texture);

    bool found_pattern_ = false;
};

using MaterialTable = TypeTable<std::shared_ptr<Material>, MaterialReader&>;

// The materials that are not in headers of their own.
MaterialTable::Entry oren_nayar_material();
MaterialTable::Entry translucent_material();
MaterialTable::Entry disney_material();
MaterialTable::Entry phong_material();
MaterialTable::Entry blinn_phong_material();
MaterialTable::Entry subsurface_material();
MaterialTable::Entry medium_material();
MaterialTable::Entry mix_material();

/// A material from a function that does the work of `Material::scatter`.
template <class Function>
std::shared_ptr<Material> make_material(const Lobes& lobes, Function function) {
    struct Made final : Material {
        explicit Made(Function set_model) : function_(std::move(set_model)) {
            if constexpr (std::is_constructible_v<Recipe, const Function*>) recipe = &function_;
        }
        void scatter(const TexturePoint& point, float eta, Scattering& scattering) const override {
            function_(point, eta, scattering);
        }

        Function function_;
    };
    auto material = std::make_shared<Made>(std::move(function));
    material->lobes = material->own_lobes = lobes;
    return material;
}

}  // namespace kaustik
