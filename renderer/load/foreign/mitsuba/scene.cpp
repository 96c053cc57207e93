#include "renderer/load/foreign/mitsuba/reader.h"
#include "renderer/load/foreign/readers.h"

namespace kaustik {

Value read_mitsuba_scene(const std::string& path, const Value& definitions, LoadContext& context) {
    mitsuba::Reader reader(path, context);
    const foreign::Node& scene = read_document(path, definitions, reader);

    const std::vector<const foreign::Node*> sensors = scene.children("sensor");
    const foreign::Node default_sensor{"sensor", "perspective", "", scene.location};
    if (sensors.empty()) reader.warn(scene.location, "there is no sensor; a perspective one at the origin stands in");
    if (sensors.size() > 1) reader.warn(sensors[1]->location, "only the first sensor is read");
    read_sensor(sensors.empty() ? default_sensor : *sensors[0], reader);
    if (const foreign::Node* integrator = scene.child("integrator")) read_integrator(*integrator, reader);
    for (const foreign::Node* shape : scene.children("shape")) read_shape(*shape, "", reader);
    for (const foreign::Node* emitter : scene.children("emitter")) read_emitter(*emitter, reader);
    return reader.finish(scene.location);
}

}  // namespace kaustik
