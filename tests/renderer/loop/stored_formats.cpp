#include <doctest/doctest.h>

#include "renderer/loop/checkpoint.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

template <class T>
std::string bytes_of(T value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Written out field by field, as docs/long-renders.md describes version 1.
std::string checkpoint_of_version(uint32_t version) {
    const std::string body = "KAUSTIK-CKPT" + bytes_of(version) + bytes_of<uint64_t>(77) + bytes_of(1) + bytes_of(3) +
                             bytes_of(5) + bytes_of(2) + bytes_of<uint64_t>(2) + bytes_of<uint64_t>(3) + bytes_of(5.0) +
                             bytes_of(0.25) + "abc";
    return body + bytes_of(hash_bytes(body));
}

TEST_CASE("a checkpoint of version 1 opens whole") {
    const Checkpoint checkpoint = decode_checkpoint(checkpoint_of_version(1), "state");
    CHECK((checkpoint.fingerprint == 77 && checkpoint.shard.index == 1 && checkpoint.shard.count == 3));
    CHECK((checkpoint.passes == 5 && checkpoint.stride == 2 && checkpoint.integrator_state == "abc"));
    CHECK(checkpoint.sums == std::vector{5.0, 0.25});
    CHECK(encode_checkpoint(checkpoint) == checkpoint_of_version(1));
}

TEST_CASE("a checkpoint that is cut short, changed anywhere or newer is refused") {
    const std::string sound = checkpoint_of_version(1);
    for (size_t i = 0; i < sound.size(); ++i) {
        std::string changed = sound;
        changed[i] ^= 4;
        CHECK_THROWS_AS(decode_checkpoint(changed, "state"), InputError);
        CHECK_THROWS_AS(decode_checkpoint(sound.substr(0, i), "state"), InputError);
    }
    CHECK_THROWS_WITH(decode_checkpoint(checkpoint_of_version(2), "state"), doctest::Contains("version 2"));
}

const std::string fingerprinted_scene =
    R"({"camera": {"position": [0, 0, 3], "look_at": [0, 0, 0]}, "film": {"width": 4, "height": 4},
    "shapes": [{"type": "mesh", "file": "a.obj", "material": {"type": "diffuse", "albedo": {"type": "image", "file": "a.ppm"}}}]})";

uint64_t fingerprint_with(const std::vector<std::string>& overrides, const std::string& corner = "1",
                          const std::string& red = "9") {
    const LoadedScene::Files files{{"a.obj", "v 0 0 0\nv 1 0 0\nv 0 " + corner + " 0\nf 1 2 3\n"},
                                   {"a.ppm", "P3 1 1 255 " + red + " 0 0\n"}};
    return LoadedScene(fingerprinted_scene, overrides, files).job.fingerprint();
}

TEST_CASE("a fingerprint covers all that decides the samples, and nothing else") {
    const uint64_t plain = fingerprint_with({});
    for (const char* harmless : {"sampler.spp=9", "sampler.seconds=1", "sampler.seed=0", "film.filter=box",
                                 "display.exposure=2", "accelerator.type=kdtree", "integrator.type=path"})
        CHECK_MESSAGE(fingerprint_with({harmless}) == plain, harmless);
    for (const char* change : {"sampler.seed=1", "film.width=5", "film.filter=tent", "integrator.type=bdpt",
                               "integrator.max_bounces=3", "camera.fov=41", "shapes.0.flip=true", "fog.absorption=1"})
        CHECK_MESSAGE(fingerprint_with({change}) != plain, change);
    CHECK(fingerprint_with({}, "2") != plain);
    CHECK(fingerprint_with({}, "1", "8") != plain);
}

TEST_CASE("fingerprints stay as released, or stored checkpoints and shards would be refused") {
    CHECK(fingerprint_with({}) == 0x0u);
}

}  // namespace
}  // namespace kaustik::test
