#include <fmt/format.h>

#include "integrators/raster/probes.h"
#include "integrators/raster/wireframe.h"
#include "integrators/shared/common.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik::raster {
namespace {

/// Whether a distant light that shines from all round passes a test of its radiance in two directions.
template <class Test>
bool has_sky(const Scene& scene, const Test& test) {
    return std::any_of(scene.lights.distant().begin(), scene.lights.distant().end(), [&](const DistantLight* light) {
        const Rgb one = light->radiance({0.6f, 0.8f, 0}), other = light->radiance({-0.8f, 0.36f, 0.48f});
        return !is_black(one) && !is_black(other) && test(one, other);
    });
}

bool has_environment(const Scene& scene) {
    return has_sky(scene, [](const Rgb&, const Rgb&) { return true; });
}

/// An even sky, or none, would leave a mirror without any features.
bool wants_probes(const Parameters& parameters, const Scene& scene) {
    return parameters.has("reflections") ? parameters.text("reflections") == "scene"
                                         : !has_sky(scene, std::not_equal_to<>());
}

void warn_of_omissions(const IntegratorContext& context, bool shadows, bool probes) {
    const auto say = [&](std::string_view message) { warn(context, "raster", message); };
    const Scene& scene = context.scene;
    for (const Finish& finish : scene.surfaces.finishes) {
        const Material& material = *finish.material;
        if (material.invisible) continue;
        if (material.lobes.transmits)
            say(fmt::format("the material '{}' lets light straight through, without refraction", material.name));
        else if ((material.lobes.specular || material.lobes.glossy) && !material.lobes.diffuse)
            say(fmt::format("the material '{}' reflects {}", material.name,
                            probes ? "the scene as it looks from the middle of its shape"
                                   : "only the sky; set 'reflections' to 'scene' for the other shapes"));
    }
    const Interior& fog = scene.surfaces.interiors[0];
    const auto is_medium = [](const Finish& finish) { return finish.material->invisible; };
    if (scene.features.scattering_media || !is_black(fog.absorption) ||
        std::any_of(scene.surfaces.finishes.begin(), scene.surfaces.finishes.end(), is_medium))
        say("fog and media are left out, and so is the scattering inside subsurface materials");
    if (const Material* overlay = scene.flush.overlay())
        say(fmt::format("a face of the material '{}' is flush with another, and a z-buffer may show either",
                        overlay->name));
    if (scene.features.dispersion) say("dispersion is left out");
    if (shadows && has_environment(scene)) say("an 'environment' light casts no shadows but those of a sun in it");
}

/// A z-buffer renderer (Catmull 1974). Each pass draws the scene once, from another place in the pixel, on the lens and
/// in time, as with an accumulation buffer (Haeberli and Akeley 1990).
class Raster final : public Integrator {
public:
    Raster(const Parameters& parameters, const IntegratorContext& context)
        : parameters_(parameters),
          scene_(context.scene),
          settings_(context.settings),
          with_probes_(wants_probes(parameters, scene_)) {
        has_passes = true;
        whole_tile_side = tile_side;
        if (scene_.camera.wraps())
            parameters.fail("type",
                            "'raster' needs a camera that keeps lines straight, which a 'panoramic' one does not");
        if (parameters.has("wireframe")) wireframe_.emplace(parameters.record("wireframe"), context);
        warn_of_omissions(context, parameters.flag("shadows"), with_probes_);
    }

    bool prepare(const Control& control) override {
        if (!lighting_) set_up();
        return !wireframe_ || wireframe_->prepare(control);
    }

    void begin_pass(const Pass& pass, const Control& control) override {
        const std::array<Sample4, 3> u = numbers_of(pass.sample);
        const float time = scene_.features.motion ? u[2].xy.x : 0;
        frame_.reset();
        lighting_->lamps.clear();
        lighting_->u_mix = u[2].z;
        if (lighting_->reflects) lighting_->lamps = lamp_maker_->make(u[1], time);
        if (control.should_stop()) return;
        const Filter::Offset offset = settings_.film.filter.sample(u[0].xy);
        filter_weight_ = offset.weight;
        frame_ = camera_frame(offset.from_centre, {u[0].z, u[0].w}, time);
        if (wireframe_) wireframe_->project(*stage_, *frame_, settings_.film.window);
    }

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const override {
        const Fragments fragments = frame_->rasterise(batch.tile);
        std::vector<FirstSurface> surfaces;
        std::vector<Rgb> radiance =
            shade_tile(*lighting_, *frame_, batch.tile, fragments, batch.needs_geometry ? &surfaces : nullptr);
        if (wireframe_) wireframe_->draw(*frame_, batch.tile, fragments, radiance);
        for (size_t i = 0; i < results.size(); ++i) {
            const int x = batch.requests[i].x, y = batch.requests[i].y;
            results[i] = {radiance[batch.tile.index(x, y)], filter_weight_};
            if (!batch.needs_geometry) continue;
            results[i].surface = surfaces[batch.tile.index(x, y)];
            results[i].object = objects_[settings_.film.window.index(x, y)];
        }
    }

private:
    void set_up() {
        const int sides = parameters_.has("sides")                 ? int(parameters_.integer("sides"))
                          : wireframe_ && wireframe_->shows_mesh() ? 32
                                                                   : 0;
        stage_.emplace(scene_, sides);
        sky_.emplace(scene_.lights);
        lamp_maker_.emplace(*stage_, *sky_,
                            parameters_.flag("shadows") ? int(parameters_.integer("shadow_resolution")) : 0);
        lighting_.emplace(Lighting{*stage_,
                                   *sky_,
                                   {},
                                   {},
                                   parameters_.choice<Shading>("shading"),
                                   parameters_.flag("parallax"),
                                   read_max_bounces(parameters_) > 0});
        if (with_probes_ && lighting_->reflects &&
            std::any_of(scene_.surfaces.finishes.begin(), scene_.surfaces.finishes.end(), is_shiny)) {
            lighting_->lamps = lamp_maker_->make({Vec2(0.5f), 0.5f, 0.5f}, 0.5f);
            lighting_->probes = make_probes(*lighting_);
        }
        if (settings_.film.needs_geometry()) find_objects();
    }

    /// For the camera, the lamps, and the rest. Sobol's points are shifted so that the first is in the middle of all.
    std::array<Sample4, 3> numbers_of(uint32_t sample) const {
        Sampler own(settings_.sampler, Stream::pixel, 0, sample), first(settings_.sampler, Stream::pixel, 0, 0);
        std::array<Sample4, 3> numbers;
        for (Sample4& u : numbers) {
            u = own.next();
            if (settings_.sampler.kind != SamplerKind::sobol) continue;
            const Sample4 start = first.next();
            const auto shifted = [](float x, float by) {
                return std::min(float(std::fmod(double(x) - by + 1.5, 1)), below_one);
            };
            u = {{shifted(u.xy.x, start.xy.x), shifted(u.xy.y, start.xy.y)},
                 shifted(u.z, start.z),
                 shifted(u.w, start.w)};
        }
        return numbers;
    }

    std::unique_ptr<TriangleFrame> camera_frame(const Vec2& offset, const Vec2& u_lens, float time) const {
        return std::make_unique<TriangleFrame>(
            *stage_, View::of(scene_.camera, offset, u_lens, time, stage_->nearest()), settings_.film.window,
            FrameSettings{time, parameters_.flag("cull_back_faces")});
    }

    /// What the middle of each pixel shows, for the layer "object_id".
    void find_objects() {
        const Window& window = settings_.film.window;
        objects_.resize(window.pixel_count());
        const std::unique_ptr<TriangleFrame> frame = camera_frame(Vec2(0), Vec2(0.5f), 0.5f);
        frame->for_each_tile([&](const Window& tile, Fragments& fragments) {
            for (auto layer = fragments.layers.rbegin(); layer != fragments.layers.rend(); ++layer)
                if (is_solid_at(*stage_, *frame, *layer, tile)) fragments.opaque[layer->pixel] = layer->triangle;
            for (int y = tile.top; y < tile.top + tile.height; ++y)
                for (int x = tile.left; x < tile.left + tile.width; ++x)
                    if (const ScreenTriangle* triangle = fragments.opaque[tile.index(x, y)])
                        objects_[window.index(x, y)] = scene_.surfaces.bindings[triangle->instance].object;
        });
    }

    Parameters parameters_;
    const Scene& scene_;
    const RenderSettings& settings_;
    bool with_probes_;
    std::optional<Wireframe> wireframe_;

    std::optional<Stage> stage_;
    std::optional<Sky> sky_;
    std::optional<LampMaker> lamp_maker_;
    std::optional<Lighting> lighting_;
    std::vector<uint32_t> objects_;

    // Of the pass.
    std::unique_ptr<TriangleFrame> frame_;
    float filter_weight_ = 1;
};

}  // namespace
}  // namespace kaustik::raster

namespace kaustik {

IntegratorTable::Entry raster_integrator() {
    return {
        {"raster",
         "A z-buffer renderer: direct light, shadow maps and environment reflections, with no rays. One sample is a "
         "preview.",
         {optional("shading", types::one_of({"flat", "gouraud", "phong"}), "phong",
                   "Computes light for each triangle, at its corners, or for each pixel."),
          optional("shadows", types::boolean(), true, "Draws a shadow map for each light."),
          optional("shadow_resolution", types::integer(16, 4096), 1024,
                   "The side of a distant light's map; the six of a local light have half of it."),
          optional("reflections", types::one_of({"sky", "scene"}), {},
                   "What shiny shapes show; by default the sky if it is a map, and otherwise the scene."),
          optional("parallax", types::boolean(), false, "Shifts textures as if bump maps had their height."),
          optional("cull_back_faces", types::boolean(), false, "Leaves out the triangles that face away."),
          optional("sides", types::integer(3, 2048), {},
                   "Of a full circle of an analytic shape; by default from its size, or 32 under a mesh's wireframe."),
          optional("wireframe", types::record(raster::Wireframe::declaration), {}, "Lines to draw over the picture.")}},
        construct<raster::Raster>};
}

}  // namespace kaustik
