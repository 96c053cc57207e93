#pragma once

#include <span>

#include "accel/world/world.h"
#include "materials/surfaces/material.h"

namespace kaustik {

/// A material, with the emission that a shape may give it.
struct Finish {
    std::shared_ptr<const Material> material;
    Texture emission;
    uint32_t interior = 0;  // in `Surfaces::interiors`; 0 for none
    bool emits = false;
    bool textured = false;  // something here reads a TexturePoint
    bool cut_out = false;   // its opacity is below 1 somewhere
};

/// What the scene adds to an instance of the World.
struct Binding {
    uint32_t first_slot = 0, slot_count = 0;  // in `Surfaces::slots`
    uint32_t object = 0;                      // the place of its shape among the scene's, from 1
    bool parallelogram = false;               // the mesh is one, with its four corners in order
    bool closed = false;                      // each of its interiors is enclosed by its own faces
    Affine to_shape;                          // from the geometry's space, into which a transform may have been baked
};

/// A point of a surface, with all that is known of it before textures are looked up.
struct Face {
    Hit hit;
    SurfacePoint point;
    const Finish* finish;
};

/// The shapes of a scene and what they are made of.
struct Surfaces {
    World world;
    std::vector<Binding> bindings;  // one for each instance
    std::vector<uint32_t> slots;    // the finish of each material slot of each instance
    std::vector<Finish> finishes;
    std::vector<Interior> interiors{Interior()};  // all different; the first fills the space between shapes

    std::span<const uint32_t> slots_of(uint32_t instance) const {
        return std::span(slots).subspan(bindings[instance].first_slot, bindings[instance].slot_count);
    }

    const Finish& finish(uint32_t instance, uint32_t primitive) const {
        const Binding& binding = bindings[instance];
        const uint32_t slot = binding.slot_count > 1 ? world.geometry_of(instance).material_slot(primitive) : 0;
        return finishes[slots[binding.first_slot + slot]];
    }

    Face face(const Ray& ray, const Hit& hit) const {
        return {hit, world.surface(ray, hit), &finish(hit.instance, hit.primitive)};
    }

    /// Sets `closed` in the bindings that have an interior.
    void find_closed_shapes();

    /// For a beam of this width arriving along `direction`; a width of 0 asks for no filtering.
    TexturePoint texture_point(const Hit& hit, const Anchor& point, const Vec3& direction = Vec3(0),
                               float width = 0) const;

    /// The boxes of the instances that have a finish which passes a test.
    std::vector<Box3> bounds_where(bool (*test)(const Finish&)) const;
};

}  // namespace kaustik
