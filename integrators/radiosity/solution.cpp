#include "integrators/radiosity/solution.h"

#include <fmt/format.h>

#include <cstring>

#include "integrators/shared/bytes.h"
#include "materials/base/files/load_context.h"

namespace kaustik::radiosity {
namespace {

constexpr std::string_view solution_magic = "KAUSTIK-RADS", measurements_magic = "KAUSTIK-RADM";
constexpr uint32_t format_version = 1;

void require_sound(bool sound) {
    if (!sound) throw InputError("the radiosity solution is damaged");
}

std::string begin_file(std::string_view magic, uint64_t scene_hash) {
    std::string bytes(magic);
    append(bytes, format_version);
    append(bytes, scene_hash);
    return bytes;
}

template <class T>
void append_list(std::string& bytes, const std::vector<T>& list) {
    append(bytes, uint64_t(list.size()));
    for (const T& item : list) append(bytes, item);
}

std::string end_file(std::string bytes) {
    append(bytes, hash_bytes(bytes));
    return bytes;
}

class FileReader {
public:
    FileReader(std::string_view bytes, std::string_view magic, uint64_t scene_hash) : rest_(bytes) {
        if (!bytes.starts_with(magic)) throw InputError("this is not a radiosity solution");
        rest_.remove_prefix(magic.size());
        if (const auto version = take<uint32_t>(); version != format_version)
            throw InputError(
                fmt::format("the radiosity solution has format version {}, and this release reads version {}", version,
                            format_version));
        const auto stored_hash = take<uint64_t>();
        uint64_t checksum = 0;
        require_sound(rest_.size() >= sizeof checksum);
        rest_.remove_suffix(sizeof checksum);
        std::memcpy(&checksum, rest_.data() + rest_.size(), sizeof checksum);
        require_sound(checksum == hash_bytes(bytes.substr(0, bytes.size() - sizeof checksum)));
        if (stored_hash != scene_hash)
            throw InputError("the radiosity solution is of another scene: the shapes, materials or lights differ");
    }

    template <class T>
    T take() {
        T value;
        require_sound(rest_.size() >= sizeof value);
        std::memcpy(static_cast<void*>(&value), rest_.data(), sizeof value);
        rest_.remove_prefix(sizeof value);
        return value;
    }

    template <class T>
    std::vector<T> take_list() {
        const auto count = take<uint64_t>();
        require_sound(count <= rest_.size() / sizeof(T));
        std::vector<T> list(count);
        for (T& item : list) item = take<T>();
        return list;
    }

    void finish() const { require_sound(rest_.empty()); }

private:
    std::string_view rest_;
};

bool is_light(const Rgb& value) {
    return is_finite(value) && max_component(-value) <= 0;
}

/// Each is four times an element, plus its edge, in the order they were made.
std::vector<uint32_t> splits_of(const ElementMesh& mesh) {
    std::vector<uint32_t> splits;
    for (size_t child = mesh.root_count(); child < mesh.elements.size(); child += 2) {
        const uint32_t parent = mesh.elements[child].parent;
        splits.push_back(4 * parent + mesh.elements[parent].edge);
    }
    return splits;
}

void replay_splits(ElementMesh& mesh, std::span<const uint32_t> splits) {
    // No solve comes near this depth, and a deeper tree would make every look-up slow.
    constexpr uint8_t deepest = 250;
    require_sound(splits.size() <= 4 * size_t(most_elements));
    std::vector<uint8_t> depths(mesh.root_count());
    for (const uint32_t split : splits) {
        const uint32_t element = split / 4, edge = split % 4;
        require_sound(element < mesh.elements.size() && edge < 3 && mesh.elements[element].used &&
                      mesh.elements[element].children == 0 && depths[element] < deepest);
        mesh.split(element, int(edge));
        depths.resize(mesh.elements.size(), uint8_t(depths[element] + 1));
    }
}

}  // namespace

std::string encode(const Solution& solution, uint64_t scene_hash) {
    std::string bytes = begin_file(solution_magic, scene_hash);
    append(bytes, solution.mesh.coarseness());
    append(bytes, solution.bounces);
    append_list(bytes, splits_of(solution.mesh));
    std::vector<uint8_t> cuts;
    for (const uint32_t leaf : solution.mesh.leaves()) cuts.push_back(solution.mesh.elements[leaf].cut);
    append_list(bytes, cuts);
    append_list(bytes, solution.irradiance);
    append_list(bytes, solution.caustics);
    return end_file(std::move(bytes));
}

Solution decode_solution(std::string_view bytes, const Scene& scene, uint64_t scene_hash, const Location& location) {
    FileReader file(bytes, solution_magic, scene_hash);
    const auto coarseness = file.take<Coarseness>();
    require_sound(coarseness.resolution >= 1 && coarseness.resolution <= finest_resolution &&
                  coarseness.element_size > 0);
    Solution solution{.mesh = {scene, coarseness, location}, .bounces = file.take<uint32_t>(), .rough = false};
    ElementMesh& mesh = solution.mesh;
    replay_splits(mesh, file.take_list<uint32_t>());
    const std::vector<uint32_t> leaves = mesh.leaves();
    const std::vector<uint8_t> cuts = file.take_list<uint8_t>();
    require_sound(cuts.size() == leaves.size());
    for (size_t i = 0; i < leaves.size(); ++i) mesh.elements[leaves[i]].cut = cuts[i];
    solution.irradiance = file.take_list<Rgb>();
    solution.caustics = file.take_list<Rgb>();
    file.finish();
    require_sound(solution.irradiance.size() == mesh.node_count() &&
                  (solution.caustics.empty() || solution.caustics.size() == mesh.node_count()));
    for (const std::vector<Rgb>* values : {&solution.irradiance, &solution.caustics})
        require_sound(std::all_of(values->begin(), values->end(), is_light));
    return solution;
}

std::string encode(const Measurements& measurements, uint64_t scene_hash) {
    std::string bytes = begin_file(measurements_magic, scene_hash);
    append_list(bytes, measurements.direct);
    append_list(bytes, measurements.reflected);
    return end_file(std::move(bytes));
}

bool holds_measurements(std::string_view bytes) {
    return bytes.starts_with(measurements_magic);
}

Measurements decode_measurements(std::string_view bytes, uint64_t scene_hash) {
    FileReader file(bytes, measurements_magic, scene_hash);
    Measurements measurements{file.take_list<Reading>(), file.take_list<Reading>()};
    file.finish();
    for (const std::vector<Reading>* readings : {&measurements.direct, &measurements.reflected})
        for (const Reading& reading : *readings) require_sound(is_light(reading.value) && is_light(Rgb(reading.error)));
    return measurements;
}

}  // namespace kaustik::radiosity
