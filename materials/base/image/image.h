#pragma once

#include <map>
#include <string>
#include <vector>

#include "materials/base/colour/colour.h"

namespace kaustik {

/// Float pixels with named channels, interleaved; row 0 is the top. The first three channels are linear R, G and B.
struct Image {
    int width = 0, height = 0;
    std::vector<std::string> channels;
    std::vector<float> values;
    std::map<std::string, std::string> metadata;  // kept in EXR files

    /// Whether the colour is as yet not multiplied by the channel "A", as in a PNG file. In a render it is.
    bool straight_alpha = false;
    /// Whether its file holds integers, as pictures for display do, which end at white.
    bool display_referred = false;
    /// Which layer or part of its file gave R, G and B, if the file had no plain ones or several parts.
    std::string chosen_layer;

    /// Where a cropped image lies in its frame. The frame's size is 0 for an image that is whole.
    int left = 0, top = 0, frame_width = 0, frame_height = 0;

    Image() = default;
    Image(int columns, int rows, std::vector<std::string> channel_names = {"R", "G", "B"})
        : width(columns), height(rows), channels(std::move(channel_names)), values(pixel_count() * channels.size()) {}

    size_t pixel_count() const { return size_t(width) * height; }
    float* pixel(size_t index) { return &values[index * channels.size()]; }
    const float* pixel(size_t index) const { return &values[index * channels.size()]; }

    Rgb rgb(size_t index) const { return {pixel(index)[0], pixel(index)[1], pixel(index)[2]}; }
    Rgb rgb(int x, int y) const { return rgb(size_t(y) * width + x); }
    void set_rgb(size_t index, const Rgb& colour) { std::copy_n(&colour.x, 3, pixel(index)); }

    /// The place of a channel, or -1.
    int find_channel(const std::string& name) const {
        const auto found = std::find(channels.begin(), channels.end(), name);
        return found == channels.end() ? -1 : int(found - channels.begin());
    }
};

}  // namespace kaustik
