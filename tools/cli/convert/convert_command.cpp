#include "tools/cli/convert/convert_command.h"

#include <filesystem>

#include "materials/base/files/atomic_file.h"
#include "renderer/load/description/scene_format.h"
#include "renderer/load/job.h"
#include "tools/cli/convert/file_collector.h"
#include "tools/cli/convert/readable_json.h"
#include "tools/cli/shared/definitions.h"
#include "tools/cli/shared/warnings.h"

namespace kaustik {
namespace {

class ConvertCommand final : public Command {
public:
    std::vector<Option> options() override {
        return {
            {"SCENE", &path_, "FILE", "A scene of Kaustik, Mitsuba, pbrt or Tungsten, or a mesh file", true},
            {"-o,--output", &output_, "FILE", "The .json scene to write; the files that it needs go beside it", true},
            {"--set", &overrides_, "KEY=VALUE", "Overrides a value of the scene. Repeatable"},
            definition_option(definitions_),
            {"--strict", &strict_, "", "Make every warning an error"}};
    }

    int run() override {
        const std::filesystem::path output = output_;
        if (output.extension() != ".json") throw InputError(output_ + ": a converted scene is a .json file");
        if (std::error_code missing; std::filesystem::equivalent(path_, output, missing))
            throw InputError(output_ + ": the output would replace this scene file");
        for (std::string& definition : definition_overrides(definitions_)) overrides_.push_back(std::move(definition));

        // Loaded whole, so that nothing is written for a scene that would not render.
        LoadContext context;
        Value scene = Job(path_, overrides_, context).description;
        report_warnings(context.warnings, strict_);
        make_folders(output.parent_path());
        require_writable(output_);

        std::erase_if(scene.edit_children(),
                      [](const Value& member) { return member.key == "version" || member.key == "$schema"; });
        scene.edit_children().insert(scene.children().begin(),
                                     Value::object({{"version", scene_format_version}}).children()[0]);
        FileCollector(output.parent_path(), context).collect(scene, types::record(scene_declaration));
        replace_file(output_, readable_json(scene));
        return exit_status::done;
    }

private:
    std::string path_, output_;
    std::vector<std::string> overrides_, definitions_;
    bool strict_ = false;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() {
    return std::make_unique<ConvertCommand>();
}

}  // namespace kaustik
