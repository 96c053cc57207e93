#include "tools/cli/regress/regress_command.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <iostream>

#include "accel/machine/parallel.h"
#include "materials/base/errors/limits.h"
#include "materials/base/files/atomic_file.h"
#include "tools/cli/cluster/remote_files.h"
#include "tools/cli/cluster/shared_cases.h"
#include "tools/cli/regress/result_message.h"
#include "tools/cli/regress/suite_report.h"
#include "tools/cli/report/page.h"
#include "tools/cli/shared/interrupt.h"
#include "tools/cli/shared/replicates.h"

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
            {"--allow-missing", &allow_missing_, "",
             "With --update, store renders that lack a texture or an MTL file too"},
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
        with_threads(int(threads_.value_or(0)), [&] { results = run_all(cases); });
        std::cout << suite_summary(results) << '\n';
        if (!junit_.empty()) replace_file(junit_, junit_xml(suite_, results));
        if (!report_.empty()) write_suite_report(suite_, results, report_);
        int status = exit_status::done;
        for (const CaseResult& result : results) status = std::max(status, result.status);
        return status;
    }

    void assist() override {
        const RemoteFiles files;
        const std::vector<RegressionCase> cases = chosen_cases();
        const InterruptGuard guard;
        with_threads(int(threads_.value_or(0)),
                     [&] { assist_cases([&](size_t index) { return pack_result(run_one(cases[index])); }); });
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

    static CaseResult interrupted(const RegressionCase& entry) {
        return {entry.name, CaseResult::Outcome::error, exit_status::interrupted, "interrupted"};
    }

    std::vector<CaseResult> run_all(const std::vector<RegressionCase>& cases) const {
        std::vector<CaseResult> results;
        // A case that shares a reference must wait until that is stored.
        std::vector<size_t> first, later;
        for (const RegressionCase& entry : cases) {
            (update_ && !entry.owns_reference ? later : first).push_back(results.size());
            // Cases that did not run stay in the reports, so that half a suite cannot look green.
            results.push_back(interrupted(entry));
        }
        const auto work = [&](size_t index) { return pack_result(run_one(cases[index])); };
        bool stopped = false;
        const auto collect = [&](size_t index, Message& message) {
            const CaseResult& result = results[index] = unpack_result(message);
            if (result.status == exit_status::interrupted)
                stopped = true;
            else
                print(result);
            return !stopped;
        };
        lead_cases(first, work, collect);
        if (!stopped) lead_cases(later, work, collect);
        return results;
    }

    CaseResult run_one(const RegressionCase& entry) const {
        if (InterruptGuard::flag()) return interrupted(entry);
        try {
            CaseResult result = run_case(entry, seed_,
                                         !update_         ? Updating::no
                                         : allow_missing_ ? Updating::even_with_missing_files
                                                          : Updating::whole_scenes);
            if (report_.empty()) result.pictures.reset();
            return result;
        } catch (const Interrupted&) {
            return interrupted(entry);
        }
    }

    void print(const CaseResult& result) const {
        const bool broken = result.outcome == CaseResult::Outcome::error;
        if (!quiet_ || result.status != exit_status::done)
            std::cout << fmt::format("{:<9} {:6.2f} s  {}{}\n", result.outcome_name(), result.seconds, result.name,
                                     broken || result.message.empty() ? "" : ": " + result.message)
                      << std::flush;
        if (broken) std::cerr << result.message << '\n';
    }

    std::string suite_, junit_, report_;
    std::vector<std::string> filters_, exclusions_;
    std::optional<int64_t> seed_, threads_;
    bool update_ = false, allow_missing_ = false, quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_regress_command() {
    return std::make_unique<RegressCommand>();
}

}  // namespace kaustik
