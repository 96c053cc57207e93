#include "renderer/scene/lights/emitter_strength.h"

#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

/// The luminance of an instance's power, midway through any motion. Only a plain triangle needs no integrating.
double emitted_watts(const Surfaces& surfaces, uint32_t instance) {
    const Mesh* mesh = surfaces.world.geometry_of(instance).mesh.get();
    const uint32_t primitives = surfaces.world.geometry_of(instance).primitive_count();
    double watts = 0;
    for (uint32_t primitive = 0; primitive < primitives; ++primitive) {
        const Finish& finish = surfaces.finish(instance, primitive);
        if (!finish.emits) continue;
        const AreaLight light(surfaces, instance, primitive);
        const uint32_t count = finish.textured || (!mesh && primitives > 1) ? 1 + 16384 / primitives : mesh ? 1 : 256;
        for (uint32_t i = 0; i < count; ++i) {
            const float sample = luminance(light.emit(fibonacci_point(i, count), Vec2(0.5f), 0.5f, nullptr).power);
            if (sample > 0) watts += double(sample) / count;
        }
    }
    return watts;
}

}  // namespace

float emission_factor(const Surfaces& surfaces, uint32_t first, const Value& strength) {
    double present = 0;
    for (uint32_t instance = first; instance < surfaces.bindings.size(); ++instance) {
        if (is_power(strength))
            present += emitted_watts(surfaces, instance);
        else
            for (const uint32_t slot : surfaces.slots_of(instance))
                present = std::max(present, double(luminance(surfaces.finishes[slot].emission.average())));
    }
    return strength_factor(strength, present);
}

}  // namespace kaustik
