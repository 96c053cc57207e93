#include "integrators/integrators.h"
#include "tools/cli/compare/compare_command.h"
#include "tools/cli/convert/convert_command.h"
#include "tools/cli/help/help_commands.h"
#include "tools/cli/images/image_commands.h"
#include "tools/cli/inspect/inspect_commands.h"
#include "tools/cli/regress/regress_command.h"
#include "tools/cli/render/render_commands.h"
#include "tools/cli/shared/command.h"

namespace kaustik {

std::vector<CommandType> make_commands() {
    add_builtin_integrators();
    std::vector<CommandType> commands;
    commands.push_back({"render", "Render scene or mesh files", make_render_command(), true});
    commands.push_back({"merge", "Join the shards of a render", make_merge_command()});
    commands.push_back({"compare", "Compare integrators at equal time or samples", make_compare_command()});
    commands.push_back(
        {"regress", "Render a suite of scenes and test them against references", make_regress_command(), true});
    commands.push_back({"diff", "Measure how far an image is from a reference", make_diff_command()});
    commands.push_back({"tonemap", "Convert an image, with exposure and a tone curve", make_tonemap_command()});
    commands.push_back({"check", "Validate and summarise a scene without rendering it", make_check_command()});
    commands.push_back({"convert", "Write any scene that can be read as one of Kaustik's own", make_convert_command()});
    commands.push_back({"describe", "List the scene format's types and their parameters", make_describe_command()});
    commands.push_back({"schema", "Print a JSON Schema of scene files, for editors", make_schema_command()});
    commands.push_back({"manual", "Print the man page", make_manual_command()});
    commands.push_back(
        {"completion", "Print a script that completes these commands in a shell", make_completion_command()});
    return commands;
}

}  // namespace kaustik
