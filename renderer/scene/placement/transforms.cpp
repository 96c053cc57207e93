#include "renderer/scene/placement/transforms.h"

#include "accel/geometry/transform.h"

namespace kaustik {
namespace {

const Declaration& shear_declaration() {
    static const Declaration declaration = [] {
        Declaration shear{"shear", "Adds multiples of coordinates to one another."};
        for (const char* key : {"xy", "xz", "yx", "yz", "zx", "zy"})
            shear.parameters.push_back(
                optional(key, types::number(), 0, std::string("Adds this times ") + key[1] + " to " + key[0] + "."));
        return shear;
    }();
    return declaration;
}

const Declaration& step_declaration() {
    static const Declaration declaration{
        "transform",
        "One step of a transform: exactly one of these keys.",
        {optional("scale", types::either({types::number(), types::vector()}), {}, "One factor, or one for each axis."),
         optional("rotate", types::record(rotation_declaration), {}, "An axis and an angle."),
         optional("translate", types::vector(), {}, "An offset."),
         optional("shear", types::record(shear_declaration), {}, "Factors named for two axes."),
         optional("matrix", types::list_of(types::list_of(types::number(), 4, 4), 4, 4), {},
                  "Four rows that multiply column vectors; the last is [0, 0, 0, 1].")}};
    return declaration;
}

const Declaration& key_declaration() {
    static const Declaration declaration{
        "motion",
        "Where something is at one time. All keys list the same steps, whose numbers are interpolated.",
        {required("time", types::number(0, 1), "From 0, when the shutter opens, to 1, when it closes."),
         required("transform", types::list_of(types::record(step_declaration)), "The steps at that time.")}};
    return declaration;
}

Matrix step_matrix(const Value& step) {
    if (step.children().size() != 1)
        step.location.fail("a transform step takes exactly one of scale, rotate, translate, shear and matrix");
    const Value& operation = step.children()[0];
    Matrix matrix;
    if (operation.key == "scale") return matrix.setScale(operation.vector());
    if (operation.key == "translate") return matrix.setTranslation(operation.vector());
    if (operation.key == "rotate") return read_rotation(operation);
    if (operation.key == "shear") {
        for (const Value& factor : operation.children())
            matrix[factor.key[1] - 'x'][factor.key[0] - 'x'] = factor.number();
        return matrix;
    }
    for (int row = 0; row < 4; ++row)
        for (int column = 0; column < 4; ++column)
            matrix[column][row] = operation.children()[row].children()[column].number();
    if (matrix[0][3] != 0 || matrix[1][3] != 0 || matrix[2][3] != 0 || matrix[3][3] != 1)
        operation.location.fail("the last row of 'matrix' must be [0, 0, 0, 1]; the translation is the last column");
    return matrix;
}

/// The numbers of `from`, moved toward those in the same places of `to`.
Value blend(const Value& from, const Value& to, double share) {
    if (from.is(Value::Kind::number) && to.is(Value::Kind::list))
        return blend(Value::list({from, from, from}), to, share);
    if (from.is(Value::Kind::list) && to.is(Value::Kind::number)) return blend(from, Value::list({to, to, to}), share);
    if (from.is(Value::Kind::number)) return std::lerp(from.number(), to.number(), share);
    Value result = from;
    bool alike = from.children().size() == to.children().size();
    for (size_t i = 0; alike && i < from.children().size(); ++i) {
        const Value& child = from.children()[i];
        const Value* other = from.is(Value::Kind::list) ? &to.children()[i] : to.find(child.key);
        alike = other != nullptr;
        if (!alike) break;
        Value& blended = result.edit_children()[i] = blend(child, *other, share);
        blended.key = child.key;
        blended.location = child.location;
    }
    if (!alike) to.location.fail("every key of 'motion' must list the same steps in the same order");
    return result;
}

}  // namespace

const Declaration& rotation_declaration() {
    static const Declaration declaration{"rotate",
                                         "A turn about an axis through the origin, by the right-hand rule.",
                                         {required("axis", types::vector(), "The axis, of any length."),
                                          required("degrees", types::number(), "The angle.")}};
    return declaration;
}

Matrix read_rotation(const Value& rotation) {
    const Parameters rotate(rotation, rotation_declaration());
    rotate.direction("axis");
    return rotation_matrix(rotate["axis"].vector(), rotate["degrees"].number());
}

Type transform_type() {
    return types::list_of(types::record(step_declaration));
}

std::vector<Parameter> placement_parameters() {
    return {optional("transform", transform_type(), Value::list(), "Steps, applied first to last."),
            optional("motion", types::list_of(types::record(key_declaration)), Value::list(),
                     "Keyed transforms for motion blur, applied after 'transform'.")};
}

Matrix read_transform(const Value& steps) {
    Matrix matrix;
    for (const Value& step : steps.children()) matrix *= step_matrix(step);
    double volume = 1;
    for (int axis = 0; axis < 3; ++axis) volume *= Vec3d(matrix[axis][0], matrix[axis][1], matrix[axis][2]).length();
    if (!(std::abs(determinant(matrix)) > 1e-12 * volume))
        steps.location.fail("this 'transform' flattens space, as a scale of 0 does, so it has no inverse");
    return matrix;
}

Trajectory read_motion(const Value& keys) {
    const std::vector<Value>& list = keys.children();
    if (list.empty()) return {};
    if (list.size() == 1) keys.location.fail("'motion' takes a list of 2 or more, or an empty one");
    const auto time_of = [&list](size_t key) { return list[key].find("time")->number(); };
    for (size_t i = 1; i < list.size(); ++i)
        if (time_of(i) <= time_of(i - 1)) list[i].location.fail("each 'time' of 'motion' must be after the one before");
    const bool mirrors = determinant(read_transform(*list[0].find("transform"))) < 0;
    return [&list, time_of, mirrors](double time) {
        size_t next = 1;
        while (next + 1 < list.size() && time_of(next) < time) ++next;
        const double share = std::clamp((time - time_of(next - 1)) / (time_of(next) - time_of(next - 1)), 0.0, 1.0);
        const Value &from = *list[next - 1].find("transform"), &to = *list[next].find("transform");
        const Matrix matrix = read_transform(blend(from, to, share));
        if ((determinant(matrix) < 0) != mirrors)
            to.location.fail("this 'motion' flattens space on its way to a mirror image");
        return matrix;
    };
}

}  // namespace kaustik
