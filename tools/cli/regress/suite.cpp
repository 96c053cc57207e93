#include "tools/cli/regress/suite.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "materials/base/parameters/json.h"
#include "materials/base/parameters/parameters.h"
#include "materials/base/parameters/validate.h"

namespace kaustik {
namespace {

namespace fs = std::filesystem;

Parameter set_parameter() {
    return optional("set", types::map_of(types::text()), Value::object(), "Overrides of the scene, as with --set.");
}

const Declaration& case_declaration() {
    static const Declaration declaration{
        "case",
        "One render and its reference.",
        {required("name", types::text(), "For filters and reports."),
         required("scene", types::text(), "The scene file."),
         required("reference", types::text(), "The reference image."), set_parameter(),
         optional("exact", types::boolean(), false, "Demands equal pixels."),
         optional("max_relmse", types::number(0), {}, "A threshold, in place of the statistical test."),
         optional("max_flip", types::number(0, 1), {}, "A threshold, in place of the statistical test."),
         optional("replicates", types::integer(4, 4096), 16, "Independent renders that share the samples."),
         optional("false_alarm_rate", types::number(1e-12, 0.5), 0.001, "The chance that other noise fails.")}};
    return declaration;
}

const Declaration& suite_declaration() {
    static const Declaration declaration{
        "suite",
        "Regression renders.",
        {optional("version", types::integer(1, 1), 1, "Of the suite format."), set_parameter(),
         required("cases", types::list_of(types::record(case_declaration)), "In order.")}};
    return declaration;
}

/// Leaves what is inside "set" to the scene's own checks, and each case to its turn.
void validate_outline(Value object, const Declaration& (*declaration)()) {
    for (const char* key : {"set", "cases"})
        if (Value* member = object.find(key); member && !member->children().empty()) member->edit_children().clear();
    validate(object, types::record(declaration));
}

/// Overrides are relative to the working folder, but a suite's paths to the suite.
void resolve_files(Value& value, const fs::path& folder) {
    if (value.is(Value::Kind::text) && (value.key == "file" || value.key.ends_with(".file"))) {
        Value resolved((folder / value.text()).string());
        resolved.key = value.key;
        value = resolved;
    } else if (!value.children().empty()) {
        for (Value& child : value.edit_children()) resolve_files(child, folder);
    }
}

/// {"film": {"width": 8}} means the same as {"film.width": 8}.
void add_overrides(const Value& object, const std::string& prefix, std::vector<std::string>& overrides) {
    std::vector<Value> members = object.children();
    // A change of type drops settings, so it goes first.
    std::stable_partition(members.begin(), members.end(),
                          [](const Value& member) { return member.key == "type" || member.key.ends_with(".type"); });
    for (const Value& member : members) {
        if (member.is(Value::Kind::object))
            add_overrides(member, prefix + member.key + ".", overrides);
        else
            overrides.push_back(prefix + member.key + "=" + member.to_string());
    }
}

void read_case(const Value& suite, const Value& entry, const fs::path& folder, RegressionCase& result) {
    validate_outline(entry, case_declaration);
    const Parameters keys(entry, case_declaration());
    result.scene = keys.path("scene");
    result.reference = keys.path("reference");
    for (Value settings : {Parameters(suite, suite_declaration())["set"], keys["set"]}) {
        resolve_files(settings, folder);
        add_overrides(settings, "", result.overrides);
    }
    result.exact = keys.flag("exact");
    if (keys.has("max_relmse")) result.max_relmse = keys["max_relmse"].number();
    if (keys.has("max_flip")) result.max_flip = keys["max_flip"].number();
    result.replicates = int(keys.integer("replicates"));
    result.false_alarm_rate = keys["false_alarm_rate"].number();
    if (result.exact && (result.max_relmse || result.max_flip))
        keys.fail("exact", "an 'exact' case cannot have a threshold");
    for (const char* key : {"replicates", "false_alarm_rate"})
        if (keys.has(key) && !result.is_statistical())
            keys.fail(key, fmt::format("'{}' is for the statistical test, which this case does not use", key));
}

}  // namespace

std::vector<RegressionCase> read_suite(const std::string& path) {
    const Value suite = read_json(path);
    validate_outline(suite, suite_declaration);
    std::vector<RegressionCase> cases;
    std::set<std::string> names;
    std::set<fs::path> references;
    for (const Value& entry : suite.find("cases")->children()) {
        const Value* name = entry.find("name");
        RegressionCase result{
            .name = name && name->is(Value::Kind::text) ? name->text() : fmt::format("case {}", cases.size() + 1),
            .location = entry.location};
        try {
            read_case(suite, entry, fs::path(path).parent_path(), result);
            if (!names.insert(result.name).second)
                entry.location.fail(fmt::format("an earlier case is also named '{}'", result.name));
            result.owns_reference = references.insert(fs::path(result.reference).lexically_normal()).second;
        } catch (const InputError& error) {
            result.fault = error.what();
        }
        cases.push_back(std::move(result));
    }
    return cases;
}

}  // namespace kaustik
