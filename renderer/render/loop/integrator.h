#pragma once

#include "materials/base/parameters/parameters.h"
#include "renderer/render/loop/control.h"
#include "renderer/render/loop/render_settings.h"
#include "renderer/render/loop/samples.h"

namespace kaustik {

class LoadContext;

/// A light transport algorithm. The render loop owns threads, time limits, progress, checkpoints and shards. For them
/// to work, a sample must be a function of the scene, the settings, the pixel and the sample's index alone.
class Integrator {
public:
    virtual ~Integrator() = default;

    /// Work that all samples share. If `control` stops it early, it leaves things fit for a rough picture and returns
    /// false. It is called again when the render continues, and may pick up where it stopped.
    virtual bool prepare(const Control& /*control*/) { return true; }

    /// Called before the samples with these indices are taken, for an integrator that learns from earlier ones. Returns
    /// false if `control` stopped it. It may report how much of this call's work is done.
    virtual bool learn(uint32_t /*first_sample*/, uint32_t /*last_sample*/, const Control& /*control*/) { return true; }

    /// Called before each pass if `has_passes`. It may return at once when `control` says stop: the pass is then
    /// dropped.
    virtual void begin_pass(const Pass& /*pass*/, const Control& /*control*/) {}

    /// Gives one result for each request. Called from many threads at once.
    virtual void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const = 0;

    /// What `prepare` has done so far, for a checkpoint; only worthwhile if that is slow to do again. `restore` is
    /// called before `prepare`, and throws InputError for bytes that it cannot use.
    virtual std::string save() const { return {}; }
    virtual void restore(std::string_view /*saved*/) {}

    /// Files of its own that the settings ask for, written by `kaustik render` beside the images.
    struct SideFile {
        std::string path;
        std::function<std::string()> contents;
    };
    virtual std::vector<SideFile> side_files() const { return {}; }

    bool has_passes = false;
    bool splats = false;  // its passes leave light on any pixel
    /// Few of a pixel's paths may carry most of its light. Such an integrator must take samples of any pixel of the
    /// frame.
    bool finds_light_by_chance = false;
    /// If above 0, each batch is a whole tile of this side, counted from the corner of the film's window.
    int whole_tile_side = 0;
    /// How many samples it likes to take at a time. A stop is noticed only between batches.
    size_t batch_size = 128;
};

/// Fills in what the extra layers need, if the batch needs geometry.
void find_first_surfaces(const SampleBatch& batch, std::span<SampleResult> results);

/// An integrator that follows one path from the camera at a time.
class CameraPathIntegrator : public Integrator {
public:
    /// Called from many threads at once.
    virtual Rgb radiance(PixelSample& sample) const = 0;

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const final;
};

/// What an integrator is made for. All of it outlives the integrator.
struct IntegratorContext {
    const Scene& scene;
    const RenderSettings& settings;
    LoadContext& loading;    // for warnings, and for files that the picture depends on
    uint64_t lighting_hash;  // of the shapes, materials and lights: all but the camera, film and sampler
};

using IntegratorTable = TypeTable<std::unique_ptr<Integrator>, const IntegratorContext&>;

/// Empty until integrators are added, which must happen before any scene is read.
IntegratorTable& integrator_table();
const Family& integrator_family();

/// The "max_bounces" that every integrator takes; the largest number if it is not set.
uint32_t read_max_bounces(const Parameters& integrator);

}  // namespace kaustik
