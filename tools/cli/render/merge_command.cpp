#include <fmt/format.h>
#include <fmt/ranges.h>

#include "materials/base/image/write_image.h"
#include "materials/base/parameters/json.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/description/overrides.h"
#include "renderer/render/loop/shard_file.h"
#include "tools/cli/render/render_commands.h"
#include "tools/cli/shared/display_options.h"
#include "tools/cli/shared/warnings.h"

namespace kaustik {
namespace {

class MergeCommand final : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> list{{"SHARD", &shards_, "FILE", "EXR files from 'kaustik render --shard'", true},
                                 {"-o,--output", &outputs_, "FILE", "The joined image. Repeatable", true},
                                 {"--partial", &partial_, "", "Go on with a warning when shards are missing"}};
        for (Option& option : display_.options()) list.push_back(std::move(option));
        return list;
    }

    int run() override {
        for (const std::string& path : outputs_) require_image_path(path);
        const MergedShards merged = merge_shards(shards_);
        for (const std::string& path : outputs_) require_image_size(path, merged.image.width, merged.image.height);
        if (!merged.missing.empty()) report_missing(merged);
        const DisplaySettings display = display_settings(merged);
        for (const std::string& path : outputs_) write_image(path, merged.image, display);
        return exit_status::done;
    }

private:
    void report_missing(const MergedShards& merged) const {
        std::vector<std::string> names;
        constexpr size_t most_named = 50;
        for (size_t i = 0; i < std::min(merged.missing.size(), most_named); ++i)
            names.push_back(fmt::format("{}/{}", merged.missing[i], merged.count));
        if (merged.missing.size() > most_named)
            names.push_back(fmt::format("and {} more", merged.missing.size() - most_named));
        const std::string message = fmt::format("missing shards: {}", fmt::join(names, ", "));
        if (!partial_) throw InputError(message + "; --partial joins the others into a noisier image");
        Warnings warnings;
        warnings.add(message);
        report_warnings(warnings);
    }

    /// The scene's own, under this command's options.
    DisplaySettings display_settings(const MergedShards& merged) const {
        Value scene = Value::object(
            {{"display", parse_json(std::make_shared<Source>(Source{shards_[0], merged.display, false}))}});
        for (const std::string& assignment : display_.overrides()) apply_override(scene, assignment);
        validate(*scene.find("display"), types::record(display_declaration));
        return read_display({*scene.find("display"), display_declaration()});
    }

    std::vector<std::string> shards_, outputs_;
    bool partial_ = false;
    DisplayOptions display_;
};

}  // namespace

std::unique_ptr<Command> make_merge_command() {
    return std::make_unique<MergeCommand>();
}

}  // namespace kaustik
