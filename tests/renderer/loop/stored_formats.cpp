#include <doctest/doctest.h>

#include "renderer/load/description/settings_hash.h"
#include "renderer/render/loop/checkpoint.h"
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

TEST_CASE("a fingerprint does not depend on how many paths lead to a file") {
    const ScratchFolder folder;
    LoadContext context;
    context.read(folder.write("a.ppm", "pixels"), {});
    const uint64_t once = context.files_hash();
    context.read(folder / "./a.ppm", {});
    CHECK(context.files_hash() == once);
}

const Declaration& first_release() {
    static const Declaration declaration{"", "", {optional("size", types::number(), 1, "")}};
    return declaration;
}

const Declaration& later_release() {
    static const Declaration declaration{"",
                                         "",
                                         {optional("guided", types::boolean(), true, ""),
                                          optional("inner", types::record(first_release), Value::object(), ""),
                                          optional("size", types::either({types::number(), types::vector()}), 1, ""),
                                          optional("name", types::text(), {}, "")}};
    return declaration;
}

// tests/tools/stored holds the fingerprint of a whole scene to its released value.
TEST_CASE("a parameter that a later release adds changes a fingerprint only where it is used") {
    const auto later = [](const Value& settings) { return settings_hash(settings, types::record(later_release)); };
    const uint64_t stored = settings_hash(Value::object({{"size", 2}}), types::record(first_release));
    CHECK(later(Value::object({{"size", 2}})) == stored);
    CHECK(later(Value::object({{"guided", true}, {"inner", Value::object({{"size", 1}})}, {"size", 2}})) == stored);
    CHECK(later(Value::object({{"guided", false}, {"size", 2}})) != stored);
}

}  // namespace
}  // namespace kaustik::test
