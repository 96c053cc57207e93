#pragma once

#include <string>
#include <vector>

#include "materials/base/image/display.h"
#include "tools/cli/shared/command.h"

namespace kaustik {

/// --exposure, --tonemap and --dither. Both readers throw InputError for a bad value.
class DisplayOptions {
public:
    std::vector<Option> options();
    /// Those that were given, as "display.KEY=VALUE", the form of --set.
    std::vector<std::string> overrides() const;
    /// For a command with no scene file.
    DisplaySettings settings() const;

private:
    Value validated() const;

    std::string exposure_, tone_map_;
    bool dither_ = false;
};

}  // namespace kaustik
