#include <algorithm>

#include "materials/base/files/text.h"
#include "renderer/load/models/obj/chunk.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

size_t count_words(std::string_view arguments) {
    const std::string_view text = without_comment(arguments);
    size_t count = !text.empty();
    for (size_t i = 1; i < text.size(); ++i) count += is_blank(text[i - 1]) > is_blank(text[i]);
    return count;
}

template <size_t N>
bool is_among(const std::string& word, const char* const (&words)[N]) {
    return std::find(words, words + N, word) != words + N;
}

void note_unused(const StatementReader& statement, ObjChunk& chunk) {
    static constexpr const char* without_effect[] = {"o",   "g",     "l",        "p",        "vp",         "mg",
                                                     "lod", "bevel", "c_interp", "d_interp", "shadow_obj", "trace_obj"};
    static constexpr const char* free_form[] = {"cstype", "deg",  "bmat", "step", "curv", "curv2", "surf",  "parm",
                                                "trim",   "hole", "scrv", "sp",   "end",  "con",   "ctech", "stech"};
    const std::string keyword = lower_case(statement.keyword);
    if (is_among(keyword, without_effect)) return;
    chunk.warn(chunk.begin + statement.offset,
               is_among(keyword, free_form)
                   ? "free-form curves and surfaces are left out; export them as polygons"
                   : "the unknown statement '" + printable(statement.keyword) + "' is ignored");
}

}  // namespace

void ObjChunk::warn(size_t offset, std::string message) {
    constexpr size_t most_kept = 5;
    const auto same = [&](const Problem& known) { return known.message == message; };
    if (warnings.size() < most_kept && std::none_of(warnings.begin(), warnings.end(), same))
        warnings.push_back({offset, std::move(message)});
}

void survey_chunk(std::string_view text, ObjChunk& chunk) {
    StatementReader statement(text.substr(chunk.begin, chunk.end - chunk.begin));
    ObjCounts& counts = chunk.counts;
    const auto setting = [&] {
        return ObjChunk::Setting{counts.triangles, as_utf8(statement.arguments), chunk.begin + statement.offset};
    };
    while (statement.next()) {
        if (statement.is("v")) {
            ++counts.positions;
            chunk.has_colours = chunk.has_colours || count_words(statement.arguments) >= 6;
        } else if (statement.is("f")) {
            counts.triangles += std::max<size_t>(count_words(statement.arguments), 2) - 2;
        } else if (statement.is("vt")) {
            ++counts.uvs;
        } else if (statement.is("vn")) {
            ++counts.normals;
        } else if (statement.is("s")) {
            chunk.smoothing.push_back(setting());
        } else if (statement.is("usemtl")) {
            chunk.materials.push_back(setting());
        } else if (statement.is("mtllib")) {
            chunk.libraries.push_back(setting());
        } else {
            note_unused(statement, chunk);
        }
    }
}

}  // namespace kaustik
