#include "tools/cli/render/render_scene.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <future>
#include <iostream>

#include "accel/machine/isa.h"
#include "accel/machine/parallel.h"
#include "accel/world/inspector.h"
#include "materials/base/files/atomic_file.h"
#include "materials/base/image/codecs.h"
#include "materials/base/image/write_image.h"
#include "renderer/render/loop/shard_file.h"
#include "tools/cli/cluster/shared_render.h"
#include "tools/cli/render/checkpoint_file.h"
#include "tools/cli/render/progress.h"
#include "tools/cli/shared/interrupt.h"
#include "tools/cli/shared/likely_mistakes.h"
#include "tools/cli/shared/peak_memory.h"
#include "tools/cli/shared/warnings.h"

namespace kaustik {
namespace {

class SceneRun {
public:
    SceneRun(const RenderOptions& options, const RenderFiles& files, int ranks)
        : options_(options), files_(files), ranks_(ranks) {}

    int run() {
        check_outputs();
        Job job(files_.scene, options_.overrides(), context_);
        job.settings.shard = options_.shard();
        check_settings(job);
        warn_of_likely_mistakes(job, context_.warnings);
        report_warnings(context_.warnings, options_.strict);

        Render render(*job.scene, *job.integrator, job.settings);
        if (!files_.checkpoint.empty()) resume_from(files_.checkpoint, job, render);
        const InterruptGuard guard;
        const Clock::time_point render_start = Clock::now();
        const Render::Outcome outcome = run_passes(job, render);
        const double render_seconds = seconds_since(render_start);

        save(job, render);
        if (!render.provisional())
            for (const Integrator::SideFile& file : job.integrator->side_files())
                replace_file(file.path, file.contents());
        if (!files_.stats.empty()) write_stats(job, render, render_seconds);
        sum_up(job, render, outcome);
        return InterruptGuard::flag() || outcome == Render::Outcome::interrupted ? exit_status::interrupted
                                                                                 : exit_status::done;
    }

private:
    bool sharded() const { return !options_.shard_text.empty(); }

    void check_outputs() const {
        for (const std::string& path : files_.images) require_image_path(path);
        for (const std::string& path : {files_.checkpoint, files_.stats})
            if (!path.empty()) require_writable(path);
        if (sharded() && std::none_of(files_.images.begin(), files_.images.end(), holds_layers))
            throw InputError("--shard needs an .exr output, which holds what 'kaustik merge' reads");
    }

    void check_settings(const Job& job) {
        for (const std::string& path : files_.images)
            require_image_size(path, job.settings.film.window.width, job.settings.film.window.height);
        if (sharded() && job.settings.noise_target > 0)
            throw InputError("--shard does not work with 'noise_target', since no shard sees all of a pixel's samples");
        if (ranks_ > 1 && job.settings.noise_target > 0)
            throw InputError("'noise_target' does not work across MPI ranks, since none sees all of a pixel's samples");
        for (const Integrator::SideFile& file : job.integrator->side_files()) require_writable(file.path);
        const std::vector<Layer>& layers = job.settings.film.layers;
        if (!layers.empty() && layers.back() != Layer::alpha &&
            std::none_of(files_.images.begin(), files_.images.end(), holds_layers))
            context_.warnings.add(files_.images[0] + ": only an .exr output holds the film's 'layers'");
    }

    Render::Outcome run_passes(const Job& job, Render& render) {
        Control control{&InterruptGuard::flag()};
        if (job.settings.seconds) control.deadline = seconds_after(start_, *job.settings.seconds);
        ProgressDisplay display(std::cerr, isatty(STDERR_FILENO), control.deadline);
        Clock::time_point last_saved = Clock::now();
        control.on_progress = [&](std::string_view stage, double share) {
            load_codecs_meanwhile();
            if (!options_.quiet) display.update(stage, share);
            if (render.passes() == 0 && is_overdue(control)) {
                display.erase();
                excuse_overrun();
            }
            if (seconds_since(last_saved) <
                options_.checkpoint_interval.value_or(files_.checkpoint.empty() ? infinity : 60))
                return;
            // A disk that is full now may have room by the end, so the render goes on.
            try {
                save(job, render);
            } catch (const SystemError& error) {
                display.erase();
                context_.warnings.add(error.what());
                report_warnings(context_.warnings);
            }
            last_saved = Clock::now();
        };
        const Render::Outcome outcome = ranks_ > 1 ? lead_render(job, render, control, assisted_) : render.run(control);
        display.erase();
        if (render.passes() == 1 && is_overdue(control)) excuse_overrun();
        return outcome;
    }

    static bool is_overdue(const Control& control) {
        constexpr double tolerated_seconds = 0.5;
        return control.has_deadline() && seconds_since(control.deadline) > tolerated_seconds;
    }

    /// It is no warning, since --strict must not depend on the speed of the machine.
    void excuse_overrun() {
        if (!std::exchange(overrun_excused_, true))
            std::cerr << files_.scene << ": the time limit has passed, but every pixel needs its first sample\n";
    }

    /// Not before the first step, since no thread can start while libraries load. A failure ends the render early.
    void load_codecs_meanwhile() {
        if (std::ranges::none_of(files_.images, needs_codecs)) return;
        if (!codecs_.valid()) codecs_ = std::async(std::launch::async, [] { image_codecs(); });
        if (codecs_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) codecs_.get();
    }

    /// An earlier image is worth more than one with holes.
    bool keeps_earlier_image(const std::string& path) {
        const auto [entry, fresh] = earlier_images_.try_emplace(path);
        if (fresh) entry->second = output_exists(path);
        return entry->second;
    }

    /// Tries every file, so that one failure does not cost the others.
    void save(const Job& job, const Render& render) {
        std::vector<std::string> failures;
        const auto attempt = [&](const auto& write) {
            try {
                write();
            } catch (const SystemError& error) {
                failures.emplace_back(error.what());
            }
        };
        if (!files_.checkpoint.empty()) attempt([&] { save_checkpoint(files_.checkpoint, job, render); });
        // A shard may rightly have no samples.
        const bool is_whole = render.passes() > 0 || job.settings.shard.share_of(job.settings.spp) == 0;
        if (is_whole || render.film().largest_count() > 0) {
            const Image image = sharded()
                                    ? shard_image(render.film(), job.settings.shard, job.fingerprint(), job.description)
                                    : render.film().image();
            for (const std::string& path : files_.images)
                if (is_whole || !keeps_earlier_image(path)) attempt([&] { write_image(path, image, job.display); });
        }
        if (!failures.empty()) throw SystemError(fmt::format("{}", fmt::join(failures, "\n")));
    }

    void write_stats(const Job& job, const Render& render, double render_seconds) const {
        const Value seconds = Value::object({{"load", job.load_seconds},
                                             {"build", job.build_seconds},
                                             {"render", render_seconds},
                                             {"total", seconds_since(start_)}});
        const Accelerator& accelerator = *job.scene->accelerator;
        const Inspector* inspector = accelerator.inspector();
        const Value stats = Value::object({{"version", 1},
                                           {"seconds", seconds},
                                           {"rays", double(RayCount::total() - rays_before_ + assisted_.rays)},
                                           {"triangles", double(job.scene->surfaces.world.triangle_count())},
                                           {"peak_memory_bytes", peak_memory_bytes()},
                                           {"isa", std::string(active_isa_name())},
                                           {"accelerator", job.accelerator_name()},
                                           {"accelerator_bytes", double(accelerator.memory_bytes())},
                                           {"sah_cost", inspector ? Value(inspector->sah_cost()) : Value()},
                                           {"integrator", job.integrator_name()},
                                           {"spp", render.film().mean_count()},
                                           {"ranks", ranks_},
                                           {"threads", thread_count() + assisted_.threads}});
        replace_file(files_.stats, stats.to_string() + "\n");
    }

    /// A crop may well be black.
    static bool is_black_frame(const Job& job, const Render& render) {
        const FilmSettings& film = job.settings.film;
        if (render.passes() == 0 || film.window.pixel_count() < size_t(film.width) * film.height) return false;
        for (size_t pixel = 0; pixel < film.window.pixel_count(); ++pixel)
            if (render.film().colour(pixel) != Rgb(0)) return false;
        return true;
    }

    void sum_up(const Job& job, const Render& render, Render::Outcome outcome) {
        if (render.provisional())
            context_.warnings.add(job.integrator_name() +
                                  ": stopped before it had finished preparing, so the image is rough");
        for (const std::string& path : files_.images)
            if (render.passes() == 0 && outcome == Render::Outcome::interrupted && keeps_earlier_image(path))
                context_.warnings.add(path + ": it is left as it was, since some pixels had no sample yet");
        if (is_black_frame(job, render)) warn_of_black_image(job, context_.warnings);
        if (const uint64_t overflowed = render.samples_not_finite() + assisted_.samples_not_finite)
            context_.warnings.add(
                fmt::format("{}: {} samples overflowed, and count as black", files_.scene, overflowed));
        report_warnings(context_.warnings, options_.strict && outcome != Render::Outcome::interrupted);
        if (options_.quiet) return;
        const Window& window = job.settings.film.window;
        std::cerr << fmt::format(
            "{}: {}x{}, {}, {:g} spp in {}{}{}\n", fmt::join(files_.images, ", "), window.width, window.height,
            job.integrator_name(), std::round(render.film().mean_count() * 10) / 10,
            format_duration(seconds_since(start_)),
            ranks_ > 1 ? fmt::format(" on {} ranks with {} threads in all", ranks_, thread_count() + assisted_.threads)
                       : "",
            outcome == Render::Outcome::interrupted ? " (interrupted)" : "");
    }

    const RenderOptions& options_;
    const RenderFiles& files_;
    const int ranks_;
    AssistedWork assisted_;
    LoadContext context_;
    Clock::time_point start_ = Clock::now();
    uint64_t rays_before_ = RayCount::total();
    std::shared_future<void> codecs_;
    std::map<std::string, bool> earlier_images_;
    bool overrun_excused_ = false;
};

}  // namespace

int render_scene(const RenderOptions& options, const RenderFiles& files, int ranks) {
    return SceneRun(options, files, ranks).run();
}

}  // namespace kaustik
