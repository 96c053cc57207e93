#include "tools/cli/report/page.h"

#include <fmt/format.h>

#include <filesystem>

#include "materials/base/files/atomic_file.h"
#include "materials/base/image/write_image.h"
#include "tools/cli/report/assets.h"
#include "tools/cli/report/text.h"

namespace kaustik {
namespace {

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (size_t start = 0; start < bytes.size(); start += 3) {
        const std::string_view group = bytes.substr(start, 3);
        uint32_t bits = 0;
        for (size_t i = 0; i < group.size(); ++i) bits |= uint32_t(uint8_t(group[i])) << (16 - 8 * i);
        for (size_t i = 0; i < 4; ++i) text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

}  // namespace

void prepare_report_folder(const std::string& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw InputError(fmt::format("{}: cannot make the folder: {}", folder, error.message()));
    require_writable(folder + "/index.html");
}

void write_page(const std::string& folder, Value data, const std::vector<std::string>& scripts) {
    std::string script = std::string(report_asset("elements.js")).append(report_asset("viewer.js"));
    for (const std::string& name : scripts) script += report_asset(name);
    const std::string title = markup_text(data.find("title")->text()), json = json_text(std::move(data));
    replace_file(folder + "/index.html",
                 fmt::format(fmt::runtime(report_asset("page.html")), fmt::arg("title", title), fmt::arg("data", json),
                             fmt::arg("style", report_asset("page.css")), fmt::arg("script", script)));
}

Value page_view(const Image& image, const DisplaySettings& display) {
    const double exposure = display.exposure ? *display.exposure : automatic_exposure(image);
    return Value::object({{"width", image.width}, {"height", image.height}, {"exposure", exposure}});
}

std::string page_radiance(const Image& image) {
    std::string bytes;
    bytes.reserve(4 * image.pixel_count());
    for (size_t index = 0; index < image.pixel_count(); ++index) {
        Rgb colour = image.rgb(index);
        for (int c = 0; c < 3; ++c) colour[c] = colour[c] > 0 ? std::min(colour[c], 1e30f) : 0;
        int exponent = 0;
        std::frexp(std::max(max_component(colour), 1e-30f), &exponent);
        for (int c = 0; c < 3; ++c) bytes += char(std::min(std::lround(std::ldexp(colour[c], 8 - exponent)), 255L));
        bytes += char(exponent + 128);
    }
    return base64(bytes);
}

std::string page_picture(const Image& image) {
    return "data:image/png;base64," + base64(encode_image("png", image));
}

}  // namespace kaustik
