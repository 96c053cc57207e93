#include "renderer/render/loop/checkpoint.h"

#include "materials/base/files/load_context.h"
#include "tests/fuzz/promises.h"

namespace kaustik::test {
namespace {

void decode_or_refuse(const std::string& bytes) try {
    expect(encode_checkpoint(decode_checkpoint(bytes, "fuzz")) == bytes,
           "an accepted checkpoint encodes to the same bytes");
} catch (const InputError&) {
    return;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    std::string bytes(data, data + size);
    decode_or_refuse(bytes);
    // No fuzzer would guess the checksum that guards the rest of the reader.
    const uint64_t checksum = hash_bytes(bytes);
    decode_or_refuse(bytes.append(reinterpret_cast<const char*>(&checksum), sizeof(checksum)));
    return 0;
}

}  // namespace kaustik::test
