#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <string>
#include <vector>

// Which layer of an EXR file is the picture. Inline, since the module that reads the files needs it too.

namespace kaustik {

struct PictureLayer {
    /// How sure it is that this is the picture, and not one of its passes.
    enum class Certainty { no_colour, first_found, unnamed_in_other_part, by_name, plain };

    Certainty certainty = Certainty::no_colour;
    std::string prefix;  // of its channels, with the dot
};

/// As Blender, Arnold, Mitsuba and Nuke name the finished picture. Only what follows the last dot counts.
inline bool names_the_picture(std::string name) {
    name.erase(0, name.rfind('.') + 1);
    for (char& letter : name) letter = char(std::tolower(static_cast<unsigned char>(letter)));
    constexpr std::array known{"combined", "beauty", "rgb", "rgba", "color", "colour", "image", "main", "c", "ci", ""};
    return std::find(known.begin(), known.end(), name) != known.end();
}

inline PictureLayer find_picture_layer(const std::vector<std::string>& channels, const std::string& part_name = "") {
    using Certainty = PictureLayer::Certainty;
    const auto has = [&](const std::string& name) {
        return std::find(channels.begin(), channels.end(), name) != channels.end();
    };
    PictureLayer best;
    for (const std::string& channel : channels) {
        if (channel != "R" && !channel.ends_with(".R")) continue;
        const std::string prefix = channel.substr(0, channel.size() - 1);
        if (!has(prefix + "G") || !has(prefix + "B")) continue;
        const Certainty certainty =
            prefix.empty() ? names_the_picture(part_name) ? Certainty::plain : Certainty::unnamed_in_other_part
            : names_the_picture(prefix.substr(0, prefix.size() - 1)) ? Certainty::by_name
                                                                     : Certainty::first_found;
        if (certainty > best.certainty) best = {certainty, prefix};
    }
    return best;
}

}  // namespace kaustik
