#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <set>

#include "materials/base/files/load_context.h"
#include "renderer/load/foreign/shared/node.h"
#include "renderer/load/foreign/shared/values.h"
#include "renderer/load/models/find_file.h"

namespace kaustik::foreign {

/// A material of ours that stands for one of theirs.
struct Surface {
    Value material;
    bool transmits = false;
    bool invisible = false;  // it only marks the edge of a medium
    bool uses_uv = false;    // by a material that it names; see `needs_uv`

    /// Whether it depends on a shape's u and v.
    bool needs_uv() const;

    static Surface black() { return {typed("diffuse", {{"albedo", 0}})}; }
    /// What stands in for a material that is not read.
    static Surface grey() { return {typed("diffuse")}; }
    static Surface none() { return {.material = typed("medium"), .transmits = true, .invisible = true}; }
};

/// All that another format says of a shape besides its geometry.
struct Dressing {
    std::vector<const Surface*> surfaces;  // one; one for each slot of a mesh; or none, to keep a mesh file's own
    Value emission;                        // null for none
    bool emits_from_back = false;
    Value opacity{1};
    /// The media behind and before the front side, where null is vacuum. They count only if they differ.
    const Value *inside = nullptr, *outside = nullptr;

    bool needs_uv() const;
};

/// A description in the making, and what the readers of other formats share while they fill it in.
class Draft {
public:
    Draft(const std::string& path, LoadContext& load_context);

    /// Lives as long as the draft, so that nodes can point to each other.
    Node& new_node(Node node) { return nodes_.emplace_back(std::move(node)); }

    // Each distinct message is given once, at the first place that calls for it.
    void warn(const Location& at, const std::string& message);
    /// For a type that is unknown, or that nothing of ours resembles.
    void leave_out(const Node& node, std::string_view consequence);
    void approximate(const Node& node, std::string_view how);
    /// Names the settings that nothing has asked for.
    void report_unread(const Node& node);

    /// Held while a material or a texture is read. It refuses those that contain themselves, or multiply without bound.
    class Nested {
    public:
        Nested(Draft& draft, const Node& node);
        ~Nested() { --draft_.depth_; }
        Nested(const Nested&) = delete;
        Nested& operator=(const Nested&) = delete;

    private:
        Draft& draft_;
    };

    /// The path of a file that the scene names, from the first of `folders` that has it.
    std::string find_file(const std::string& name);
    /// The same as the value of a "file", which remembers where it was named.
    Value file(const Setting& name);
    /// Gives bytes a path, as if they were a file beside the scene.
    std::string embed(std::string_view extension, std::string bytes);
    /// The text of a file that another includes, within the limits on nesting and number.
    std::shared_ptr<const Source> read_included(const std::string& path, size_t depth, const Location& named_at);

    struct ImageFacts {
        int width, height;
        bool uses_alpha;
    };
    const ImageFacts& inspect_image(const Value& file);

    /// What `make` gives for a node, made once for each `variant`.
    const Surface& surface(const Node& node, int variant, const std::function<Surface()>& make);
    /// Keeps a surface that belongs to no node.
    const Surface& surface(const std::string& name, const Surface& made);
    /// Puts a kept surface among the scene's materials, and returns its name there.
    std::string name_of(const Surface& kept);
    /// `share` is that of the second. Both must be kept ones.
    Surface mix(const Surface& first, const Surface& second, const Value& share);
    /// Makes the back of an opaque surface black.
    void make_one_sided(Surface& made);

    /// The keys of a medium that `make` gives for a node, made once. Null stands for vacuum.
    const Value* medium(const Node* node, const std::function<Value()>& make);

    /// A name for a new entry of "objects".
    std::string add_object(const std::string& hint);
    /// To the scene's shapes, or to an object. A null shape is skipped.
    void add_shape(Value shape, Dressing dressing, const Node& origin, const std::string& object = "");
    void add_light(Value light, const Node& origin);
    /// A top-level key, such as "camera".
    Value& set_section(const std::string& key, Value section, const Node& origin);

    /// The whole description, not yet validated.
    Value finish(const Location& whole_file);

    LoadContext& context;
    std::vector<std::filesystem::path> folders;  // at first, that of the scene file
    const Value* camera_medium = nullptr;
    bool counts_crossings = false;  // passing through a cut-out or a medium's edge is a bounce

private:
    struct Kept : Surface {
        std::string hint;
        Location location;
        mutable std::string name;  // empty until it is used
    };
    struct PendingShape {
        Value shape;
        Dressing dressing;
        std::string object;
    };

    /// Returns false if nothing would be seen of the shape.
    bool dress(PendingShape& pending, const std::set<const Value*>& enclosed);
    std::string material_for(const Surface& surface, const Dressing& dressing, const Location& at);

    std::string path_;
    Value scene_ = Value::object({{"version", 1}});
    std::deque<Node> nodes_;
    std::set<std::string> messages_;
    size_t depth_ = 0, parts_ = 0, includes_ = 0, embedded_ = 0;
    uint64_t included_bytes_ = 0;
    FileFinder finder_;
    std::map<std::string, ImageFacts> images_;
    std::map<std::pair<const Node*, int>, Kept> surfaces_;
    std::map<std::string, Kept> other_surfaces_;
    std::map<const Node*, Value> media_;
    std::map<std::string, size_t> material_names_, object_names_;  // how often each was asked for
    std::vector<Value> materials_, lights_;
    std::vector<PendingShape> shapes_;
};

/// Whether a file's values are linear by its format, where 8-bit ones are encoded.
bool is_linear_image(const std::string& path);

}  // namespace kaustik::foreign
