#pragma once

#include <map>

#include "renderer/scene/surfaces/contacts.h"

namespace kaustik {

/// Faces that lie in one plane, such as a lamp in a ceiling or a glass on a table. Light meets them in a fixed order,
/// whatever the accelerator and the order of the shapes:
///
/// 1. opaque lamps that shine this way
/// 2. opaque cut-outs, such as decals
/// 3. other opaque faces
/// 4. faces that let light through, by their priority
///
/// Among equals the smaller shape comes first, as a rug lies on a floor. Only the first face that is not cut out
/// scatters the light. If the light passes, it passes all of them.
class FlushFaces {
public:
    /// Both must outlive it.
    FlushFaces(const Surfaces& surfaces, const Accelerator& accelerator);

    /// Whether any part of an instance is flush with something.
    bool touches(uint32_t instance) const { return !contacts_.empty() && contacts_[instance].sides != 0; }

    /// Quick, and false for most points. `viewer` points away from the face, on the side that counts.
    bool may_lie_at(uint32_t instance, const Anchor& point, const Vec3& viewer) const {
        if (!touches(instance)) return false;
        const Contact& contact = contacts_[instance];
        return contact.region.intersects(point.position) &&
               (contact.sides & Contact::side_bit(dot(viewer, point.normal) < 0 ? -point.normal : point.normal)) != 0;
    }

    /// A face and its partners in order, each with a clearance that takes rays past them all. Empty if it has none.
    std::vector<Face> stack_at(const Face& face, const Vec3& viewer) const {
        return may_lie_at(face.hit.instance, face.point, viewer) ? find_stack(face, viewer) : std::vector<Face>();
    }

    /// The share of a face that those before it leave open. It gives `point` the clearance of the whole stack.
    float uncover(const Hit& hit, Anchor& point, const Vec3& viewer) const;

    /// Of all faces of its shape that have its finish. Only for a face of a stack.
    float area_of(const Face& face) const { return rank_of(face).area; }

    /// The material of some lamp or cut-out that is flush with something; null if there is none.
    const Material* overlay() const { return overlay_; }
    bool touches_an_interior() const { return touches_an_interior_; }
    /// Only until `end_loading`.
    const CoincidenceFinder& finder() const { return finder_; }
    void end_loading() {
        if (contacts_.empty()) finder_.retire();
    }

private:
    struct Rank {
        float area = 0;
        float brightness = 0;  // decides between shapes of one size
    };

    void rank_finishes_of(uint32_t instance);
    Rank rank_of(const Face& face) const;
    bool comes_before(const Face& a, const Face& b, const Vec3& viewer) const;
    std::vector<Face> find_stack(const Face& face, const Vec3& viewer) const;

    const Surfaces& surfaces_;
    CoincidenceFinder finder_;
    std::vector<Contact> contacts_;
    std::map<std::pair<uint32_t, const Finish*>, Rank> ranks_;  // by instance
    std::map<uint32_t, std::vector<double>> slot_areas_;        // by geometry
    const Material* overlay_ = nullptr;
    bool touches_an_interior_ = false;
};

}  // namespace kaustik
