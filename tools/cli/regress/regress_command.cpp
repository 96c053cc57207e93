#include "tools/cli/regress/regress_command.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <iostream>

#include "accel/parallel.h"
#include "renderer/io/atomic_file.h"
#include "renderer/limits.h"
#include "tools/cli/regress/suite_report.h"
#include "tools/cli/render/interrupt.h"
#include "tools/cli/replicates.h"
#include "tools/cli/report/page.h"

namespace kaustik {
namespace {

bool name_matches(const std::string& name, const std::string& pattern) {
    return name == pattern || fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

class RegressCommand : public Command {
public:
    std::vector<Option> options() override {
        return {
            {"SUITE", &suite_, "FILE", "The suite, a JSON file", true},
            {"--update", &update_, "", "Store new references"},
            {"--filter", &filters_, "PATTERN", "Run only the cases with such a name; * matches anything. Repeatable"},
            {"--exclude", &exclusions_, "PATTERN", "Skip the cases with such a name. Repeatable"},
            {"--seed", &seed_, "N", "Picks other noise for every case", false, 0, 0x1p53},
            {"--threads", &threads_, "N", "By default, one for each core", false, 1, limits::threads},
            {"--junit", &junit_, "FILE", "Write the results as JUnit XML"},
            {"--report", &report_, "DIR", "Write a page that shows the failures"},
            {"--quiet", &quiet_, "", "Print only failures and the summary"}};
    }

    int run() override {
        const std::vector<RegressionCase> cases = chosen_cases();
        if (!report_.empty()) prepare_report_folder(report_);
        if (!junit_.empty()) require_writable(junit_);
        const InterruptGuard guard;
        std::vector<CaseResult> results;
        with_threads(int(threads_.value_or(0)), [&] {
            for (const RegressionCase& entry : cases) results.push_back(run_and_print(entry));
        });
        std::cout << suite_summary(results) << '\n';
        if (!junit_.empty()) replace_file(junit_, junit_xml(suite_, results));
        if (!report_.empty()) write_suite_report(suite_, results, report_);
        int status = exit_status::done;
        for (const CaseResult& result : results) status = std::max(status, result.status);
        return status;
    }

private:
    std::vector<RegressionCase> chosen_cases() const {
        std::vector<RegressionCase> cases = read_suite(suite_);
        // A misspelt filter must not pass for success.
        for (const std::string& filter : filters_)
            if (std::none_of(cases.begin(), cases.end(),
                             [&](const RegressionCase& entry) { return name_matches(entry.name, filter); }))
                throw InputError(fmt::format("{}: no case matches --filter '{}'", suite_, filter));
        std::erase_if(cases, [&](const RegressionCase& entry) {
            const auto matches = [&](const std::string& pattern) { return name_matches(entry.name, pattern); };
            return (!filters_.empty() && std::none_of(filters_.begin(), filters_.end(), matches)) ||
                   std::any_of(exclusions_.begin(), exclusions_.end(), matches);
        });
        if (cases.empty()) throw InputError(suite_ + ": there are no cases to run");
        return cases;
    }

    CaseResult run_and_print(const RegressionCase& entry) const {
        // Cases that did not run stay in the reports, so that half a suite cannot look green.
        CaseResult result{entry.name, CaseResult::Outcome::error, exit_status::interrupted, "interrupted"};
        if (InterruptGuard::flag()) return result;
        try {
            result = run_case(entry, seed_, update_);
        } catch (const Interrupted&) {
            return result;
        }
        const bool broken = result.outcome == CaseResult::Outcome::error;
        if (!quiet_ || result.status != exit_status::done)
            std::cout << fmt::format("{:<9} {:6.2f} s  {}{}\n", result.outcome_name(), result.seconds, result.name,
                                     broken || result.message.empty() ? "" : ": " + result.message)
                      << std::flush;
        if (broken) std::cerr << result.message << '\n';
        if (report_.empty()) result.pictures.reset();
        return result;
    }

    std::string suite_, junit_, report_;
    std::vector<std::string> filters_, exclusions_;
    std::optional<int64_t> seed_, threads_;
    bool update_ = false, quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_regress_command() {
    return std::make_unique<RegressCommand>();
}

}  // namespace kaustik
