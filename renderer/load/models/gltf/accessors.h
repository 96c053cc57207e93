#pragma once

#include <vector>

#include "renderer/load/models/gltf/document.h"

namespace kaustik {

/// The first `width` components of each of an accessor's elements, with its normalisation and sparse values applied.
std::vector<float> read_floats(const GltfDocument& document, int accessor, int width);
std::vector<uint32_t> read_integers(const GltfDocument& document, int accessor, int width);

std::vector<Vec3> read_vectors(const GltfDocument& document, int accessor);

}  // namespace kaustik
