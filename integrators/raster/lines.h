#pragma once

#include <functional>

#include "accel/math/vector.h"
#include "renderer/render/film/film_settings.h"

namespace kaustik::raster {

/// x and y in pixels, whose samples lie at whole numbers, and z the nearness.
struct ScreenLine {
    Vec3d from, to;
};

/// Cuts a line to a rectangle (Cohen and Sutherland). Returns false if nothing is left.
bool clip_line(ScreenLine& line, const Imath::Box2d& rectangle);

/// Gets a pixel, the share of it that is covered, and the nearby point of the line.
using LinePlot = std::function<void(int x, int y, float coverage, const Vec3d& on_line)>;

// Both draw the part of a line that is in a window, and each pixel the same whatever the window.

/// One pixel for each step along the longer axis (Bresenham 1965).
void draw_bresenham(const ScreenLine& line, const Window& window, const LinePlot& plot);
/// Two, which share the step by their distance from the line (Wu 1991).
void draw_antialiased(const ScreenLine& line, const Window& window, const LinePlot& plot);

}  // namespace kaustik::raster
