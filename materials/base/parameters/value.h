#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "accel/math/vector.h"
#include "materials/base/errors/errors.h"

namespace kaustik {

/// A tree of settings that remembers where each came from: a scene file, a mesh's materials or the command line.
/// The accessors expect the right kind, which `validate` ensures.
class Value {
public:
    enum class Kind { null, boolean, number, text, list, object };

    Value() = default;
    Value(bool flag) : kind_(Kind::boolean), content_(flag ? 1.0 : 0.0) {}
    Value(double number) : kind_(Kind::number), content_(number) {}
    Value(int number) : Value(double(number)) {}
    Value(std::string text) : kind_(Kind::text), content_(std::move(text)) {}
    Value(const char* text) : Value(std::string(text)) {}
    Value(const Vec3& v);

    static Value list(std::vector<Value> items = {});
    static Value object(std::initializer_list<std::pair<std::string, Value>> members = {});

    Kind kind() const { return kind_; }
    bool is(Kind kind) const { return kind_ == kind; }

    bool boolean() const { return number() != 0; }
    double number() const { return std::get<double>(content_); }
    const std::string& text() const { return std::get<std::string>(content_); }
    /// Three numbers, or one that stands for all three.
    Vec3d vector() const;

    /// A list's items or an object's members, in order; empty for other kinds.
    const std::vector<Value>& children() const;
    std::vector<Value>& edit_children() { return std::get<std::vector<Value>>(content_); }

    /// An object's member, or null. Takes time linear in the members.
    const Value* find(std::string_view name) const;
    Value* find(std::string_view name) { return const_cast<Value*>(std::as_const(*this).find(name)); }
    /// Adds or replaces an object's member.
    Value& set(std::string name, Value member);

    /// Gives this value, and those inside it that have none, a location.
    void locate(const Location& where);

    /// As compact JSON. Members are sorted, so that equal settings give equal text.
    std::string to_string() const;

    std::string key;    // its name in the object that holds it
    Location location;  // of the key for a member, else of the value

private:
    Kind kind_ = Kind::null;
    std::variant<double, std::string, std::vector<Value>> content_;
};

}  // namespace kaustik
