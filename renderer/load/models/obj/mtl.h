#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "accel/math/vector.h"
#include "materials/base/errors/errors.h"

namespace kaustik {

/// A `map_` statement with its options.
struct MtlMap {
    std::string file;  // as written, with any comment
    Location location;
    Vec2 scale{1, 1}, offset{0, 0};
    float base = 0, gain = 1;
    float bump_multiplier = 1;
    bool clamp = false;
    std::string channel, colour_space;  // in lower case; empty if not written
};

/// What an MTL file says of one material, and no more: there are no defaults. Keys are in lower case.
struct MtlMaterial {
    std::string name;
    Location location;
    bool from_blender = false;           // Blender stores its own material in the classic keys
    std::map<std::string, Vec3> values;  // one number stands for three
    std::map<std::string, MtlMap> maps;  // without "map_"

    bool has(const std::string& key) const { return values.contains(key) || maps.contains(key); }

    Vec3 colour(const std::string& key, float fallback) const {
        const auto found = values.find(key);
        return found == values.end() ? Vec3(fallback) : found->second;
    }

    float number(const std::string& key, float fallback) const { return colour(key, fallback).x; }
};

/// Throws InputError for a value that is not a number.
std::vector<MtlMaterial> parse_mtl(const std::shared_ptr<const Source>& source);

}  // namespace kaustik
