#include "tools/cli/regress/run_case.h"

#include <fmt/format.h>

#include <filesystem>

#include "materials/base/errors/limits.h"
#include "materials/base/files/atomic_file.h"
#include "materials/base/files/file_proxy.h"
#include "materials/base/image/write_image.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/pictures.h"
#include "tools/cli/shared/replicates.h"
#include "tools/cli/shared/warnings.h"
#include "tools/metrics/errors.h"
#include "tools/metrics/false_colour.h"
#include "tools/metrics/flip.h"
#include "tools/metrics/significance.h"

namespace kaustik {
namespace {

using CaseOutcome = CaseResult::Outcome;

std::string describe_block(const BlockDifference& block) {
    constexpr const char* channels[] = {"red", "green", "blue"};
    const std::string place =
        block.width * block.height == 1 ? "the pixel" : fmt::format("the {}x{} pixels", block.width, block.height);
    const std::string share =
        block.reference > 0 ? fmt::format(" ({:+.3g}%)", 100 * (block.value / block.reference - 1)) : "";
    return fmt::format("{} is {:.4g} instead of {:.4g}{} in {} at x {}, y {}", channels[block.channel], block.value,
                       block.reference, share, place, block.left, block.top);
}

class CaseRun {
public:
    CaseRun(const RegressionCase& entry, std::optional<uint64_t> seed, CaseResult& result)
        : entry_(entry),
          job_(entry.scene, entry.overrides, context_),
          seed_(seed.value_or(job_.settings.sampler.seed)),
          result_(result) {
        job_.integrator.reset();  // each render makes its own
        if (job_.settings.seconds && job_.settings.spp == limits::samples_per_pixel)
            throw InputError("a time limit gives another image on every run; set \"sampler.spp\"");
    }
    // NOLINTNEXTLINE(bugprone-exception-escape): it throws only when asked to be strict
    ~CaseRun() { report_warnings(context_.warnings); }

    void update(bool allow_missing) {
        if (context_.warnings.lacks_files() && !allow_missing)
            throw InputError(
                "a file of the scene is missing, so the reference is left as it is; --allow-missing stores the render "
                "anyway");
        if (!holds_layers(entry_.reference))
            throw InputError(entry_.reference + ": --update writes only .exr references");
        make_folders(std::filesystem::path(entry_.reference).parent_path());
        require_image_path(entry_.reference);
        const Estimate render = this->render();
        if (const std::string fault = locate_non_finite(render.mean); !fault.empty()) throw InputError(fault);
        write_image(entry_.reference, entry_.is_statistical() ? pack_estimate(render) : render.mean);
        result_.outcome = CaseOutcome::updated;
        if (!entry_.is_statistical()) return;
        const double change = detectable_change(render, entry_.false_alarm_rate);
        result_.message = std::isfinite(change)
                              ? fmt::format("finds changes of brightness from about {:.1f}%", 100 * change)
                              : "the image has no noise";
    }

    void test() {
        const Estimate reference = load_reference();
        const Window& window = job_.settings.film.window;
        if (window.width != reference.mean.width || window.height != reference.mean.height)
            throw InputError(fmt::format("{}: its size is {}x{}, but the scene's is {}x{}", entry_.reference,
                                         reference.mean.width, reference.mean.height, window.width, window.height));
        Estimate render = this->render();
        if (const std::string fault = locate_non_finite(render.mean); !fault.empty())
            return fail(fault, {render.mean, reference.mean, non_finite_map(render.mean, reference.mean),
                                "cyan is not finite"});
        // A PNG or JPEG file has been through the scene's exposure and tone curve, and ends at white.
        if (reference.mean.display_referred) {
            render.mean = displayed(render.mean);
            shown_as_ = {};
        }
        const PixelErrors errors = pixel_errors(render.mean, reference.mean);
        result_.relmse = errors.relmse;
        result_.outcome = errors.max_error == 0 ? CaseOutcome::identical : CaseOutcome::passed;
        if (result_.outcome == CaseOutcome::identical) return;
        if (entry_.is_statistical()) return test_statistically(render, reference);
        if (entry_.exact) return fail_as_unequal(render.mean, reference.mean, errors.max_error);
        test_thresholds(render.mean, reference.mean);
    }

private:
    /// Without the statistical test, it is the very image that `kaustik render` gives.
    Estimate render() const {
        if (entry_.is_statistical()) return render_estimate(job_, seed_, entry_.replicates);
        return {render_replicate(job_, seed_, job_.settings.spp).image};
    }

    /// Throws if the display would hide a change of brightness, since the case could then hardly fail.
    Image displayed(const Image& image) const {
        const auto refuse = [&](std::string_view reason) {
            throw InputError(fmt::format("{}: it cannot show a change of brightness, since {}; use an .exr reference",
                                         entry_.reference, reason));
        };
        if (!job_.display.exposure) refuse("the scene's 'exposure' is \"auto\"");
        DisplaySettings dimmer = job_.display;
        dimmer.exposure = job_.display.exposure.value_or(0) - 0.25f;
        const std::vector<uint8_t> codes = to_display(image, dimmer);
        if (double(std::count(codes.begin(), codes.end(), 255)) > 0.9 * double(codes.size()))
            refuse("nearly all of the picture is above white");
        return as_displayed(image, job_.display);
    }

    Estimate load_reference() const {
        const std::string& path = entry_.reference;
        if (!has_input(path)) throw InputError(path + ": there is no such reference; --update makes it");
        Image image = read_picture(path);
        if (const std::string fault = locate_non_finite(image); !fault.empty()) throw InputError(path + ": " + fault);
        std::optional<Estimate> estimate = unpack_estimate(image, path);
        if (!estimate && entry_.is_statistical())
            throw InputError(path +
                             ": the statistical test needs a reference from --update; for another image, give the case "
                             "\"max_relmse\", \"max_flip\" or \"exact\"");
        if (estimate && entry_.exact)
            throw InputError(path +
                             ": it was made for the statistical test, so no single render can equal it; run --update");
        return estimate ? std::move(*estimate) : Estimate{std::move(image)};
    }

    void test_statistically(const Estimate& render, const Estimate& reference) {
        const Significance test = test_difference(render, reference, entry_.false_alarm_rate);
        result_.p_value = test.p_value;
        result_.message = fmt::format("p = {:.2g}", test.p_value);
        if (test.differs)
            fail(describe_block(test.strongest) + ", " + result_.message,
                 {render.mean, reference.mean, heat_map(test.evidence), "bright where noise cannot explain it"});
    }

    void fail_as_unequal(const Image& image, const Image& reference, double max_error) {
        const Plane unequal =
            make_plane(image, [&](size_t index) { return float(image.rgb(index) != reference.rgb(index)); });
        fail(fmt::format("{} pixels differ, by up to {:.3g}",
                         std::count(unequal.values.begin(), unequal.values.end(), 1.f), max_error),
             {image, reference, heat_map(unequal), "bright where unequal"});
    }

    void test_thresholds(const Image& image, const Image& reference) {
        const Plane flip = flip_hdr(image, reference);
        bool exceeded = false;
        const auto check = [&](const char* name, double value, std::optional<double> limit) {
            if (!limit) return;
            exceeded |= value > *limit;
            result_.message += fmt::format("{}{} {:.3g} is {} {}", result_.message.empty() ? "" : ", ", name, value,
                                           value > *limit ? "above" : "within", *limit);
        };
        check("relMSE", result_.relmse, entry_.max_relmse);
        check("FLIP", flip.mean(), entry_.max_flip);
        if (exceeded) fail(result_.message, {image, reference, heat_map(flip), "FLIP"});
    }

    void fail(std::string message, CaseResult::Pictures pictures) {
        pictures.display = shown_as_;
        result_.outcome = CaseOutcome::failed;
        result_.status = exit_status::images_differ;
        result_.message = std::move(message);
        result_.pictures = std::move(pictures);
    }

    const RegressionCase& entry_;
    LoadContext context_;
    Job job_;
    DisplaySettings shown_as_ = job_.display;
    uint64_t seed_;
    CaseResult& result_;
};

}  // namespace

const char* CaseResult::outcome_name() const {
    constexpr const char* names[] = {"identical", "passed", "updated", "failed", "error"};
    return names[int(outcome)];
}

CaseResult run_case(const RegressionCase& entry, std::optional<uint64_t> seed, Updating updating) {
    if (!entry.fault.empty()) return {entry.name, CaseOutcome::error, exit_status::bad_input, entry.fault};
    const Clock::time_point start = Clock::now();
    CaseResult result{entry.name};
    try {
        CaseRun run(entry, seed, result);
        if (updating != Updating::no && entry.owns_reference)
            run.update(updating == Updating::even_with_missing_files);
        else
            run.test();
    } catch (const InputError& error) {
        result = {entry.name, CaseOutcome::error, exit_status::bad_input, entry.location.brief(error.what())};
    } catch (const std::exception& error) {
        result = {entry.name, CaseOutcome::error, exit_status::system_failure, error.what()};
    }
    result.seconds = seconds_since(start);
    return result;
}

}  // namespace kaustik
