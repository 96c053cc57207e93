#include "renderer/load/foreign/pbrt/reader.h"
#include "renderer/load/foreign/readers.h"

namespace kaustik {

Value read_pbrt_scene(const std::string& path, LoadContext& context) {
    pbrt::Reader reader(path, context);
    const Location whole_file = parse_scene(path, reader);
    read_options(whole_file, reader);
    for (const pbrt::Placed& light : reader.lights) read_light(light, reader);
    for (const pbrt::Placed& shape : reader.shapes) read_shape(shape, reader);
    return reader.finish(whole_file);
}

}  // namespace kaustik
