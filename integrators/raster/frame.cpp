#include "integrators/raster/frame.h"

#include "accel/machine/parallel.h"

namespace kaustik::raster {
namespace {

using Batch = std::vector<ScreenTriangle>;

/// Turns the triangles of one instance into those of the picture.
class InstanceProjector {
public:
    InstanceProjector(const Stage& stage, const View& view, const Window& window, const FrameSettings& settings,
                      uint32_t instance)
        : stage_(stage),
          mesh_(stage.mesh_of(instance)),
          window_(window),
          settings_(settings),
          clipper_(view),
          view_(view),
          instance_(instance) {
        const Instance& placed = stage.world.instances[instance];
        const Affine map = placed.pose_at(settings.time).to_world;
        const Vec3* rows[]{&map.x, &map.y, &map.z, &map.origin};
        for (int i = 0; i < 4; ++i) to_clip_[i] = ClipPoint(rows[i]->x, rows[i]->y, rows[i]->z, i == 3) * view.to_clip;
        front_is_clockwise_ = ((map.determinant() < 0) != placed.flipped) != view.mirrored;
    }

    /// Small meshes join the last batch.
    void add_to(std::vector<Batch>& batches) {
        constexpr size_t chunk = 16384;
        if (mesh_.triangles.empty() || is_out_of_sight()) return;
        const Surfaces& surfaces = stage_.scene.surfaces;
        for (const uint32_t slot : surfaces.slots_of(instance_)) covers_.push_back(cover_of(surfaces.finishes[slot]));
        if (std::all_of(covers_.begin(), covers_.end(), [](Cover cover) { return cover == Cover::none; })) return;
        vertices_.resize(mesh_.positions.size());
        parallel_chunks(vertices_.size(), chunk, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                const ClipPoint point = project(mesh_.positions[i]);
                const uint32_t outcode = clipper_.outcode(point);
                vertices_[i] = {outcode == 0 ? Clipper::snap(point) : ScreenVertex{}, outcode};
            }
        });
        const size_t first = batches.size() - 1;
        batches.resize(first + (mesh_.triangles.size() + chunk - 1) / chunk);
        parallel_chunks(mesh_.triangles.size(), chunk, [&](size_t begin, size_t end) {
            Batch& batch = batches[first + begin / chunk];
            if (batch.empty()) batch.reserve((end - begin) / 2);
            for (size_t i = begin; i < end; ++i) add_triangle(uint32_t(i), batch);
        });
        if (batches.back().size() > chunk / 8) batches.emplace_back();
    }

private:
    struct ProjectedVertex {
        ScreenVertex snapped;
        uint32_t outcode;
    };

    ClipPoint project(const Vec3& p) const {
        return to_clip_[0] * double(p.x) + to_clip_[1] * double(p.y) + to_clip_[2] * double(p.z) + to_clip_[3];
    }

    bool is_out_of_sight() const {
        const Box3& box = stage_.bounds_of(instance_);
        uint32_t beyond = ~0u;
        for (int i = 0; i < 8; ++i) {
            const ClipPoint p =
                project({(i & 1 ? box.max : box.min).x, (i & 2 ? box.max : box.min).y, (i & 4 ? box.max : box.min).z});
            beyond &= uint32_t(view_.ahead(p) < 0) | uint32_t(p.x < (window_.left - 1) * p.w) << 1 |
                      uint32_t(p.y < (window_.top - 1) * p.w) << 2 |
                      uint32_t(p.x > (window_.left + window_.width) * p.w) << 3 |
                      uint32_t(p.y > (window_.top + window_.height) * p.w) << 4;
        }
        return beyond != 0;
    }

    void add_triangle(uint32_t index, Batch& batch) const {
        const Triangle& t = mesh_.triangles[index];
        const ProjectedVertex &a = vertices_[t[0]], &b = vertices_[t[1]], &c = vertices_[t[2]];
        if ((a.outcode | b.outcode | c.outcode) == 0)
            return offer({{a.snapped, b.snapped, c.snapped}, instance_, index, false}, batch);
        if ((a.outcode & b.outcode & c.outcode) == 0) add_clipped(index, batch);
    }

    void add_clipped(uint32_t index, Batch& batch) const {
        const std::array<Vec3, 3> p = mesh_.corners(index);
        const std::vector<ScreenVertex> polygon = clipper_.clip({project(p[0]), project(p[1]), project(p[2])});
        for (size_t i = 2; i < polygon.size(); ++i)
            offer({{polygon[0], polygon[i - 1], polygon[i]}, instance_, index, true}, batch);
    }

    [[gnu::always_inline]] void offer(ScreenTriangle triangle, Batch& batch) const {
        // Most triangles of a fine mesh fall between the samples.
        const Window pixels = triangle.pixels_within(window_);
        if (std::min(pixels.width, pixels.height) <= 0) return;
        if (pixels.width + pixels.height <= 3) {
            const EdgeFunctions edges(triangle, pixels);
            if (!edges.covers(0, 0) && !edges.covers(pixels.width - 1, pixels.height - 1)) return;
        }
        if (settings_.cull_back_faces && (triangle.signed_area() > 0) != front_is_clockwise_) return;
        const Cover cover = covers_[covers_.size() == 1 ? 0
                                                        : stage_.world.geometry_of(instance_).material_slot(
                                                              stage_.primitive(instance_, triangle.triangle))];
        triangle.see_through = cover == Cover::see_through;
        if (cover != Cover::none) batch.push_back(triangle);
    }

    enum class Cover { none, see_through, opaque };

    Cover cover_of(const Finish& finish) const {
        if (settings_.leaves_out && settings_.leaves_out(instance_, finish)) return Cover::none;
        const Lobes lobes = finish.material->lobes;
        if (finish.material->invisible || (lobes.transmits && !lobes.diffuse && !settings_.with_glass))
            return Cover::none;
        return finish.cut_out || (lobes.transmits && settings_.with_glass) ? Cover::see_through : Cover::opaque;
    }

    const Stage& stage_;
    const Mesh& mesh_;
    const Window window_;
    const FrameSettings& settings_;
    const Clipper clipper_;
    const View& view_;
    uint32_t instance_;
    bool front_is_clockwise_;
    std::vector<Cover> covers_;  // for each material slot
    ClipPoint to_clip_[4];
    std::vector<ProjectedVertex> vertices_;
};

}  // namespace

TriangleFrame::TriangleFrame(const Stage& stage, const View& seen_by, const Window& window,
                             const FrameSettings& settings)
    : view(seen_by), time(settings.time), bins_(window) {
    const size_t count = stage.world.instances.size(), run = count / 256 + 1;
    batches_.assign(count / run + 1, std::vector<Batch>(1));
    parallel_chunks(count, run, [&](size_t begin, size_t end) {
        for (auto instance = uint32_t(begin); instance < end; ++instance)
            InstanceProjector(stage, view, window, settings, instance).add_to(batches_[begin / run]);
    });
    // In the order of the scene, which settles ties of depth as the accelerators do.
    for (const std::vector<Batch>& of_run : batches_)
        for (const Batch& batch : of_run)
            for (const ScreenTriangle& triangle : batch) bins_.add(triangle.pixels_within(window), &triangle);
}

Fragments TriangleFrame::rasterise(const Window& tile) const {
    Fragments made{std::vector(tile.pixel_count(), -infinity), std::vector<const ScreenTriangle*>(tile.pixel_count())};
    float* const nearest = made.nearness.data();
    const ScreenTriangle** const opaque = made.opaque.data();
    std::vector<const ScreenTriangle*> see_through;
    const std::vector<const ScreenTriangle*>& bin = bins_.of(tile);
    for (size_t i = 0; i < bin.size(); ++i) {
        const ScreenTriangle* const triangle = bin[i];
        const ScreenTriangle* const later = bin[std::min(i + 12, bin.size() - 1)];
        __builtin_prefetch(later);
        __builtin_prefetch(&later->see_through);
        if (triangle->see_through) {
            see_through.push_back(triangle);
            continue;
        }
        triangle->fill(tile, [=](int x, int y, float nearness) {
            const size_t pixel = tile.index(x, y);
            if (!(nearness > nearest[pixel])) return;
            nearest[pixel] = nearness;
            opaque[pixel] = triangle;
        });
    }
    for (const ScreenTriangle* triangle : see_through)
        triangle->fill(tile, [&](int x, int y, float nearness) {
            const auto pixel = uint32_t(tile.index(x, y));
            if (nearness > nearest[pixel]) made.layers.push_back({pixel, nearness, triangle});
        });
    std::stable_sort(made.layers.begin(), made.layers.end(), [](const Fragments::Layer& a, const Fragments::Layer& b) {
        return a.pixel != b.pixel ? a.pixel < b.pixel : a.nearness > b.nearness;
    });
    return made;
}

void TriangleFrame::for_each_tile(const std::function<void(const Window&, Fragments&)>& visit) const {
    parallel_for(bins_.tile_count(), [&](size_t index) {
        Fragments fragments = rasterise(bins_.tile(index));
        visit(bins_.tile(index), fragments);
    });
}

bool is_solid_at(const Stage& stage, const TriangleFrame& frame, const Fragments::Layer& layer, const Window& tile) {
    const uint32_t instance = layer.triangle->instance, triangle = layer.triangle->triangle;
    const Texture& opacity = stage.finish(instance, triangle).material->opacity;
    if (!opacity.varies()) return opacity.average().x >= 0.5f;
    const int x = tile.left + int(layer.pixel) % tile.width, y = tile.top + int(layer.pixel) / tile.width;
    const Vec3 point(frame.view.point_at(x, y, frame.view.depth_of(layer.nearness)));
    const Vec2 weights = stage.weights_of(instance, triangle, point, frame.time);
    const Hit hit{0, weights.x, weights.y, stage.primitive(instance, triangle), instance};
    return opacity.scalar(stage.scene.surfaces.texture_point(hit, {.position = point, .time = frame.time})) >= 0.5f;
}

}  // namespace kaustik::raster
