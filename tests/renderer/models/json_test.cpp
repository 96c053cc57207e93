#include "materials/base/parameters/json.h"

#include "materials/base/files/text.h"
#include "tests/renderer/models/support.h"

namespace kaustik::test {
namespace {

Value json_of(const std::string& bytes) {
    return parse_json(text_source(bytes, "a.json"));
}

std::string json_refusal(const std::string& bytes) {
    return refusal([&] { json_of(bytes); });
}

}  // namespace

TEST_CASE("JSON may have comments and trailing commas, but texts keep theirs") {
    const Value value =
        json_of("// top\n{\"a\": [1, 2.5e1, /* x */ ], \"b\": \"//,]\\\"/*\", \"c\": {\"d\": true,},} // end");
    CHECK(value.to_string() == R"({"a":[1,25],"b":"//,]\"/*","c":{"d":true}})");
}

TEST_CASE("JSON reads the same in every encoding") {
    const std::string latin1 = "{\"name\":\r\n\"gr\xfcn\"}";
    for (const std::string& bytes : {latin1, as_utf16(latin1), as_utf16(latin1, true), as_utf16(latin1).substr(2),
                                     std::string("\xef\xbb\xbf{\"name\":\r\"grün\"}")})
        CHECK(member(json_of(bytes), "name").text() == "grün");
    CHECK_HOLDS(json_refusal(as_utf16(latin1) + "x"), "UTF-16");
}

TEST_CASE("a JSON member lies at its key, and an item at its value") {
    const Value value = json_of("{\n /* note */ \"a\":\n  [null,\n   -7]}");
    CHECK(member(value, "a").location.with_excerpt("m") == "a.json:2: m\n   /* note */ \"a\":\n              ^");
    CHECK(member(value, "a").children()[1].location.with_excerpt("m") == "a.json:4: m\n     -7]}\n     ^");
}

TEST_CASE("broken JSON is refused with its line") {
    CHECK_HOLDS(json_refusal("{\"a\": 1,\n\"a\": 2}"), "a.json:2: the key 'a' is repeated");
    CHECK_HOLDS(json_refusal("{\"a\": 1\n\"b\": 2}"), "a.json:2: unexpected string literal; expected ',' or '}'");
    CHECK_HOLDS(json_refusal("[1,\n2\n\n"), "a.json:2: the JSON ends too early");
    CHECK_HOLDS(json_refusal("[\n'a']"), "a.json:2: expected a number");
    CHECK_HOLDS(json_refusal("[\"a\n\"]"), "a.json:1: this text has no closing quote");
    CHECK_HOLDS(json_refusal("[\"C:\\work\"]"), "backslash");
    CHECK_HOLDS(json_refusal("[\n1e999]"), "a.json:2: this number is too large");
    CHECK_HOLDS(json_refusal("[1] /* open"), "never closed");
    CHECK_HOLDS(json_refusal(std::string("[1]\0[2]", 7)), "zero byte");
    CHECK_HOLDS(json_refusal(std::string(100000, '[')), "limit of 256");
    for (const char* text : {"", " // nothing", "[,]", "[1,,]", "{\"a\":,}", "[1true]", "[1] 2", "/"})
        CHECK_HOLDS(json_refusal(text), "a.json:");
}

}  // namespace kaustik::test
