#pragma once

#include "renderer/load/foreign/shared/geometry.h"

namespace kaustik::mitsuba {

using namespace foreign;

/// What the parts of the reader share.
struct Reader : Draft {
    using Draft::Draft;

    bool is_legacy = false;                     // Mitsuba 0.x, whose plug-ins differ in places
    std::map<const Node*, std::string> groups;  // the object that each shape group became
    int open_groups = 0;
};

/// The tree of a scene file, with includes, $names and references resolved, and with keys spelt as in Mitsuba 3.
const Node& read_document(const std::string& path, const Value& definitions, Reader& reader);

/// What a colour or a texture is for.
enum class Use {
    reflectance,
    emission,
    quantity,  // an index or a coefficient
    scalar
};

Value read_paint(const Setting& setting, Use use, Reader& reader);
Value read_paint(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader);
Value read_texture(const Node& texture, Use use, Reader& reader);
/// For what cannot be a texture here.
Vec3d read_constant(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader);

/// Without `two_sided`, an opaque one is black from behind.
const Surface& read_bsdf(const Node& bsdf, bool two_sided, Reader& reader);
const Value* read_medium(const Node* medium, Reader& reader);

/// Adds it to an object, or with an empty name to the scene.
void read_shape(const Node& shape, const std::string& object, Reader& reader);
void read_emitter(const Node& emitter, Reader& reader);
/// With its film and sampler.
void read_sensor(const Node& sensor, Reader& reader);
void read_integrator(const Node& integrator, Reader& reader);

}  // namespace kaustik::mitsuba
