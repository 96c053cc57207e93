#include "renderer/load/models/gltf/accessors.h"

#include <cstring>

#include "renderer/load/models/limits.h"

namespace kaustik {
namespace {

/// Where and how a run of elements is stored.
struct Elements {
    int view;
    size_t offset, count;
    int component_type, components;
    bool normalized;
};

template <class Stored, class Number>
std::vector<Number> decode_as(const GltfDocument& document, const Elements& elements, int width) {
    const std::string_view bytes = document.buffer_view(elements.view);
    const size_t size = sizeof(Stored) * elements.components;
    const size_t stride = std::max(size, document.gltf.bufferViews[elements.view].byteStride);
    if (elements.count == 0) return {};
    if (elements.offset > bytes.size() || size > bytes.size() - elements.offset ||
        elements.count - 1 > (bytes.size() - elements.offset - size) / stride)
        document.fail(fmt::format("an accessor runs past the end of buffer view {}", elements.view));

    std::vector<Number> numbers(elements.count * width);
    for (size_t element = 0, i = 0; element < elements.count; ++element) {
        for (int component = 0; component < width; ++component, ++i) {
            Stored stored;
            std::memcpy(&stored, &bytes[elements.offset + element * stride + component * sizeof(Stored)],
                        sizeof(Stored));
            numbers[i] = Number(+stored);
            if constexpr (std::is_integral_v<Stored> && std::is_floating_point_v<Number>)
                if (elements.normalized)
                    numbers[i] = std::max(numbers[i] / Number(std::numeric_limits<Stored>::max()), Number(-1));
        }
    }
    return numbers;
}

template <class Number>
std::vector<Number> decode(const GltfDocument& document, const Elements& elements, int width) {
    switch (elements.component_type) {
        case TINYGLTF_COMPONENT_TYPE_BYTE:
            return decode_as<int8_t, Number>(document, elements, width);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
            return decode_as<uint8_t, Number>(document, elements, width);
        case TINYGLTF_COMPONENT_TYPE_SHORT:
            return decode_as<int16_t, Number>(document, elements, width);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
            return decode_as<uint16_t, Number>(document, elements, width);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
            return decode_as<uint32_t, Number>(document, elements, width);
        case TINYGLTF_COMPONENT_TYPE_FLOAT:
            if constexpr (std::is_floating_point_v<Number>) return decode_as<float, Number>(document, elements, width);
            break;
    }
    document.fail(fmt::format("an accessor's component type, {}, does not suit its use", elements.component_type));
}

/// An accessor without data of its own stands for zeros, so its count is not bounded by the size of a buffer view.
/// It still describes the vertices of a mesh, and those have at least a byte each in the file.
size_t most_implicit_elements(const GltfDocument& document) {
    size_t bytes = 0;
    for (const tinygltf::Buffer& buffer : document.gltf.buffers) bytes += buffer.data.size();
    return bytes;
}

template <class Number>
std::vector<Number> read_numbers(const GltfDocument& document, int index, int width) {
    const tinygltf::Accessor& accessor = document.at(document.gltf.accessors, index, "accessor");
    const int components = tinygltf::GetNumComponentsInType(accessor.type);
    if (components < width) document.fail(fmt::format("accessor {} needs {} components for its use", index, width));
    const bool is_implicit = accessor.bufferView < 0;
    if (accessor.count > (is_implicit ? most_implicit_elements(document) : 3 * max_mesh_elements))
        document.fail(fmt::format("accessor {} has too many elements: {}", index, accessor.count));

    Elements elements{accessor.bufferView,    accessor.byteOffset, accessor.count,
                      accessor.componentType, components,          accessor.normalized};
    std::vector<Number> numbers =
        is_implicit ? std::vector<Number>(accessor.count * width) : decode<Number>(document, elements, width);
    if (!accessor.sparse.isSparse) return numbers;

    const auto& sparse = accessor.sparse;
    elements.view = sparse.values.bufferView;
    elements.offset = sparse.values.byteOffset;
    elements.count = sparse.count;
    const std::vector<Number> values = decode<Number>(document, elements, width);
    const Elements place_elements{sparse.indices.bufferView, size_t(sparse.indices.byteOffset), elements.count,
                                  sparse.indices.componentType, 1};
    const std::vector<uint32_t> places = decode<uint32_t>(document, place_elements, 1);
    for (size_t i = 0; i < places.size(); ++i) {
        if (places[i] >= accessor.count)
            document.fail(fmt::format("accessor {} has a sparse index out of range", index));
        std::copy_n(&values[i * width], width, &numbers[size_t(places[i]) * width]);
    }
    return numbers;
}

}  // namespace

std::vector<float> read_floats(const GltfDocument& document, int accessor, int width) {
    return read_numbers<float>(document, accessor, width);
}

std::vector<uint32_t> read_integers(const GltfDocument& document, int accessor, int width) {
    return read_numbers<uint32_t>(document, accessor, width);
}

std::vector<Vec3> read_vectors(const GltfDocument& document, int accessor) {
    const std::vector<float> numbers = read_floats(document, accessor, 3);
    std::vector<Vec3> vectors(numbers.size() / 3);
    for (size_t i = 0; i < vectors.size(); ++i) vectors[i] = {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
    return vectors;
}

}  // namespace kaustik
