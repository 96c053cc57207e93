#include "tests/tools/reports/fixtures.h"

namespace kaustik {
namespace {

TEST_CASE("the example scenes match their references" * doctest::test_suite("slow")) {
    const auto output = test::run_command({"regress", test::source_folder() / "scenes/suite.json", "--quiet"});
    INFO(output.out, output.err);
    CHECK(output.status == 0);
}

}  // namespace
}  // namespace kaustik
