#pragma once

#include <string>
#include <vector>

#include "renderer/render/film/filter.h"

namespace kaustik {

struct Declaration;
class Parameters;

/// A rectangle of pixels in the frame.
struct Window {
    int left = 0, top = 0, width = 0, height = 0;

    size_t pixel_count() const { return size_t(width) * height; }
    bool contains(int x, int y) const { return x >= left && x < left + width && y >= top && y < top + height; }
    size_t index(int x, int y) const { return size_t(y - top) * width + (x - left); }
};

/// What an EXR file holds beside the colour.
enum class Layer { alpha, albedo, normal, depth, position, object_id, variance, sample_count };

struct FilmSettings {
    int width = 0, height = 0;
    Window window;  // what is rendered: the frame, or its crop
    Filter filter;
    float clamp = infinity;
    std::vector<Layer> layers;  // sorted

    bool needs_geometry() const { return !layers.empty() && layers.front() <= Layer::object_id; }
};

const Declaration& film_declaration();
FilmSettings read_film(const Parameters& film);

}  // namespace kaustik
