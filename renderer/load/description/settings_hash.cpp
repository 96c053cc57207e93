#include "renderer/load/description/settings_hash.h"

#include <bit>
#include <filesystem>

#include "accel/math/random.h"
#include "materials/base/files/load_context.h"

namespace kaustik {
namespace {

using Form = Type::Form;
using Kind = Value::Kind;

uint64_t members_hash(const Value& object, const Declaration& declaration) {
    uint64_t sum = 0;
    for (const Value& member : object.children()) {
        const Parameter* parameter = declaration.find(member.key);
        if (!parameter) continue;
        const uint64_t hash = member.key == "file" && member.is(Kind::text)
                                  ? hash_bytes(std::filesystem::path(member.text()).filename().string())
                                  : settings_hash(member, parameter->type);
        if (hash != settings_hash(parameter->fallback, parameter->type))
            sum += hash_combine(hash_bytes(member.key), hash);
    }
    return sum;
}

}  // namespace

uint64_t settings_hash(const Value& value, const Type& type) {
    if (value.is(Kind::null)) return 0;
    if (value.is(Kind::text)) return hash_bytes(value.text());
    if (value.is(Kind::number) || value.is(Kind::boolean))
        return hash_combine(1, std::bit_cast<uint64_t>(value.number()));
    const Type& own = alternative_for(value, type);
    if (own.form == Form::record) return hash_combine(2, members_hash(value, own.record()));
    if (own.form == Form::family) {
        const Declaration& member = *own.family().select(value);
        return hash_combine(hash_bytes(member.name), members_hash(value, member));
    }
    uint64_t hash = 3;
    for (const Value& child : value.children()) {
        const uint64_t inner = settings_hash(child, own.parts[0]);
        hash = own.form == Form::list ? hash_combine(hash, inner) : hash + hash_combine(hash_bytes(child.key), inner);
    }
    return hash;
}

}  // namespace kaustik
