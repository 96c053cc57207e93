#include <fmt/format.h>

#include <filesystem>
#include <iostream>

#include "materials/base/image/write_image.h"
#include "tools/cli/images/image_commands.h"
#include "tools/cli/report/text.h"
#include "tools/cli/shared/pictures.h"
#include "tools/metrics/errors.h"
#include "tools/metrics/false_colour.h"
#include "tools/metrics/flip.h"

namespace kaustik {
namespace {

bool has_high_range(const std::string& path) {
    std::string extension = std::filesystem::path(path).extension();
    for (char& letter : extension) letter = char(std::tolower(static_cast<unsigned char>(letter)));
    return extension == ".exr" || extension == ".hdr" || extension == ".pfm" || extension.starts_with(".tif");
}

struct DiffFigure {
    const char* key;
    const char* label;
    double value;
};

class DiffCommand : public Command {
public:
    std::vector<Option> options() override {
        return {{"IMAGE", &image_path_, "", "The image to judge", true},
                {"REFERENCE", &reference_path_, "", "What it should be", true},
                {"-o,--output", &map_path_, "FILE", "Write a false-colour map of the FLIP error"},
                {"--json", &json_, "", "Print the figures as JSON"},
                {"--max-relmse", &max_relmse_, "X", "Exit with status 1 if relMSE is higher", false, 0},
                {"--max-flip", &max_flip_, "X", "Exit with status 1 if FLIP is higher", false, 0, 1}};
    }

    int run() override {
        if (!map_path_.empty()) require_image_path(map_path_);
        const Image image = read_picture(image_path_), reference = read_picture(reference_path_);
        if (!map_path_.empty()) require_image_size(map_path_, image.width, image.height);
        if (image.width != reference.width || image.height != reference.height)
            throw InputError(fmt::format("{}: its size is {}x{}, but that of {} is {}x{}", image_path_, image.width,
                                         image.height, reference_path_, reference.width, reference.height));
        for (const auto& [path, pixels] : {std::pair(&image_path_, &image), std::pair(&reference_path_, &reference)})
            if (const std::string fault = locate_non_finite(*pixels); !fault.empty())
                failures_.emplace_back(*path + ": " + fault);

        PixelErrors linear{NAN, NAN, NAN, NAN};
        DisplayErrors shown{NAN, NAN, NAN};
        double ldr = NAN, hdr = NAN;
        const bool high_range = has_high_range(reference_path_);
        if (failures_.empty()) {
            linear = pixel_errors(image, reference);
            shown = display_errors(image, reference);
            const Plane ldr_map = flip_ldr(image, reference), hdr_map = flip_hdr(image, reference);
            ldr = ldr_map.mean();
            hdr = hdr_map.mean();
            if (!map_path_.empty()) write_image(map_path_, heat_map(high_range ? hdr_map : ldr_map));
        } else if (!map_path_.empty()) {
            write_image(map_path_, non_finite_map(image, reference));
        }
        const double flip = high_range ? hdr : ldr;
        check_limit("relMSE", linear.relmse, max_relmse_);
        check_limit("FLIP", flip, max_flip_);
        print({{"mae", "MAE", linear.mae},
               {"rmse", "RMSE", linear.rmse},
               {"relmse", "relMSE", linear.relmse},
               {"max_error", "max error", linear.max_error},
               {"psnr", "PSNR (dB)", shown.psnr},
               {"ssim", "SSIM", shown.ssim},
               {"delta_e", "CIELAB dE", shown.delta_e},
               {"flip", "FLIP", flip},
               {"flip_ldr", "LDR-FLIP", ldr},
               {"flip_hdr", "HDR-FLIP", hdr}});
        for (const Value& failure : failures_) std::cerr << failure.text() << '\n';
        return failures_.empty() ? exit_status::done : exit_status::images_differ;
    }

private:
    void check_limit(const char* name, double value, std::optional<double> limit) {
        if (limit && value > *limit)
            failures_.emplace_back(
                fmt::format("{}: {} is {:.6g}, above the limit of {}", image_path_, name, value, *limit));
    }

    void print(const std::vector<DiffFigure>& figures) const {
        Value object = Value::object({{"version", 1}, {"failures", Value::list(failures_)}});
        for (const DiffFigure& figure : figures) {
            object.set(figure.key, figure.value);
            if (!json_ && !std::isnan(figure.value))
                std::cout << fmt::format("{:<11}{:.6g}\n", figure.label, figure.value);
        }
        if (json_) std::cout << json_text(object) << '\n';
    }

    std::string image_path_, reference_path_, map_path_;
    bool json_ = false;
    std::optional<double> max_relmse_, max_flip_;
    std::vector<Value> failures_;
};

}  // namespace

std::unique_ptr<Command> make_diff_command() {
    return std::make_unique<DiffCommand>();
}

}  // namespace kaustik
