#pragma once

#include <functional>

#include "integrators/raster/stage.h"
#include "integrators/raster/triangle.h"
#include "renderer/render/film/film.h"

namespace kaustik::raster {

/// In pixels. Tiles start at the corner of the window.
inline constexpr int tile_side = 64;

/// A list of things for each tile of a window.
template <class Item>
class Bins {
public:
    explicit Bins(const Window& window = {})
        : window_(window), columns_(tiles_over(window.width)), lists_(size_t(columns_) * tiles_over(window.height)) {}

    /// To each tile that some pixels of the window reach.
    void add(const Window& pixels, const Item& item) {
        const int left = pixels.left - window_.left, top = pixels.top - window_.top;
        for (int row = top / side; row < tiles_over(top + pixels.height); ++row)
            for (int column = left / side; column < tiles_over(left + pixels.width); ++column)
                lists_[size_t(row) * columns_ + column].push_back(item);
    }

    const std::vector<Item>& of(const Window& tile) const {
        return lists_[size_t((tile.top - window_.top) / side) * columns_ + (tile.left - window_.left) / side];
    }

    const Window& window() const { return window_; }
    size_t tile_count() const { return lists_.size(); }
    Window tile(size_t index) const {
        const int left = int(index % columns_) * side, top = int(index / columns_) * side;
        return {window_.left + left, window_.top + top, std::min(side, window_.width - left),
                std::min(side, window_.height - top)};
    }

private:
    static constexpr int side = tile_side;
    static int tiles_over(int pixels) { return (pixels + side - 1) / side; }

    Window window_;
    int columns_;
    std::vector<std::vector<Item>> lists_;
};

/// What a tile shows.
struct Fragments {
    struct Layer {
        uint32_t pixel;
        float nearness;
        const ScreenTriangle* triangle;
    };

    // The z-buffer, and the opaque triangle that won each pixel, if any.
    std::vector<float> nearness;
    std::vector<const ScreenTriangle*> opaque;
    std::vector<Layer> layers;  // what is see-through in front of that: by pixel, and then from the front
};

struct FrameSettings {
    float time;
    bool cull_back_faces = false;
    bool with_glass = true;
    std::function<bool(uint32_t instance, const Finish&)> leaves_out;  // may be empty
};

/// The triangles of a stage as a view shows them: projected, clipped, and sorted into the tiles of a window.
class TriangleFrame {
public:
    TriangleFrame(const Stage& stage, const View& seen_by, const Window& window, const FrameSettings& settings);
    TriangleFrame(const TriangleFrame&) = delete;
    TriangleFrame& operator=(const TriangleFrame&) = delete;

    Fragments rasterise(const Window& tile) const;
    /// In parallel.
    void for_each_tile(const std::function<void(const Window& tile, Fragments& fragments)>& visit) const;

    const View view;
    const float time;

private:
    std::vector<std::vector<std::vector<ScreenTriangle>>> batches_;  // for each run of instances
    Bins<const ScreenTriangle*> bins_;
};

/// Whether more than half of the light is stopped by a triangle at a pixel's sample, as far as cut-outs go.
bool is_solid_at(const Stage& stage, const TriangleFrame& frame, const Fragments::Layer& layer, const Window& tile);

}  // namespace kaustik::raster
