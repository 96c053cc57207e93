#pragma once

#include "materials/base/files/load_context.h"
#include "materials/base/parameters/value.h"

namespace kaustik {

// Each reader turns another renderer's scene into a description of ours, which is not yet validated. It warns of all
// that it leaves out or approximates, and throws InputError for a broken file.

/// `definitions` is an object with the values of the file's $names.
Value read_mitsuba_scene(const std::string& path, const Value& definitions, LoadContext& context);

/// Of version 3 or 4.
Value read_pbrt_scene(const std::string& path, LoadContext& context);

bool is_tungsten_scene(const Value& json);
Value read_tungsten_scene(const Value& json, LoadContext& context);

}  // namespace kaustik
