#include <iostream>

#include "materials/base/image/read_image.h"
#include "materials/base/image/write_image.h"
#include "tools/cli/images/image_commands.h"
#include "tools/cli/shared/display_options.h"
#include "tools/cli/shared/pictures.h"
#include "tools/metrics/errors.h"

namespace kaustik {
namespace {

class TonemapCommand : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> all = display_.options();
        all.insert(all.begin(),
                   {{"IMAGE", &input_, "", "The image to convert", true},
                    {"-o,--output", &outputs_, "FILE", "Repeatable; the extension picks the format", true}});
        return all;
    }

    int run() override {
        const DisplaySettings settings = display_.settings();
        for (const std::string& output : outputs_) require_image_path(output);
        if (!display_.overrides().empty() && std::none_of(outputs_.begin(), outputs_.end(), is_display_format))
            throw InputError("--exposure, --tonemap and --dither need a PNG or JPEG output; other formats stay linear");
        const Image image = read_image(input_);
        report_chosen_layer(input_, image);
        for (const std::string& output : outputs_) require_image_size(output, image.width, image.height);
        if (const std::string fault = locate_non_finite(image); !fault.empty())
            std::cerr << input_ << ": warning: " << fault << '\n';
        for (const std::string& output : outputs_) write_image(output, image, settings);
        return exit_status::done;
    }

private:
    std::string input_;
    std::vector<std::string> outputs_;
    DisplayOptions display_;
};

}  // namespace

std::unique_ptr<Command> make_tonemap_command() {
    return std::make_unique<TonemapCommand>();
}

}  // namespace kaustik
