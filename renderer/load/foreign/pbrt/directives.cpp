#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "renderer/load/foreign/pbrt/reader.h"
#include "renderer/load/foreign/pbrt/tokens.h"
#include "renderer/load/models/statements.h"

namespace kaustik::pbrt {
namespace {

class Parser {
public:
    explicit Parser(Reader& reader) : reader_(reader) {}

    void parse(const std::shared_ptr<const Source>& source) {
        Tokens tokens(source);
        Tokens* const outer = std::exchange(tokens_, &tokens);
        ++files_open_;
        while (tokens.peek().kind != Token::Kind::end) {
            at_ = tokens.location();
            const Token token = tokens.take();
            if (token.kind != Token::Kind::word) at_.fail("expected a directive, such as Shape");
            const std::string_view word = token.text;
            if (!(read_transform(word) || read_structure(word) || read_option(word) || read_definition(word) ||
                  read_placement(word)))
                at_.fail(fmt::format("unknown directive '{}'", printable(word)));
        }
        --files_open_;
        tokens_ = outer;
    }

    void finish(const Location& whole_file) {
        if (!systems_.contains("world")) whole_file.fail("there is no WorldBegin, so this is not a whole pbrt scene");
        if (!stack_.empty()) reader_.warn(stack_.back().opened_at, "this block is never closed");
        // Version 3 puts the camera in the medium that is current at the end.
        if (reader_.is_version_3 && reader_.camera) reader_.camera->state.outside = current_.state.outside;
    }

private:
    struct Scope {
        State state;
        bool moves_start = true, moves_end = true;
        std::map<std::string, std::vector<const Node*>> defaults;  // from Attribute, by family
        std::string object;
        Location opened_at;
    };

    Vec3d take_vector() {
        const std::vector<double> v = tokens_->take_numbers(3);
        return {v[0], v[1], v[2]};
    }

    /// `step` is applied before the current transform, or replaces it.
    void transform(const Matrix& step, bool replaces = false) {
        if (current_.moves_start) current_.state.start = replaces ? step : step * current_.state.start;
        if (current_.moves_end) current_.state.end = replaces ? step : step * current_.state.end;
    }

    bool read_transform(std::string_view word) {
        if (word == "Identity") {
            transform(Matrix(), true);
        } else if (word == "Translate") {
            transform(translation(take_vector()));
        } else if (word == "Scale") {
            transform(scaling(take_vector()));
        } else if (word == "Rotate") {
            const std::vector<double> n = tokens_->take_numbers(4);
            transform(rotation({n[1], n[2], n[3]}, n[0], at_));
        } else if (word == "LookAt") {
            const std::vector<double> n = tokens_->take_numbers(9);
            transform(looking({n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]}, at_).inverse());
        } else if (word == "Transform" || word == "ConcatTransform") {
            transform(Setting{"", "", at_, tokens_->take_numbers(16)}.matrix(), word == "Transform");
        } else if (word == "CoordinateSystem") {
            systems_[tokens_->take_quoted()] = {current_.state.start, current_.state.end};
        } else if (word == "CoordSysTransform") {
            std::tie(current_.state.start, current_.state.end) =
                defined(systems_, "coordinate system", tokens_->take_quoted(), at_);
        } else if (word == "ActiveTransform") {
            const std::string_view which = tokens_->take().text;
            if (which != "StartTime" && which != "EndTime" && which != "All")
                at_.fail("ActiveTransform takes StartTime, EndTime or All");
            current_.moves_start = which != "EndTime";
            current_.moves_end = which != "StartTime";
        } else if (word == "TransformTimes") {
            if (tokens_->take_numbers(2) != std::vector<double>{0, 1})
                reader_.warn(at_, "TransformTimes is not read; motion lasts for the whole exposure");
        } else {
            return false;
        }
        return true;
    }

    void open_scope() {
        if (stack_.size() >= limits::nesting)
            at_.fail(fmt::format("blocks nest deeper than the limit of {}", limits::nesting));
        stack_.emplace_back(current_).opened_at = at_;
    }

    void close_scope(std::string_view word) {
        if (stack_.empty()) at_.fail(fmt::format("this {} closes nothing", word));
        const Scope inner = std::exchange(current_, stack_.back());
        stack_.pop_back();
        if (word != "TransformEnd") return;
        const State outer = std::exchange(current_.state, inner.state);
        current_.state.start = outer.start;
        current_.state.end = outer.end;
        current_.defaults = inner.defaults;
    }

    bool read_structure(std::string_view word) {
        if (word == "AttributeBegin" || word == "TransformBegin") {
            open_scope();
        } else if (word == "AttributeEnd" || word == "TransformEnd" || word == "ObjectEnd") {
            close_scope(word);
        } else if (word == "ObjectBegin") {
            open_scope();
            const std::string name = tokens_->take_quoted();
            current_.object = reader_.objects[name] = reader_.add_object(name);
        } else if (word == "WorldBegin") {
            current_.moves_start = current_.moves_end = true;
            transform(Matrix(), true);
            systems_["world"] = {};
        } else if (word == "WorldEnd") {
            reader_.is_version_3 = true;
        } else if (word == "Include" || word == "Import") {
            const Scope before = current_;
            parse(reader_.read_included(reader_.find_file(tokens_->take_quoted()), files_open_, at_));
            if (word == "Import") current_ = before;
        } else {
            return false;
        }
        return true;
    }

    /// Of a type that is already known, from the parameters that follow.
    Node& take_node(const std::string& family, std::string type, bool holds_floats = false) {
        Node& node = reader_.new_node({family, std::move(type), "", at_});
        if (const auto defaults = current_.defaults.find(family == "area light" ? "light" : family);
            defaults != current_.defaults.end())
            for (const Node* given : defaults->second)
                for (const Setting& setting : given->settings) node.settings.emplace_back(setting).was_read = true;
        for (Setting& setting : tokens_->take_settings()) {
            if (setting.kind == "texture") setting.node = texture_for(setting, holds_floats);
            node.settings.push_back(std::move(setting));
        }
        return node;
    }

    Node& take_node(const std::string& family) { return take_node(family, tokens_->take_quoted()); }

    /// Null if it is not defined yet. A float texture and a colour one may share a name.
    const Node* texture_for(const Setting& setting, bool holds_floats) const {
        static const std::set<std::string> floats{"alpha", "amount", "bumpmap", "displacement",
                                                  "index", "scale",  "sigma"};
        const bool wants_float = holds_floats || floats.contains(setting.name) || setting.name.ends_with("roughness");
        for (const bool as_float : {wants_float, !wants_float}) {
            const auto& textures = as_float ? reader_.float_textures : reader_.colour_textures;
            if (const auto found = textures.find(setting.text()); found != textures.end()) return found->second;
        }
        return nullptr;
    }

    bool read_option(std::string_view word) {
        static const std::map<std::string_view, std::string> families{{"Film", "film"},
                                                                      {"Sampler", "sampler"},
                                                                      {"PixelFilter", "filter"},
                                                                      {"Integrator", "integrator"},
                                                                      {"Accelerator", "accelerator"}};
        if (const auto family = families.find(word); family != families.end()) {
            const Node* option = reader_.options[family->second] = &take_node(family->second);
            reader_.is_version_3 |= word == "Film" && option->type == "image";
        } else if (word == "Camera") {
            reader_.camera = {&take_node("camera"), current_.state};
            systems_["camera"] = {current_.state.start.inverse(), current_.state.end.inverse()};
        } else if (word == "ColorSpace") {
            if (const std::string space = tokens_->take_quoted(); space != "srgb")
                reader_.warn(at_, fmt::format("the ColorSpace '{}' is not read; colours are taken as sRGB's primaries",
                                              printable(space)));
        } else if (word == "Option") {
            const Node& option = take_node("Option", "");
            option.ignore({"seed", "rendercoordsys", "wavefront", "pixelstats", "disablewavelengthjitter",
                           "disabletexturefiltering"});
            reader_.report_unread(option);
        } else {
            return false;
        }
        return true;
    }

    const Node* reference_to(const std::string& name) { return &reader_.new_node({"reference", name, "", at_}); }

    bool read_definition(std::string_view word) {
        if (word == "Material") {
            current_.state.material = &take_node("material");
        } else if (word == "MakeNamedMaterial" || word == "MakeNamedMedium") {
            const std::string name = tokens_->take_quoted();
            Node& node = take_node(word == "MakeNamedMedium" ? "medium" : "material", "");
            node.type = node.require("type").text();
            node.id = name;
            (word == "MakeNamedMedium" ? reader_.media : reader_.materials)[name] = &node;
        } else if (word == "NamedMaterial") {
            const std::string name = tokens_->take_quoted();
            const auto found = reader_.materials.find(name);
            current_.state.material = found != reader_.materials.end() ? found->second : reference_to(name);
        } else if (word == "Texture") {
            const std::string name = tokens_->take_quoted();
            const bool is_float = tokens_->take_quoted() == "float";
            Node& node = take_node("texture", tokens_->take_quoted(), is_float);
            node.id = is_float ? "float" : "colour";
            (is_float ? reader_.float_textures : reader_.colour_textures)[name] = &node;
        } else if (word == "MediumInterface") {
            const std::string inside = tokens_->take_quoted();
            const std::string outside = tokens_->peek().kind == Token::Kind::quoted ? tokens_->take_quoted() : inside;
            current_.state.inside = inside.empty() ? nullptr : reference_to(inside);
            current_.state.outside = outside.empty() ? nullptr : reference_to(outside);
        } else if (word == "AreaLightSource") {
            current_.state.area_light = &take_node("area light");
        } else if (word == "ReverseOrientation") {
            current_.state.reversed = !current_.state.reversed;
        } else if (word == "Attribute") {
            std::vector<const Node*>& defaults = current_.defaults[tokens_->take_quoted()];
            if (defaults.size() >= limits::nesting)
                at_.fail(fmt::format("more than the limit of {} Attributes apply at once", limits::nesting));
            defaults.push_back(&take_node("Attribute", ""));
        } else {
            return false;
        }
        return true;
    }

    bool read_placement(std::string_view word) {
        if (word == "Shape") {
            reader_.shapes.push_back({&take_node("shape"), current_.state, current_.object});
        } else if (word == "ObjectInstance") {
            // Version 3 lets a name be given again, so one that is known by now means that object.
            const std::string name = tokens_->take_quoted();
            const auto known = reader_.objects.find(name);
            const Node& instance =
                reader_.new_node({"instance", name, known != reader_.objects.end() ? known->second : "", at_});
            reader_.shapes.push_back({&instance, current_.state, current_.object});
        } else if (word == "LightSource") {
            reader_.lights.push_back({&take_node("light"), current_.state});
        } else {
            return false;
        }
        if (reader_.shapes.size() > limits::placed_shapes)
            at_.fail(fmt::format("there are more shapes than the limit of {}", limits::placed_shapes));
        return true;
    }

    Reader& reader_;
    Tokens* tokens_ = nullptr;
    Location at_;  // of the directive
    Scope current_;
    std::vector<Scope> stack_;
    std::map<std::string, std::pair<Matrix, Matrix>> systems_;
    size_t files_open_ = 0;
};

}  // namespace

Location parse_scene(const std::string& path, Reader& reader) {
    const std::shared_ptr<const Source> source = reader.read_included(path, 0, {});
    Parser parser(reader);
    parser.parse(source);
    parser.finish({source});
    return {source};
}

}  // namespace kaustik::pbrt
