#pragma once

#include <doctest/doctest.h>

#include "tests/renderer/models/support.h"
#include "tests/support/scenes.h"

namespace kaustik::test {

/// A scene of another renderer, with the files beside it.
struct ForeignScene : ScratchFolder {
    const Job& load(const std::string& name, std::string_view text, const std::vector<std::string>& overrides = {}) {
        add_builtin_integrators();
        job.reset();
        context.emplace();
        return job.emplace(write(name, text), overrides, *context);
    }

    Image render(const std::string& name, std::string_view text, const std::vector<std::string>& overrides = {}) {
        load(name, text, overrides);
        Render passes(*job->scene, *job->integrator, job->settings);
        passes.run();
        return passes.film().image();
    }

    std::string refused(const std::string& name, std::string_view text,
                        const std::vector<std::string>& overrides = {}) {
        return refusal([&] { load(name, text, overrides); });
    }

    std::vector<std::string> warnings() { return context->warnings.take(); }

    /// A value of the description, by keys and list positions.
    const Value& at(std::initializer_list<std::string> path) const {
        const Value* value = &job->description;
        for (const std::string& step : path) {
            value = value->is(Value::Kind::list) ? &value->children().at(std::stoul(step)) : value->find(step);
            REQUIRE_MESSAGE(value, step);
        }
        return *value;
    }

    std::optional<LoadContext> context;
    std::optional<Job> job;
};

inline void check_colour(const Rgb& got, const Rgb& expected, float tolerance = 0.01f) {
    INFO(got.x, " ", got.y, " ", got.z);
    CHECK((is_black(expected) ? max_component(got) : relative_error(got, expected)) < tolerance);
}

template <class Number>
void append_bytes(std::string& bytes, std::initializer_list<Number> numbers) {
    for (const Number number : numbers) bytes.append(reinterpret_cast<const char*>(&number), sizeof(number));
}

/// As a zlib stream, or a gzip one.
std::string packed(const std::string& bytes, bool as_gzip);

}  // namespace kaustik::test
