#include "tools/cli/regress/suite_report.h"

#include <fmt/format.h>

#include <map>

#include "materials/base/image/write_image.h"
#include "tools/cli/report/page.h"
#include "tools/cli/report/text.h"

namespace kaustik {

std::string suite_summary(const std::vector<CaseResult>& results) {
    std::map<CaseResult::Outcome, int> counts;
    for (const CaseResult& result : results) ++counts[result.outcome];
    std::string summary = fmt::format("{} case{}:", results.size(), results.size() == 1 ? "" : "s");
    for (const auto& [outcome, count] : counts)
        summary += fmt::format(" {} {}{},", count, CaseResult{.outcome = outcome}.outcome_name(),
                               outcome == CaseResult::Outcome::error && count > 1 ? "s" : "");
    summary.pop_back();
    return summary;
}

std::string junit_xml(const std::string& suite, const std::vector<CaseResult>& results) {
    std::string cases;
    int failures = 0, errors = 0;
    double seconds = 0;
    for (const CaseResult& result : results) {
        const bool failed = result.outcome == CaseResult::Outcome::failed,
                   broken = result.outcome == CaseResult::Outcome::error;
        failures += failed;
        errors += broken;
        seconds += result.seconds;
        cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", markup_text(suite),
                             markup_text(result.name), result.seconds);
        cases += failed || broken ? fmt::format(">\n      <{0} message=\"{1}\">{1}</{0}>\n    </testcase>\n",
                                                failed ? "failure" : "error", markup_text(result.message))
                                  : "/>\n";
    }
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                       markup_text(suite), results.size(), failures, errors, seconds, cases);
}

void write_suite_report(const std::string& suite, const std::vector<CaseResult>& results, const std::string& folder) {
    std::vector<Value> rows;
    for (const CaseResult& result : results) {
        rows.push_back(Value::object({{"name", result.name},
                                      {"outcome", result.outcome_name()},
                                      {"failed", result.status != 0},
                                      {"message", result.message},
                                      {"seconds", result.seconds},
                                      {"relmse", result.relmse},
                                      {"p_value", result.p_value}}));
        if (!result.pictures) continue;
        const CaseResult::Pictures& pictures = *result.pictures;
        rows.back().set("pictures", Value::object({{"view", page_view(pictures.reference, pictures.display)},
                                                   {"image", page_radiance(pictures.image)},
                                                   {"reference", page_radiance(pictures.reference)},
                                                   {"map", page_picture(pictures.map)},
                                                   {"map_summary", pictures.map_summary}}));
        write_image(fmt::format("{}/{}-{}.exr", folder, rows.size(), file_name_text(result.name)), pictures.image);
    }
    write_page(
        folder,
        Value::object({{"title", suite}, {"summary", suite_summary(results)}, {"cases", Value::list(std::move(rows))}}),
        {"regress.js"});
}

}  // namespace kaustik
