#include "integrators/path/guiding/course.h"

#include <fmt/format.h>

#include <cstring>
#include <span>

#include "integrators/shared/bytes.h"
#include "materials/base/errors/errors.h"
#include "materials/base/files/load_context.h"

// A stored guide is the magic text, the version and a hash of the rest. Then come the lighting hash, the number of
// stages, and for each its first run and its chart's four arrays, each after its length. Numbers have 64 bits.

namespace kaustik::guiding {
namespace {

constexpr std::string_view guide_magic = "Kaustik guide\n";
constexpr uint64_t guide_version = 1;

void require_intact(bool condition) {
    if (!condition) throw InputError("the guide is damaged");
}

template <class T>
void append_array(std::string& bytes, const std::vector<T>& values) {
    append(bytes, uint64_t{values.size()});
    for (const T& value : values) append(bytes, value);
}

struct GuideReader {
    std::string_view rest;

    template <class T>
    T next() {
        T value;
        require_intact(rest.size() >= sizeof value);
        std::memcpy(static_cast<void*>(&value), rest.data(), sizeof value);
        rest.remove_prefix(sizeof value);
        return value;
    }

    template <class T>
    void read(std::vector<T>& values) {
        const auto count = next<uint64_t>();
        require_intact(count <= rest.size() / sizeof(T) && count * sizeof(T) < INT32_MAX);
        values.resize(count);
        for (T& value : values) value = next<T>();
    }
};

void check_chart(const Chart& chart) {
    require_intact(chart.links.size() == Chart::root_count + 8 * chart.centres.size());
    for (int32_t i = 0; i < int32_t(chart.links.size()); ++i) {
        // A node comes after its parent, so every descent ends.
        const int32_t link = chart.links[i], parent = i < Chart::root_count ? -1 : (i - Chart::root_count) / 8;
        require_intact(link < 0 ? ~link < int32_t(chart.advice.size())
                                : link > parent && size_t(link) < chart.centres.size());
    }
    for (const Advice& advice : chart.advice)
        require_intact(advice.visibility >= 0 && (advice.unit == 0 || advice.visibility > 0) &&
                       advice.warp < int32_t(chart.warps.size()));
    require_intact(std::ranges::all_of(chart.warps, &SquareWarp::covers_the_square));
}

}  // namespace

size_t Course::stage_of(uint64_t run) const {
    return std::ranges::upper_bound(stages, run, {}, &Stage::first_run) - stages.begin() - 1;
}

std::string encode(const Course& course, size_t first) {
    std::string body;
    append(body, course.lighting_hash);
    append(body, uint64_t{course.stages.size() - first});
    for (const auto& [first_run, chart] : std::span(course.stages).subspan(first)) {
        append(body, first_run);
        append_array(body, chart.links);
        append_array(body, chart.centres);
        append_array(body, chart.advice);
        append_array(body, chart.warps);
    }
    std::string head(guide_magic);
    append(head, guide_version);
    append(head, hash_bytes(body));
    return head + body;
}

Course decode_course(std::string_view bytes) {
    if (!bytes.starts_with(guide_magic)) throw InputError("this is not a guide that 'save_guide' wrote");
    GuideReader reader{bytes.substr(guide_magic.size())};
    if (const auto version = reader.next<uint64_t>(); version != guide_version)
        throw InputError(
            fmt::format("the guide is of version {}, and this Kaustik reads version {}", version, guide_version));
    const auto hash = reader.next<uint64_t>();
    require_intact(hash == hash_bytes(reader.rest));

    Course course{.lighting_hash = reader.next<uint64_t>()};
    for (auto count = reader.next<uint64_t>(); count > 0; --count) {
        Course::Stage stage{reader.next<uint64_t>()};
        require_intact(course.stages.empty() || stage.first_run > course.stages.back().first_run);
        reader.read(stage.chart.links);
        reader.read(stage.chart.centres);
        reader.read(stage.chart.advice);
        reader.read(stage.chart.warps);
        stage.chart.in_training = count > 1;
        check_chart(stage.chart);
        course.stages.push_back(std::move(stage));
    }
    require_intact(!course.stages.empty() && reader.rest.empty());
    return course;
}

}  // namespace kaustik::guiding
