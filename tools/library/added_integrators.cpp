#include <map>

#include "integrators/integrators.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"
#include "tools/library/kaustik/kaustik.h"

namespace kaustik {
namespace {

using AddedRadiance = std::function<api::Colour(api::Walk&)>;

std::map<std::string, AddedRadiance>& added_integrators() {
    static std::map<std::string, AddedRadiance> by_name;
    return by_name;
}

/// Calls that come out of turn give black or false, so that no integrator can reach what is not there.
class CameraWalk final : public api::Walk {
public:
    CameraWalk(PixelSample& sample, uint32_t max_bounces) : path_(sample.path), sampler_(sample.sampler) {
        path_.max_depth = max_bounces;
    }

    bool advance() override {
        emitted_ = Rgb(0);
        at_vertex_ = under_way_ && path_.advance(sampler_, vertex_);
        if (under_way_)
            emitted_ = path_.weight() * (at_vertex_ ? emitters_.at(path_.scene(), vertex_)
                                                    : emitters_.beyond(path_.scene(), path_.ray.direction));
        under_way_ = lit_ = false;
        if (!at_vertex_) return false;
        position_ = vertex_.point.position;
        normal_ = vertex_.on_surface() ? vertex_.facing_normal() : Vec3(0);
        return true;
    }

    api::Colour emitted() const override { return {emitted_.x, emitted_.y, emitted_.z}; }

    api::Colour direct_light() override {
        if (!may_bounce() || std::exchange(lit_, true) || !vertex_.bsdf.lobes().smooth()) return {};
        const Rgb light = path_.weight() * kaustik::direct_light(path_, vertex_, sampler_.next());
        return {light.x, light.y, light.z};
    }

    bool scatter() override {
        if (!may_bounce()) return false;
        const Sample4 u = sampler_.next();
        const BsdfSample bounce = vertex_.bsdf.sample(u.xy, u.w);
        path_.scatter(vertex_, bounce);
        emitters_ = {};
        if (lit_) emitters_.leave(vertex_, bounce);
        at_vertex_ = false;
        return under_way_ = path_.survives(u.z);
    }

    api::Vector position() const override { return {position_.x, position_.y, position_.z}; }
    api::Vector normal() const override { return {normal_.x, normal_.y, normal_.z}; }
    int bounces() const override { return int(path_.bounces); }
    float random() override { return sampler_.next().z; }

private:
    bool may_bounce() const { return at_vertex_ && path_.bounces_left() > 0; }

    Path& path_;
    Sampler& sampler_;
    Vertex vertex_;
    Emitters emitters_;
    Rgb emitted_{0};
    Vec3 position_{0}, normal_{0};
    bool under_way_ = true, at_vertex_ = false, lit_ = false;
};

class AddedIntegrator final : public CameraPathIntegrator {
public:
    AddedIntegrator(const Parameters& parameters, const IntegratorContext& context)
        : max_bounces_(read_max_bounces(parameters)) {
        const std::string& name = integrator_family().select(parameters.object())->name;
        radiance_ = added_integrators().at(name);
        warn_of_ambient(context, name);
    }

    Rgb radiance(PixelSample& sample) const override {
        CameraWalk walk(sample, max_bounces_);
        const api::Colour colour = radiance_(walk);
        return {colour.r, colour.g, colour.b};
    }

private:
    uint32_t max_bounces_;
    AddedRadiance radiance_;
};

}  // namespace

void api::add_integrator(const std::string& name, const std::string& summary, AddedRadiance radiance) {
    add_builtin_integrators();
    const std::vector<std::string> names = integrator_family().names();
    if (std::find(names.begin(), names.end(), name) != names.end())
        throw InputError("there is already an integrator '" + name + "'");
    added_integrators()[name] = std::move(radiance);
    integrator_table().add({{name, summary, {}}, construct<AddedIntegrator>});
}

}  // namespace kaustik
