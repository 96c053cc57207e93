#include "renderer/render/loop/shard_file.h"

#include <fmt/format.h>

#include <map>

#include "materials/base/image/read_image.h"
#include "materials/base/parameters/json.h"
#include "materials/base/parameters/parameters.h"
#include "materials/base/parameters/validate.h"

namespace kaustik {
namespace {

constexpr int shard_version = 1;
constexpr const char* shard_key = "kaustik:shard";

std::string sum_channel(size_t index) {
    return fmt::format("shard.{:02}", index);
}

const Declaration& shard_declaration() {
    static const Declaration declaration{
        "the shard's metadata",
        "",
        {required("version", types::integer(shard_version, shard_version), ""),
         required("index", types::integer(1, Shard::most), ""), required("count", types::integer(1, Shard::most), ""),
         required("fingerprint", types::text(), ""), required("film", types::record(film_declaration), ""),
         required("display", types::text(), "")}};
    return declaration;
}

Value read_shard_label(const Image& image, const std::string& path) {
    const auto text = image.metadata.find(shard_key);
    if (text == image.metadata.end())
        throw InputError(fmt::format("{}: this is not a shard; 'kaustik render --shard I/N' makes them", path));
    Value label = parse_json(std::make_shared<Source>(Source{path, text->second, false}));
    if (const Value* version = label.find("version");
        version && version->is(Value::Kind::number) && version->number() > shard_version)
        throw InputError(fmt::format("{}: the shard has format version {}, and this release reads version {}", path,
                                     version->number(), shard_version));
    validate(label, types::record(shard_declaration));
    return label;
}

/// The channels hold the count, and the other sums divided by it, which single precision holds well.
void add_shard(const Image& image, const std::string& path, Film& film) {
    const Window& window = film.settings().window;
    const auto damaged = [&] { return InputError(fmt::format("{}: the shard is damaged", path)); };
    const int counts = image.find_channel(sum_channel(0));
    if (image.width != window.width || image.height != window.height) throw damaged();
    std::vector<int> channels;
    for (size_t i = 0; i < film.stride() && image.find_channel(sum_channel(i)) >= 0; ++i)
        channels.push_back(image.find_channel(sum_channel(i)));
    if (channels.size() < film.least_stride()) throw damaged();
    std::vector<double> sums(film.stride());
    for (size_t pixel = 0; pixel < image.pixel_count(); ++pixel) {
        const float* values = image.pixel(pixel);
        if (!(values[counts] >= 0 && values[counts] < 0x1p31f)) throw damaged();
        for (size_t i = 0; i < channels.size(); ++i) {
            if (std::isnan(values[channels[i]])) throw damaged();
            sums[i] = double(values[channels[i]]) * (i == 0 ? 1 : values[counts]);
        }
        if (channels.size() < sums.size()) film.estimate_last_sum(sums);
        for (size_t i = 0; i < sums.size(); ++i) film.sums()[pixel * film.stride() + i] += sums[i];
    }
}

}  // namespace

Image shard_image(const Film& film, const Shard& shard, uint64_t fingerprint, const Value& scene) {
    const Image picture = film.image();
    std::vector<std::string> channels = picture.channels;
    for (size_t i = 0; i < film.stride(); ++i) channels.push_back(sum_channel(i));
    Image image = picture;
    image.channels = channels;
    image.values.resize(image.pixel_count() * channels.size());
    for (size_t pixel = 0; pixel < image.pixel_count(); ++pixel) {
        float* out = std::copy_n(picture.pixel(pixel), picture.channels.size(), image.pixel(pixel));
        const double* sums = &film.sums()[pixel * film.stride()];
        for (size_t i = 0; i < film.stride(); ++i) out[i] = float(i == 0 ? sums[0] : sums[i] / std::max(sums[0], 1.0));
    }
    const auto member = [&](const char* key) { return scene.find(key) ? *scene.find(key) : Value::object(); };
    image.metadata[shard_key] = Value::object({{"version", shard_version},
                                               {"index", double(shard.index + 1)},
                                               {"count", double(shard.count)},
                                               {"fingerprint", fmt::format("{:016x}", fingerprint)},
                                               {"film", member("film")},
                                               {"display", member("display").to_string()}})
                                    .to_string();
    return image;
}

MergedShards merge_shards(const std::vector<std::string>& paths) {
    // The labels come first, so that shards are added in their own order, whatever order they were named in.
    std::map<int64_t, std::string> in_order;
    Value first;
    for (const std::string& path : paths) {
        const Value label = read_shard_label(read_image(path), path);
        if (in_order.empty()) first = label;
        const Parameters shard(label, shard_declaration()), model(first, shard_declaration());
        if (shard.text("fingerprint") != model.text("fingerprint"))
            throw InputError(
                fmt::format("{}: this shard is of another scene, or other settings, than {}", path, paths[0]));
        if (shard.integer("count") != model.integer("count") || shard.integer("index") > shard.integer("count"))
            throw InputError(fmt::format("{}: this shard is one of {}, but {} is one of {}", path,
                                         shard.integer("count"), paths[0], model.integer("count")));
        if (const auto [earlier, fresh] = in_order.emplace(shard.integer("index"), path); !fresh)
            throw InputError(fmt::format("{}: shard {}/{} is given twice, also as {}", path, shard.integer("index"),
                                         shard.integer("count"), earlier->second));
    }

    const Parameters label(first, shard_declaration());
    Film film(read_film(label.record("film")));
    for (const auto& [index, path] : in_order) add_shard(read_image(path), path, film);
    MergedShards merged{film.image(), label.text("display"), {}, uint32_t(label.integer("count"))};
    for (uint32_t index = 1; index <= merged.count; ++index)
        if (!in_order.contains(index)) merged.missing.push_back(index);
    return merged;
}

}  // namespace kaustik
