#include "renderer/load/description/overrides.h"

#include <fmt/format.h>

#include <charconv>

#include "materials/base/parameters/json.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik {
namespace {

using Kind = Value::Kind;

std::vector<std::string> split_key(std::string_view key) {
    std::vector<std::string> names(1);
    for (const char c : key) {
        if (c == '.' || c == '[')
            names.emplace_back();
        else if (c != ']')
            names.back() += c;
    }
    return names;
}

Value parse_assigned(const std::string& text, const Location& where) {
    Value value;
    try {
        value = parse_json(std::make_shared<Source>(Source{where.source->name, text, false}));
    } catch (const InputError&) {
        if (text.starts_with('{') || text.starts_with('[')) throw;
        value = text;
    }
    if (value.children().empty()) value.location = where;
    return value;
}

Value& list_item(Value& list, const std::string& name, const Location& where) {
    size_t index = 0;
    const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
    if (error != std::errc() || end != name.data() + name.size() || index >= list.children().size())
        where.fail(fmt::format("'{}' has {} items, numbered from 0, so there is no '{}'", list.key,
                               list.children().size(), name));
    return list.edit_children()[index];
}

void keep_common_settings(Value& integrator, const Value& new_type) {
    const Declaration* old_type = integrator_family().select(integrator);
    if (!old_type || (new_type.is(Kind::text) && new_type.text() == old_type->name)) return;
    const Declaration common{.parameters = integrator_table().common()};
    std::erase_if(integrator.edit_children(),
                  [&](const Value& member) { return old_type->find(member.key) && !common.find(member.key); });
}

}  // namespace

void apply_override(Value& scene, const std::string& assignment) {
    const Location where{std::make_shared<Source>(Source{assignment, "", false})};
    const size_t equals = assignment.find('=');
    const std::vector<std::string> names = split_key(std::string_view(assignment).substr(0, equals));
    constexpr size_t most_names = 100;
    if (equals == std::string::npos || names.size() > most_names || std::count(names.begin(), names.end(), "") > 0)
        where.fail("a setting takes the form KEY=VALUE, as in film.filter=box");
    Value value = parse_assigned(assignment.substr(equals + 1), where);

    Value* holder = &scene;
    for (size_t i = 0; i < names.size(); ++i) {
        const bool last = i + 1 == names.size();
        if (holder->is(Kind::list)) {
            Value& item = list_item(*holder, names[i], where);
            if (last && value.is(Kind::null))
                holder->edit_children().erase(holder->edit_children().begin() + (&item - holder->children().data()));
            else if (last)
                item = value;
            holder = &item;
        } else if (!holder->is(Kind::object)) {
            where.fail(
                fmt::format("'{}' is no object, so it has no '{}'", i > 0 ? names[i - 1] : "the scene", names[i]));
        } else if (!last) {
            if (!holder->find(names[i])) holder->set(names[i], Value::object()).locate(where);
            holder = holder->find(names[i]);
        } else if (value.is(Kind::null)) {
            std::erase_if(holder->edit_children(), [&](const Value& member) { return member.key == names[i]; });
        } else {
            if (names == std::vector<std::string>{"integrator", "type"}) keep_common_settings(*holder, value);
            holder->set(names[i], value);
        }
    }
}

}  // namespace kaustik
