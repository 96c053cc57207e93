// An input is a Tungsten scene.

#include "tests/fuzz/foreign.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    return kaustik::test::fuzz_foreign_scene("scene.json", {data, data + size});
}
