#include <fmt/format.h>

#include <filesystem>

#include "materials/base/files/atomic_file.h"
#include "tools/cli/compare/comparison.h"
#include "tools/cli/report/page.h"
#include "tools/cli/report/text.h"
#include "tools/metrics/false_colour.h"

namespace kaustik {
namespace {

/// A row of results.csv, and the plain members of a result in results.json.
Value result_row(const Measurement& result, const Image& reference) {
    const ErrorAtTime& last = result.curve.back();
    return Value::object({{"name", result.variant.name},
                          {"integrator", result.variant.integrator},
                          {"seconds", last.seconds},
                          {"spp", last.spp},
                          {"relmse", last.errors.relmse},
                          {"rmse", last.errors.rmse},
                          {"mae", last.errors.mae},
                          {"flip", result.flip.mean()},
                          {"ssim", result.shown.ssim},
                          {"psnr", result.shown.psnr},
                          {"delta_e", result.shown.delta_e},
                          {"efficiency", 1 / (last.errors.relmse * last.seconds)},
                          {"brightness", mean_luminance(result.mean_of_runs) / mean_luminance(reference)},
                          {"noise", result.split.noise},
                          {"bias", result.split.bias},
                          {"bias_margin", result.split.bias_margin},
                          {"image", result.file}});
}

Value curve_points(const Measurement& result) {
    std::vector<Value> points;
    points.reserve(result.curve.size());
    for (const ErrorAtTime& point : result.curve)
        points.push_back(Value::object({{"seconds", point.seconds},
                                        {"spp", point.spp},
                                        {"relmse", point.errors.relmse},
                                        {"rmse", point.errors.rmse},
                                        {"mae", point.errors.mae}}));
    return Value::list(points);
}

std::string csv_table(const std::vector<Value>& rows) {
    std::string heading, body;
    for (const Value& cell : rows[0].children()) heading += cell.key + ',';
    heading.back() = '\n';
    for (const Value& row : rows) {
        for (const Value& cell : row.children())
            body += (cell.is(Value::Kind::text)     ? csv_text(cell.text())
                     : std::isfinite(cell.number()) ? cell.to_string()
                                                    : "") +
                    ',';
        body.back() = '\n';
    }
    return heading + body;
}

Value error_maps(const Measurement& result, const Image& reference) {
    const Plane squared = relative_squared_errors(result.image, reference),
                bias = brightness_error(result.mean_of_runs, reference);
    const auto decades = [&](size_t index) { return 1 + std::log10(squared[index]) / 6; };
    const auto quarters = [&](size_t index) { return 4 * bias[index]; };
    return Value::object({{"flip", page_picture(heat_map(result.flip))},
                          {"relmse", page_picture(heat_map(make_plane(squared, decades)))},
                          {"bias", page_picture(signed_map(make_plane(bias, quarters)))}});
}

/// The legends of `error_maps`.
Value map_legends() {
    const Plane strip(128, 1);
    const std::string heat = page_picture(heat_map(make_plane(strip, [](size_t x) { return float(x) / 127; })));
    const std::string sign = page_picture(signed_map(make_plane(strip, [](size_t x) { return float(x) / 63.5f - 1; })));
    const auto legend = [](const char* key, const char* name, const std::string& scale, std::vector<Value> ticks,
                           const char* summary) {
        return Value::object({{"key", key},
                              {"name", name},
                              {"scale", scale},
                              {"ticks", Value::list(std::move(ticks))},
                              {"summary", summary}});
    };
    return Value::list(
        {legend("flip", "FLIP", heat, {"0", "0.5", "1"},
                "How visible the error is when flipping between image and reference."),
         legend("relmse", "Relative squared error", heat, {"10⁻⁶", "10⁻³", "1"}, "Each pixel's term of relMSE."),
         legend("bias", "Too dark or too bright", sign, {"−25%", "0", "+25%"},
                "The mean of the runs against the reference, blurred so that bias shows.")});
}

std::string budget_summary(const Comparison& comparison) {
    std::string budget = comparison.seconds ? fmt::format("Equal time: {:g} s each", *comparison.seconds)
                                            : fmt::format("Equal samples: {} per pixel", comparison.spp.value_or(0));
    if (comparison.seconds && comparison.spp) budget += fmt::format(" or {} spp", *comparison.spp);
    const Image& image = comparison.reference.estimate.mean;
    return fmt::format("{}, at {}×{} pixels on {} thread{}. Times include preparation.", budget, image.width,
                       image.height, thread_count(), thread_count() == 1 ? "" : "s");
}

std::string reference_summary(const ComparisonReference& reference) {
    const double noise = reference.relmse();
    return fmt::format("Reference: {}. {}", reference.origin,
                       std::isnan(noise) ? "Its own noise is not known, and is part of every error."
                                         : fmt::format("Its own noise adds {:.2e} to every relMSE.", noise));
}

/// Turns the contents of results.json into what the page needs.
void add_page_data(const Comparison& comparison, Value& data) {
    const Image& reference = comparison.reference.estimate.mean;
    data.set("title", std::filesystem::path(comparison.scene).filename().string());
    data.set("summary", budget_summary(comparison));
    data.set("view", page_view(reference, comparison.display));
    data.set("maps", map_legends());
    data.find("reference")->set("pixels", page_radiance(reference));
    data.find("reference")->set("summary", reference_summary(comparison.reference));
    for (size_t i = 0; i < comparison.measurements.size(); ++i) {
        Value& row = data.find("results")->edit_children()[i];
        row.set("pixels", page_radiance(comparison.measurements[i].image));
        row.set("maps", error_maps(comparison.measurements[i], reference));
        row.set("has_bias", comparison.measurements[i].split.has_bias());
    }
}

}  // namespace

void write_comparison(const Comparison& comparison, const std::string& folder) {
    const Image& reference = comparison.reference.estimate.mean;
    std::vector<Value> rows;
    rows.reserve(comparison.measurements.size());
    for (const Measurement& result : comparison.measurements) rows.push_back(result_row(result, reference));
    replace_file(folder + "/results.csv", csv_table(rows));

    for (size_t i = 0; i < rows.size(); ++i) rows[i].set("curve", curve_points(comparison.measurements[i]));
    Value data = Value::object({{"version", 1},
                                {"scene", comparison.scene},
                                {"width", reference.width},
                                {"height", reference.height},
                                {"threads", thread_count()},
                                {"runs", comparison.runs},
                                {"reference", Value::object({{"image", comparison.reference.file},
                                                             {"relmse", comparison.reference.relmse()}})},
                                {"notes", Value::list({comparison.notes.begin(), comparison.notes.end()})},
                                {"results", Value::list(rows)}});
    replace_file(folder + "/results.json", json_text(data) + '\n');

    add_page_data(comparison, data);
    write_page(folder, std::move(data), {"plots.js", "compare.js"});
}

std::string comparison_table(const Comparison& comparison) {
    size_t width = 10;
    for (const Measurement& result : comparison.measurements) width = std::max(width, result.variant.name.size());
    std::string table = fmt::format("{}\n{}\n\n{:<{}} {:>8} {:>8} {:>9} {:>9} {:>9} {:>7} {:>7}\n",
                                    budget_summary(comparison), reference_summary(comparison.reference), "integrator",
                                    width, "seconds", "spp", "relMSE", "noise", "bias^2", "FLIP", "SSIM");
    for (const Measurement& result : comparison.measurements) {
        const ErrorAtTime& last = result.curve.back();
        const std::string noise = comparison.runs < 2 ? "-" : fmt::format("{:.2e}", result.split.noise);
        const std::string bias = comparison.runs < 2       ? "-"
                                 : result.split.has_bias() ? fmt::format("{:.2e}", result.split.bias)
                                                           : "not found";
        table +=
            fmt::format("{:<{}} {:8.2f} {:8.0f} {:9.2e} {:>9} {:>9} {:7.4f} {:7.4f}\n", result.variant.name, width,
                        last.seconds, last.spp, last.errors.relmse, noise, bias, result.flip.mean(), result.shown.ssim);
    }
    return table;
}

}  // namespace kaustik
