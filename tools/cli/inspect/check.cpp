#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>
#include <map>
#include <set>

#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/scene.h"
#include "tools/cli/inspect/inspect_commands.h"
#include "tools/cli/report/text.h"
#include "tools/cli/shared/definitions.h"
#include "tools/cli/shared/likely_mistakes.h"
#include "tools/cli/shared/warnings.h"

namespace kaustik {
namespace {

Value material_names(const Surfaces& surfaces) {
    std::set<std::string> names;
    for (const Finish& finish : surfaces.finishes) names.insert(finish.material->name);
    return Value::list({names.begin(), names.end()});
}

Value light_counts(const Job& job) {
    std::map<std::string, double> counts;
    if (const Value* lights = job.description.find("lights"))
        for (const Value& light : lights->children()) ++counts[light_family().select(light)->name];
    const Surfaces& surfaces = job.scene->surfaces;
    for (uint32_t instance = 0; instance < surfaces.bindings.size(); ++instance) {
        const auto slots = surfaces.slots_of(instance);
        if (std::any_of(slots.begin(), slots.end(), [&](uint32_t slot) { return surfaces.finishes[slot].emits; }))
            ++counts["emitting_shape"];
    }
    Value result = Value::object();
    for (const auto& [type, count] : counts) result.set(type, count);
    return result;
}

Value scene_summary(const Job& job) {
    const Scene& scene = *job.scene;
    const World& world = scene.surfaces.world;
    size_t stored_triangles = 0;
    for (const Geometry& geometry : world.geometries)
        stored_triangles += geometry.mesh ? geometry.mesh->triangles.size() : 0;
    return Value::object(
        {{"width", scene.camera.width()},
         {"height", scene.camera.height()},
         {"integrator", job.integrator_name()},
         {"shapes", double(world.instances.size())},
         {"triangles", double(world.triangle_count())},
         {"stored_triangles", double(stored_triangles)},
         {"bounds", scene.box.isEmpty() ? Value() : Value::object({{"min", scene.box.min}, {"max", scene.box.max}})},
         {"coverage", scene.survey.coverage},
         {"materials", material_names(scene.surfaces)},
         {"lights", light_counts(job)}});
}

void print_summary(const Value& summary) {
    const auto number = [&](const char* key) { return summary.find(key)->number(); };
    const auto line = [](const char* label, const std::string& text) {
        std::cout << fmt::format("{:12}{}\n", label, text);
    };
    line("film", fmt::format("{} x {}", number("width"), number("height")));
    line("integrator", summary.find("integrator")->text());
    line("shapes", fmt::format("{}, covering {:.0f}% of the picture", number("shapes"), 100 * number("coverage")));
    line("triangles", fmt::format("{} ({} stored)", number("triangles"), number("stored_triangles")));
    if (const Value& bounds = *summary.find("bounds"); !bounds.is(Value::Kind::null)) {
        const Vec3d low = bounds.find("min")->vector(), high = bounds.find("max")->vector();
        line("bounds", fmt::format("[{:.4g}, {:.4g}, {:.4g}] to [{:.4g}, {:.4g}, {:.4g}]", low.x, low.y, low.z, high.x,
                                   high.y, high.z));
    }
    constexpr size_t most_named = 20;
    const std::vector<Value>& materials = summary.find("materials")->children();
    std::vector<std::string> names, lights;
    for (size_t i = 0; i < std::min(materials.size(), most_named); ++i) names.push_back(materials[i].text());
    if (materials.size() > most_named) names.push_back(fmt::format("and {} more", materials.size() - most_named));
    line("materials", names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", ")));
    for (const Value& count : summary.find("lights")->children())
        lights.push_back(fmt::format("{} {}", count.number(), count.key));
    line("lights", lights.empty() ? "none" : fmt::format("{}", fmt::join(lights, ", ")));
}

class CheckCommand final : public Command {
public:
    std::vector<Option> options() override {
        return {{"SCENE", &path_, "FILE", "A scene or mesh file", true},
                {"--set", &overrides_, "KEY=VALUE", "Overrides a value of the scene. Repeatable"},
                definition_option(definitions_),
                {"--json", &json_, "", "Print the summary, the warnings and any error as JSON"},
                {"--strict", &strict_, "", "Make every warning an error"}};
    }

    int run() override {
        Value report = Value::object({{"version", 1}, {"scene", path_}});
        for (std::string& definition : definition_overrides(definitions_)) overrides_.push_back(std::move(definition));
        LoadContext context;
        Value warnings = Value::list(), error;
        try {
            const Job job(path_, overrides_, context);
            warn_of_likely_mistakes(job, context.warnings);
            const Value summary = scene_summary(job);
            for (const Value& entry : summary.children()) report.set(entry.key, entry);
            if (!json_) print_summary(summary);
        } catch (const InputError& refusal) {
            error = refusal.what();
        }
        for (const std::string& warning : context.warnings.take()) {
            warnings.edit_children().emplace_back(warning);
            context.warnings.add(warning);
        }
        const bool is_loaded = error.is(Value::Kind::null);
        report.set("valid", is_loaded && (!strict_ || warnings.children().empty()));
        report.set("warnings", warnings);
        report.set("error", error);
        if (json_) std::cout << json_text(report) << '\n';
        report_warnings(context.warnings, strict_ && is_loaded);
        if (!is_loaded) throw InputError(error.text());
        return exit_status::done;
    }

private:
    std::string path_;
    std::vector<std::string> overrides_, definitions_;
    bool json_ = false, strict_ = false;
};

}  // namespace

std::unique_ptr<Command> make_check_command() {
    return std::make_unique<CheckCommand>();
}

}  // namespace kaustik
