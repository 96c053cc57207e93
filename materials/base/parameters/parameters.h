#pragma once

#include <string>
#include <vector>

#include "materials/base/colour/colour.h"
#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// Reads a validated object, with the defaults of its declaration. Both must outlive it.
class Parameters {
public:
    Parameters(const Value& object, const Declaration& declaration) : object_(&object), declaration_(&declaration) {}

    /// Whether the key was written, as opposed to defaulted.
    bool has(std::string_view key) const { return object_->find(key) != nullptr; }

    /// Whether it is written, and is not just the default written out, as an editor may do.
    bool sets(std::string_view key) const;

    /// The written value, or else the default. Asking for an undeclared key is a logic error.
    const Value& operator[](std::string_view key) const;

    bool flag(std::string_view key) const { return (*this)[key].boolean(); }
    int64_t integer(std::string_view key) const { return static_cast<int64_t>((*this)[key].number()); }
    float number(std::string_view key) const { return static_cast<float>((*this)[key].number()); }
    const std::string& text(std::string_view key) const { return (*this)[key].text(); }
    Vec3 vector(std::string_view key) const { return Vec3((*this)[key].vector()); }
    Rgb colour(std::string_view key) const;
    /// A vector scaled to unit length; zero is refused.
    Vec3 direction(std::string_view key) const;
    /// A path, resolved against the file that names it.
    std::string path(std::string_view key) const;
    /// The enumerator in the same place as the text is among the declared choices.
    template <class Enum>
    Enum choice(std::string_view key) const {
        return static_cast<Enum>(choice_index(key));
    }
    /// A member that is declared as a record.
    Parameters record(std::string_view key) const;

    const Value& object() const { return *object_; }
    /// Where the key is written, or else where the object is.
    const Location& location(std::string_view key) const;
    [[noreturn]] void fail(std::string_view key, std::string_view message) const { location(key).fail(message); }

private:
    const Parameter& declared(std::string_view key) const;
    size_t choice_index(std::string_view key) const;

    const Value* object_;
    const Declaration* declaration_;
};

/// A family with a constructor for each member: `Product make(const Parameters&, Arguments...)`.
template <class Product, class... Arguments>
class TypeTable {
public:
    struct Entry {
        Declaration declaration;
        Product (*make)(const Parameters&, Arguments...);
    };

    /// Every member also takes the `common` parameters.
    TypeTable(std::string noun, std::vector<Entry> entries, std::vector<Parameter> common = {},
              std::string default_type = "")
        : family_{std::move(noun), {}, std::move(default_type)}, common_(std::move(common)) {
        for (Entry& entry : entries) add(std::move(entry));
    }

    void add(Entry entry) {
        std::vector<Parameter>& parameters = entry.declaration.parameters;
        parameters.insert(parameters.end(), common_.begin(), common_.end());
        family_.members.push_back(std::move(entry.declaration));
        makers_.push_back(entry.make);
    }

    const std::vector<Parameter>& common() const { return common_; }
    const Family& family() const { return family_; }

    Parameters read(const Value& validated) const { return {validated, *family_.select(validated)}; }

    Product make(const Value& validated, Arguments... arguments) const {
        return makers_[family_.select(validated) - family_.members.data()](read(validated), arguments...);
    }

private:
    Family family_;
    std::vector<Parameter> common_;
    std::vector<Product (*)(const Parameters&, Arguments...)> makers_;
};

}  // namespace kaustik
