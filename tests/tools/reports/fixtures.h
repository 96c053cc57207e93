#pragma once

#include <doctest/doctest.h>

#include <cstdlib>

#include "materials/base/files/load_context.h"
#include "materials/base/parameters/json.h"
#include "tests/support/files.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {

/// The inside of a sphere that emits 1 and reflects half: radiance is 2 in all, and 1.5 with direct light alone. The
/// small ball at the centre of the view is of the same stuff.
inline constexpr std::string_view glowing_room = R"({
  "camera": {"type": "perspective", "position": [0, 0, 2], "look_at": [0, 0, 0], "fov": 60},
  "film": {"width": 24, "height": 16},
  "sampler": {"spp": 64},
  "materials": {"wall": {"type": "diffuse", "albedo": 0.5}},
  "shapes": [{"type": "sphere", "radius": 3, "flip": true, "emission": 1, "material": "wall"},
             {"type": "sphere", "radius": 0.15, "emission": 1, "material": "wall"}]
})";

/// Opens a copy of a report in headless Chromium, and runs a function of page_checks.js on it.
inline void check_page(const ScratchFolder& folder, const std::string& page, const std::string& function) {
    if (std::system("command -v chromium >/dev/null") != 0) {
        MESSAGE("skipped: chromium is not installed");
        return;
    }
    folder.write("checked.html", folder.read(page) + "<script>" +
                                     read_file((source_folder() / "tests/tools/reports/page_checks.js").string()) +
                                     "report(" + function + ")</script>");
    const std::string command =
        "cd '" + folder.path().string() +
        "' && HOME=. timeout 120 chromium --headless --no-sandbox --disable-gpu --user-data-dir=profile "
        "--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' "
        "--window-size=1280,1000 --dump-dom \"file://$PWD/checked.html\" >dom.html 2>log.txt";
    REQUIRE(std::system(command.c_str()) == 0);
    const std::string dom = folder.read("dom.html");
    const size_t title = dom.find("<title>") + 7;
    CHECK(dom.substr(title, dom.find("</title>") - title) == "all well");
}

}  // namespace kaustik::test
