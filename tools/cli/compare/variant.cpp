#include "tools/cli/compare/variant.h"

#include <fmt/format.h>

#include "materials/base/errors/errors.h"

namespace kaustik {
namespace {

/// Leaves JSON lists and objects whole.
std::vector<std::string> split_outside_brackets(const std::string& text, char separator) {
    std::vector<std::string> parts(1);
    int depth = 0;
    for (const char c : text) {
        depth += (c == '[' || c == '{') - (c == ']' || c == '}');
        if (c == separator && depth == 0)
            parts.emplace_back();
        else if (c != ' ' || !parts.back().empty())
            parts.back() += c;
    }
    return parts;
}

std::string full_assignment(const std::string& setting) {
    const std::string key = setting.substr(0, setting.find('=')), rest = setting.substr(key.size());
    if (key == "accel") return "accelerator.type" + rest;
    if (key == "split") return "accelerator.split" + rest;
    if (key == "sampler") return "sampler.type" + rest;
    return key.find_first_of(".[") == std::string::npos ? "integrator." + setting : setting;
}

}  // namespace

std::vector<Variant> parse_variants(const std::string& list) {
    std::vector<Variant> variants;
    for (const std::string& name : split_outside_brackets(list, ',')) {
        const std::vector<std::string> parts = split_outside_brackets(name, ':');
        if (parts[0].empty() || parts[0].find('=') != std::string::npos)
            throw InputError(fmt::format(
                "'{}' is not a list of integrators such as whitted,path,path:max_bounces=2:accel=kdtree", list));
        for (const Variant& earlier : variants)
            if (earlier.name == name) throw InputError(fmt::format("--integrators names '{}' twice", name));
        Variant variant{name, parts[0]};
        for (size_t i = 1; i < parts.size(); ++i) variant.overrides.push_back(full_assignment(parts[i]));
        variants.push_back(std::move(variant));
    }
    return variants;
}

}  // namespace kaustik
