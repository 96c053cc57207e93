#include "materials/base/files/text.h"
#include "renderer/sampling/distribution.h"
#include "renderer/sampling/lat_long.h"
#include "renderer/scene/lights/lamps/beam.h"
#include "renderer/scene/lights/lamps/photometry.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/point_light.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {

/// A photometry with a peak of 1, and the means to sample it.
class Luminaire {
public:
    explicit Luminaire(Photometry measured)
        : photometry(std::move(measured)),
          peak_candela(*std::max_element(photometry.candela.begin(), photometry.candela.end())),
          reach(photometry.reach()),
          lit_share_(std::clamp(reach * inv_pi, 1e-4f, 1.f)) {
        if (peak_candela > 0)
            for (float& value : photometry.candela) value /= peak_candela;
        const bool round = photometry.system == Photometry::System::c && photometry.horizontal.size() == 1;
        const int columns = round ? 1 : 180, rows = round ? 3600 : 360;
        std::vector<float> weights, stretches;
        double sum = 0, whole = 0;
        for (int row = 0; row < rows; ++row)
            for (int column = 0; column < columns; ++column) {
                const Vec3 direction =
                    direction_at({(float(column) + 0.5f) / float(columns), (float(row) + 0.5f) / float(rows)});
                whole += stretches.emplace_back(lat_long_stretch(swap_pole(direction)));
                sum += weights.emplace_back(photometry.intensity(direction) * stretches.back());
            }
        solid_angle = float(sum * lit_share_ / double(weights.size()));
        // A little everywhere, for light that falls between the centres of the cells.
        for (size_t i = 0; i < weights.size(); ++i) weights[i] += float(0.02 * sum / whole) * stretches[i];
        distribution_ = GridDistribution(weights, columns, rows);
    }

    Vec3 sample(const Vec2& u) const { return direction_at(distribution_.sample(u).position); }

    float pdf(const Vec3& direction) const {
        const Vec2 position = lat_long_position(swap_pole(direction)) / Vec2(1, lit_share_);
        return position.y <= 1 ? lat_long_pdf(distribution_.pdf(position) / lit_share_, swap_pole(direction)) : 0;
    }

    Photometry photometry;
    float peak_candela, reach;
    float solid_angle = 0;  // the integral of the photometry

private:
    /// Between the luminaire's space and that of a lat-long map with its pole along the beam.
    static Vec3 swap_pole(const Vec3& v) { return {v.x, v.z, v.y}; }

    Vec3 direction_at(const Vec2& position) const {
        return swap_pole(lat_long_direction(position * Vec2(1, lit_share_)));
    }

    float lit_share_;  // of the map's height: the grid covers no more
    GridDistribution distribution_;
};

namespace {

class GoniometricLight final : public PointLight {
public:
    GoniometricLight(const Parameters& light, const Rgb& peak_intensity, std::shared_ptr<const Luminaire> luminaire)
        : PointLight(light.vector("position"), peak_intensity),
          frame_(beam_frame(light, "front")),
          luminaire_(std::move(luminaire)) {}

    float emit_pdf(const Anchor&, const Vec3& direction) const override {
        return luminaire_->pdf(frame_.to_local(direction));
    }

    float power() const override { return mean(peak()) * luminaire_->solid_angle; }
    LightBounds bounds() const override { return beam_bounds(position(), frame_.z, luminaire_->reach, mean(peak())); }

private:
    Rgb intensity(const Vec3& direction) const override {
        return peak() * luminaire_->photometry.intensity(frame_.to_local(direction));
    }

    Vec3 sample_direction(const Vec2& u) const override { return frame_.to_world(luminaire_->sample(u)); }

    Frame frame_;
    std::shared_ptr<const Luminaire> luminaire_;
};

void add_goniometric(const Parameters& light, LightList& list, LoadContext& context) {
    const std::string path = light.path("file");
    std::shared_ptr<const Luminaire>& luminaire = list.luminaires[path];
    if (!luminaire)
        luminaire = std::make_shared<Luminaire>(
            read_ies(text_source(context.read(path, light.location("file")), path), context.warnings));
    if (!(luminaire->solid_angle > 0)) light.fail("file", "the luminaire in '" + path + "' gives no light");
    Rgb peak = rated_colour(light, "intensity", luminaire->solid_angle);
    if (!find_strength(light.object())) peak *= float(luminaire->peak_candela / lumens_per_watt);
    list.lights.push_back(std::make_unique<GoniometricLight>(light, peak, luminaire));
}

}  // namespace

LightTable::Entry goniometric_light() {
    return {{"goniometric", "A measured luminaire, as light from one point.",
             with_power_parameters(
                 {required("position", types::vector(), "Where it is."),
                  required("file", types::text(), "An IES LM-63 file."),
                  optional("direction", types::vector(), Vec3(0, -1, 0), "Where it points: the file's nadir."),
                  optional("front", types::vector(), Vec3(1, 0, 0), "The side of the file's horizontal angle 0."),
                  optional("intensity", types::colour(), 1, "Multiplies the file's intensities.")},
                 candela_parameter())},
            add_goniometric};
}

}  // namespace kaustik
