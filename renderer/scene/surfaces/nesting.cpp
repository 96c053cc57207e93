#include "renderer/scene/surfaces/nesting.h"

namespace kaustik {

void Nesting::erase(uint32_t index) {
    if (count_ > few) {
        many_.erase(many_.begin() + index);
        if (many_.size() == few) {
            std::copy(many_.begin(), many_.end(), few_);
            many_.clear();
        }
    } else {
        for (uint32_t i = index; i + 1 < std::min(count_, few); ++i) few_[i] = few_[i + 1];
    }
    --count_;
}

bool Nesting::leave(const Entry& boundary) {
    // A path may leave by another shape than it came in by: a box made of quads, or a flipped sphere as a bubble.
    const std::span<const Entry> inside = entries();
    uint32_t found = count_;
    for (uint32_t i = 0; i < count_; ++i) {
        if (inside[i].interior != boundary.interior) continue;
        found = i;
        if (inside[i].instance == boundary.instance) break;
    }
    if (found == count_) return false;
    erase(found);
    return true;
}

void Nesting::enter(const Entry& boundary) {
    for (uint32_t i = 0; i < count_ && !boundary.closed; ++i)
        if (entries()[i].interior == boundary.interior && entries()[i].instance == boundary.instance) {
            erase(i);
            break;
        }
    if (count_ == few) many_.assign(few_, few_ + few);
    if (count_ < few)
        few_[count_] = boundary;
    else
        many_.push_back(boundary);
    ++count_;
}

void Nesting::cross(const Entry& boundary, bool entering) {
    if (entering)
        enter(boundary);
    else
        leave(boundary);
}

void Nesting::cross(const Surfaces& surfaces, const FlushFaces& flush, std::span<const Face> stack,
                    const Vec3& direction) {
    std::vector<const Face*> entered;
    for (const Face& face : stack)
        if (face.finish->interior != 0 && dot(direction, face.point.normal) < 0) entered.push_back(&face);
    // The smaller shape is inside the larger. Entering comes first, for a slab so thin that it is left again at once.
    std::stable_sort(entered.begin(), entered.end(),
                     [&](const Face* a, const Face* b) { return flush.area_of(*a) > flush.area_of(*b); });
    for (const Face* face : entered) enter(Entry::of(surfaces, *face->finish, face->hit.instance));
    for (const Face& face : stack)
        if (face.finish->interior != 0 && !(dot(direction, face.point.normal) < 0))
            leave(Entry::of(surfaces, *face.finish, face.hit.instance));
}

uint32_t Nesting::outside_of(const Entry& boundary, bool entering, std::span<const Interior> interiors) const {
    if (count_ == 0) return 0;
    Nesting others = *this;
    others.cross(boundary, entering);
    if (entering) others.erase(others.count_ - 1);
    return others.current(interiors);
}

}  // namespace kaustik
