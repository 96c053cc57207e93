#include "tools/cli/compare/compare_command.h"

#include <fmt/format.h>

#include <filesystem>
#include <iostream>
#include <set>

#include "integrators/shared/caustics.h"
#include "materials/base/errors/limits.h"
#include "materials/base/files/atomic_file.h"
#include "materials/base/image/write_image.h"
#include "renderer/load/description/description.h"
#include "renderer/load/shapes/model_library.h"
#include "tools/cli/compare/comparison.h"
#include "tools/cli/render/render_options.h"
#include "tools/cli/report/page.h"
#include "tools/cli/report/text.h"
#include "tools/cli/shared/interrupt.h"
#include "tools/cli/shared/replicates.h"

namespace kaustik {
namespace {

/// How much more time or samples the reference gets than a variant, unless the user says.
constexpr int reference_effort = 16;

class CompareCommand : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> list{
            {"SCENE", &comparison_.scene, "FILE", "The scene file", true},
            {"--integrators", &variant_list_, "A,B",
             "What to compare, as in whitted,path,path:max_bounces=2:accel=kdtree", true},
            {"-o,--output", &folder_, "DIR", "The folder for the page, the figures and the images", true},
            {"--time", &shared_.seconds, "SECONDS", "For each, preparation included", false, 1e-6, 1e7},
            {"--runs", &runs_, "N", "Renders of each, to tell bias from noise; 1 skips that (default 2)", false, 1,
             1000},
            {"--reference", &reference_path_, "IMAGE", "The right image; without it, one is rendered"},
            {"--reference-integrator", &reference_name_, "NAME",
             "path, bdpt or vcm; by default the first that finds all the light"},
            {"--reference-time", &reference_seconds_, "SECONDS", "By default, 16 times --time", false, 1e-6, 1e9},
            {"--reference-spp", &reference_spp_, "N", "By default, 16 times --spp", false, 1,
             limits::samples_per_pixel}};
        const std::set<std::string> as_in_render{"--spp",  "--accel",   "--resolution", "--crop",  "--camera",
                                                 "--seed", "--threads", "--set",        "--quiet", "-D,--define"};
        for (Option& option : shared_.options())
            if (as_in_render.contains(option.names)) list.push_back(std::move(option));
        return list;
    }

    int run() override {
        const std::vector<Variant> variants = parse_variants(variant_list_);
        check_arguments(variants);
        prepare_report_folder(folder_);
        std::vector<std::string> files;
        files.reserve(variants.size());
        for (const Variant& variant : variants) files.push_back(unused_file_name(variant));
        for (const std::string& file : files) require_writable(folder_ + "/" + file);
        for (const char* file : {"results.json", "results.csv"}) require_writable(folder_ + "/" + file);
        if (reference_path_.empty()) require_writable(folder_ + "/reference.exr");
        comparison_.runs = int(runs_.value_or(2));
        const InterruptGuard guard;
        with_threads(int(shared_.threads.value_or(0)), [&] {
            try {
                comparison_.reference = reference_path_.empty() ? make_reference() : read_reference(reference_path_);
                if (comparison_.reference.estimate.mean.display_referred)
                    note(reference_path_ +
                         ": this reference ends at white and may be tone-mapped, so errors against it mislead; use an "
                         ".exr file");
                for (size_t i = 0; i < variants.size(); ++i) try_variant(variants[i], files[i]);
            } catch (const Interrupted&) {
                note("The comparison was interrupted.");
                status_ = exit_status::interrupted;
            }
            if (comparison_.measurements.empty()) return;
            std::cout << comparison_table(comparison_);
            write_comparison(comparison_, folder_);
            progress(folder_ + "/index.html is written");
        });
        return status_;
    }

private:
    std::vector<std::string> overrides(const Variant& variant, RenderOptions settings) const {
        settings.integrator = variant.integrator;
        std::vector<std::string> list = settings.overrides();
        list.insert(list.end(), variant.overrides.begin(), variant.overrides.end());
        return list;
    }

    /// Finds slips before any time is spent.
    void check_arguments(const std::vector<Variant>& variants) const {
        if (!reference_path_.empty() && (!reference_name_.empty() || reference_seconds_ || reference_spp_))
            throw InputError("--reference gives the reference, so the options for rendering one do not apply");
        if (!reference_name_.empty() && reference_name_ != "path" && reference_name_ != "bdpt" &&
            reference_name_ != "vcm")
            throw InputError(fmt::format(
                "--reference-integrator takes one that converges to the exact image, path, bdpt or vcm, not '{}'",
                reference_name_));
        LoadContext context;
        ModelLibrary models(context);
        for (const Variant& variant : variants)
            read_description(comparison_.scene, overrides(variant, shared_), models);
    }

    std::unique_ptr<Job> reference_job(const std::string& integrator, LoadContext& context) const {
        const Variant unbiased{
            "reference", integrator, {"film.clamp=null", "sampler.noise_target=null", "sampler.type=sobol"}};
        return std::make_unique<Job>(comparison_.scene, overrides(unbiased, shared_), context);
    }

    /// A reference that lacks a caustic would rank the integrators that find it last.
    std::string integrator_for_caustics(const Job& path_job) {
        // A source of this size, the sun's times four, is found by one path in ten thousand.
        constexpr float small_solid_angle = 3e-4f;
        const Value* bounces = path_job.description.find("integrator")->find("max_bounces");
        const CausticSurvey caustics =
            find_caustics(*path_job.scene, bounces ? uint32_t(bounces->number()) : UINT32_MAX, small_solid_angle);
        if (!caustics.exist) return "path";
        note(caustics.seen_through_specular
                 ? "The reference is made with vcm, since only photons find a small light's caustics behind glass. "
                   "They are slightly blurred."
                 : "The reference is made with bdpt, since path does not find a small light's caustics.");
        return caustics.seen_through_specular ? "vcm" : "bdpt";
    }

    ComparisonReference make_reference() {
        std::string integrator = reference_name_.empty() ? "path" : reference_name_;
        std::optional<LoadContext> context(std::in_place);
        std::unique_ptr<Job> loaded = reference_job(integrator, *context);
        if (reference_name_.empty()) integrator = integrator_for_caustics(*loaded);
        if (integrator != loaded->integrator_name()) {
            loaded.reset();
            loaded = reference_job(integrator, context.emplace());
        }
        Job& job = *loaded;
        RenderSettings& settings = job.settings;
        if (settings.seconds) *settings.seconds *= reference_effort;
        settings.spp =
            uint32_t(std::min<uint64_t>(uint64_t(settings.spp) * reference_effort, limits::samples_per_pixel));
        if (reference_seconds_ || reference_spp_) {
            settings.seconds = reference_seconds_;
            settings.spp = uint32_t(reference_spp_.value_or(limits::samples_per_pixel));
        }
        progress(fmt::format(
            "rendering the reference with {}, {}", integrator,
            settings.seconds ? fmt::format("for {:g} s", *settings.seconds) : fmt::format("at {} spp", settings.spp)));
        ComparisonReference reference = render_reference(job);
        note_warnings("reference", *context);
        write_image(folder_ + "/" + reference.file, pack_estimate(reference.estimate));
        return reference;
    }

    /// One that cannot render this scene does not cost the others.
    void try_variant(const Variant& variant, const std::string& file) {
        LoadContext context;
        try {
            Job job(comparison_.scene, overrides(variant, shared_), context);
            const Window& window = job.settings.film.window;
            const Image& reference = comparison_.reference.estimate.mean;
            if (window.width != reference.width || window.height != reference.height)
                throw InputError(fmt::format("the image is {}x{}, but {} is {}x{}", window.width, window.height,
                                             comparison_.reference.file, reference.width, reference.height));
            if (comparison_.measurements.empty()) adopt_settings(job);
            if (!reference_path_.empty()) avoid_seed_of(comparison_.reference, job);
            progress("rendering with " + variant.name);
            Measurement result = measure(job, comparison_.reference.estimate, comparison_.runs);
            result.variant = variant;
            result.file = file;
            if (!result.prepared) context.warnings.add("the time ran out before it had finished preparing");
            write_image(folder_ + "/" + result.file, result.image);
            comparison_.measurements.push_back(std::move(result));
        } catch (const InputError& error) {
            note(variant.name + " is left out: " + error.what());
            status_ = exit_status::bad_input;
        }
        note_warnings(variant.name, context);
    }

    void adopt_settings(const Job& job) {
        comparison_.display = job.display;
        comparison_.seconds = job.settings.seconds;
        if (job.settings.spp < limits::samples_per_pixel) comparison_.spp = job.settings.spp;
    }

    std::string unused_file_name(const Variant& variant) {
        for (int number = 1;; ++number) {
            std::string name = file_name_text(variant.name) + (number > 1 ? fmt::format("-{}.exr", number) : ".exr");
            std::error_code missing;
            if (!std::filesystem::equivalent(folder_ + "/" + name, reference_path_, missing) &&
                file_names_.insert(name).second)
                return name;
        }
    }

    void note(const std::string& text) {
        std::cerr << text << '\n';
        comparison_.notes.push_back(text);
    }

    void note_warnings(const std::string& name, LoadContext& context) {
        for (const std::string& warning : context.warnings.take())
            if (warnings_.insert(warning).second) note(fmt::format("{}: {} [warning]", name, warning));
    }

    void progress(const std::string& text) const {
        if (!shared_.quiet) std::cerr << text << '\n';
    }

    RenderOptions shared_;
    std::string variant_list_, folder_, reference_path_, reference_name_;
    std::optional<int64_t> runs_, reference_spp_;
    std::optional<double> reference_seconds_;
    Comparison comparison_;
    std::set<std::string> file_names_, warnings_;
    int status_ = exit_status::done;
};

}  // namespace

std::unique_ptr<Command> make_compare_command() {
    return std::make_unique<CompareCommand>();
}

}  // namespace kaustik
