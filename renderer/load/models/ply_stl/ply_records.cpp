#include "renderer/load/models/ply_stl/ply_records.h"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <set>

#include "renderer/load/models/limits.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

/// Steps through the values of a text or binary file.
class PlyCursor {
public:
    PlyCursor(const PlyHeader& header, const std::shared_ptr<const Source>& source)
        : source_(source),
          rest_(std::string_view(source->text).substr(header.bytes)),
          is_text_(header.format == "ascii"),
          is_big_endian_(header.format == "binary_big_endian") {}

    double next(const PlyType& type) { return is_text_ ? next_word(type) : next_bytes(type); }

    /// Appends the latest value as the file has it.
    void copy_to(std::string& record) const {
        record += latest_;
        if (is_text_) record += ' ';
    }

    void end_record(std::string& record) const {
        if (is_text_) record += '\n';
    }

    [[noreturn]] void fail(std::string_view message) const {
        if (!is_text_) throw InputError(fmt::format("{}: {}", source_->name, message));
        Location{source_, size_t(latest_.data() - source_->text.data())}.fail(message);
    }

private:
    [[noreturn]] void fail_short() const { fail("the file is cut short: it has fewer values than its header says"); }

    double next_word(const PlyType& type) {
        rest_ = trimmed(rest_);
        latest_ = take_word(rest_);
        if (latest_.empty()) fail_short();
        double number = 0;
        const char* end = latest_.data() + latest_.size();
        if (std::from_chars(latest_.data() + latest_.starts_with('+'), end, number).ptr != end)
            fail(not_a_number(latest_));
        if (!type.is_float && latest_.find_first_not_of("-0123456789") != std::string_view::npos)
            fail(fmt::format("'{}' is not a whole number", latest_));
        return number;
    }

    double next_bytes(const PlyType& type) {
        if (rest_.size() < type.bytes) fail_short();
        latest_ = rest_.substr(0, type.bytes);
        rest_.remove_prefix(type.bytes);
        uint64_t bits = 0;
        for (size_t i = 0; i < type.bytes; ++i)
            bits = bits << 8 | uint8_t(latest_[is_big_endian_ ? i : type.bytes - 1 - i]);
        if (type.is_float) return type.bytes == 4 ? std::bit_cast<float>(uint32_t(bits)) : std::bit_cast<double>(bits);
        const bool is_negative = type.is_signed && bits >> (8 * type.bytes - 1);
        return double(bits) - (is_negative ? double(uint64_t{1} << 8 * type.bytes) : 0);
    }

    std::shared_ptr<const Source> source_;
    std::string_view rest_, latest_;
    bool is_text_, is_big_endian_;
};

enum class PlyRole { unused, position, vertex_value, corners, corner_uvs };

PlyRole role_of(const PlyElement& element, const PlyProperty& property) {
    static const std::set<std::string> vertex_values{
        "nx", "ny", "nz", "s",   "t",     "u",    "v",           "texture_u",     "texture_v",
        "r",  "g",  "b",  "red", "green", "blue", "diffuse_red", "diffuse_green", "diffuse_blue"};
    const std::string& name = property.name;
    if (element.name == "vertex" && !property.length_type) {
        if (name == "x" || name == "y" || name == "z") return PlyRole::position;
        if (vertex_values.contains(name)) return PlyRole::vertex_value;
    } else if (element.name == "face" && property.length_type) {
        if (name == "vertex_indices" || name == "vertex_index") return PlyRole::corners;
        if (name == "texcoord") return PlyRole::corner_uvs;
    }
    return PlyRole::unused;
}

class PlyChecker {
public:
    PlyChecker(const PlyHeader& header, const std::shared_ptr<const Source>& source)
        : header_(header), cursor_(header, source) {}

    CheckedPly check() {
        for (const PlyElement& element : header_.elements)
            if (element.name == "vertex") result_.vertices = element.count;
        for (const PlyElement& element : header_.elements) check_element(element);
        result_.bytes = fmt::format("ply\nformat {} 1.0\n{}{}end_header\n", header_.format, vertices_.declaration,
                                    faces_.declaration);
        result_.bytes.append(vertices_.records).append(faces_.records);
        if (result_.uvs.indices.size() != result_.triangles) result_.uvs = {};
        return std::move(result_);
    }

private:
    struct Kept {
        std::string declaration, records;
    };

    void check_element(const PlyElement& element) {
        Kept kept{fmt::format("element {} {}\n", element.name, element.count), ""};
        // Assimp drops the first byte of binary data if it looks like a line end.
        const bool is_padded = element.name == "vertex" && header_.format != "ascii";
        if (is_padded) kept.declaration += "property uchar padding\n";
        std::vector<PlyRole> roles;
        for (const PlyProperty& property : element.properties) {
            const PlyRole role = roles.emplace_back(role_of(element, property));
            if (role == PlyRole::corners)
                kept.declaration += fmt::format("property list {} {} vertex_indices\n", property.length_type->name,
                                                property.type->name);
            if (role == PlyRole::position || role == PlyRole::vertex_value)
                kept.declaration += fmt::format("property {} {}\n", property.type->name,
                                                property.name.substr(property.name.starts_with("diffuse_") ? 8 : 0));
        }
        for (size_t i = 0; i < element.count && !roles.empty(); ++i) {
            if (is_padded) kept.records += '.';
            for (size_t k = 0; k < roles.size(); ++k) check_property(element.properties[k], roles[k], kept.records);
            cursor_.end_record(kept.records);
        }
        if (element.name == "vertex") {
            if (std::count(roles.begin(), roles.end(), PlyRole::position) != 3) result_.vertices = 0;
            vertices_ = std::move(kept);
        } else if (std::count(roles.begin(), roles.end(), PlyRole::corners) > 0) {
            faces_ = std::move(kept);
        }
    }

    void check_property(const PlyProperty& property, PlyRole role, std::string& record) {
        const double value = cursor_.next(property.length_type ? *property.length_type : *property.type);
        if (role == PlyRole::position && !(std::abs(value) <= max_coordinate))
            cursor_.fail(not_a_number(fmt::format("{}", value)));
        if (role != PlyRole::unused && role != PlyRole::corner_uvs) cursor_.copy_to(record);
        if (!property.length_type) return;
        if (!(value >= 0 && value <= (role == PlyRole::corners ? max_polygon_corners : max_mesh_elements)))
            cursor_.fail(fmt::format("a list of {} '{}' is over the limit", value, printable(property.name)));
        const auto length = uint32_t(value);
        if (role == PlyRole::corners) return check_corners(*property.type, length, record);
        if (role == PlyRole::corner_uvs) return keep_uvs(*property.type, length);
        for (uint32_t i = 0; i < length; ++i) cursor_.next(*property.type);
    }

    void check_corners(const PlyType& type, uint32_t count, std::string& record) {
        for (uint32_t i = 0; i < count; ++i) {
            if (const double index = cursor_.next(type); !(index >= 0 && index < double(result_.vertices)))
                cursor_.fail(fmt::format("there is no vertex {}: the file has {} with x, y and z, numbered from 0",
                                         index, result_.vertices));
            cursor_.copy_to(record);
        }
        result_.triangles += std::max(count, 2u) - 2;
    }

    void keep_uvs(const PlyType& type, uint32_t length) {
        const uint32_t first = result_.uvs.values.size();
        for (uint32_t corner = 0; corner < length / 2; ++corner) {
            result_.uvs.values.push_back({float(cursor_.next(type)), float(cursor_.next(type))});
            if (corner >= 2) result_.uvs.indices.push_back({first, first + corner - 1, first + corner});
        }
        if (length % 2 == 1) cursor_.fail("a face's 'texcoord' needs two numbers for each corner");
    }

    const PlyHeader& header_;
    PlyCursor cursor_;
    Kept vertices_, faces_;
    CheckedPly result_;
};

}  // namespace

CheckedPly check_ply_records(const PlyHeader& header, const std::shared_ptr<const Source>& source) {
    return PlyChecker(header, source).check();
}

}  // namespace kaustik
