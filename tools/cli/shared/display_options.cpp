#include "tools/cli/shared/display_options.h"

#include <cstdlib>

#include "materials/base/parameters/validate.h"

namespace kaustik {

std::vector<Option> DisplayOptions::options() {
    return {{"--exposure", &exposure_, "STOPS|auto", "Brighten or darken PNG and JPEG output"},
            Option{"--tonemap", &tone_map_, "NAME",
                   "The curve for PNG and JPEG output: clamp, reinhard, aces, agx or filmic"}
                .offering(display_declaration().find("tonemap")->type.choices),
            {"--dither", &dither_, "", "Hide banding in PNG and JPEG output by error diffusion"}};
}

Value DisplayOptions::validated() const {
    Value display = Value::object();
    const auto add = [&](const std::string& key, Value value) {
        display.set(key, std::move(value)).locate({std::make_shared<Source>(Source{"--" + key, "", false})});
    };
    if (!exposure_.empty()) {
        char* end = nullptr;
        const double stops = std::strtod(exposure_.c_str(), &end);
        add("exposure", *end || !std::isfinite(stops) ? Value(exposure_) : Value(stops));
    }
    if (!tone_map_.empty()) add("tonemap", tone_map_);
    if (dither_) add("dither", true);
    validate(display, types::record(display_declaration));
    return display;
}

std::vector<std::string> DisplayOptions::overrides() const {
    const Value display = validated();
    std::vector<std::string> assignments;
    for (const Value& member : display.children())
        assignments.push_back("display." + member.key + "=" +
                              (member.is(Value::Kind::text) ? member.text() : member.to_string()));
    return assignments;
}

DisplaySettings DisplayOptions::settings() const {
    const Value display = validated();
    return read_display({display, display_declaration()});
}

}  // namespace kaustik
