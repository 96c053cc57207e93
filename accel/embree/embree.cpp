#include "accel/embree/embree.h"

#include <atomic>
#include <deque>
#include <new>
#include <stdexcept>
#include <string>

#include "accel/embree/slivers.h"
#include "accel/embree/user_geometry.h"
#include "accel/machine/isa.h"

namespace kaustik {
namespace embree {
namespace {

using Device = std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)>;
using Scene = std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)>;

const char* configuration() {
    if (active_isa() == supported_isas().back()) return nullptr;
    return active_isa() == Isa::avx2 ? "max_isa=avx2" : "max_isa=sse2";
}

float largest_gain(const Affine& map) {
    return max_component(abs(map.x) + abs(map.y) + abs(map.z));
}

/// Embree inverts a transform itself, in single precision, which is accurate only for those that distort little.
bool suits_native_instance(const Instance& instance) {
    const float out = largest_gain(instance.pose.to_world), in = largest_gain(instance.pose.to_object);
    return !instance.motion && out * in < 4 && out < 1e6f && in < 1e6f &&
           is_within(instance.pose.to_object.origin, coordinate_limit / 2);
}

/// Each instance is one Embree geometry, with the instance's index as its ID.
class EmbreeAccelerator final : public Accelerator {
public:
    EmbreeAccelerator(const World& world, bool robust)
        : world_(world), robust_(robust), device_(rtcNewDevice(configuration()), rtcReleaseDevice) {
        check();
        rtcSetDeviceMemoryMonitorFunction(device_.get(), count_bytes, &bytes_);
        shared_.resize(world.geometries.size());
        top_ = new_scene();
        for (uint32_t i = 0; i < world.instances.size(); ++i) {
            const Geometry& geometry = world.geometry_of(i);
            if (geometry.primitive_count() > 0 && !geometry.is_unbounded())
                attach(top_, new_instance(world.instances[i]), i);
        }
        commit(top_);
    }

    bool intersect(const Ray& ray, Hit& hit) const override {
        RTCRayHit query;
        if (!accepts(ray, ray_limit_) || !embree::intersect(top_, ray, query, near())) return false;
        const RTCHit& found = query.hit;
        const uint32_t instance = found.instID[0] == RTC_INVALID_GEOMETRY_ID ? found.geomID : found.instID[0];
        hit = {query.ray.tfar, found.u, found.v, found.primID, instance};
        return true;
    }

    bool occluded(const Ray& ray) const override {
        return accepts(ray, ray_limit_) && embree::occluded(top_, ray, near());
    }

    size_t memory_bytes() const override { return size_t(bytes_) + users_.size() * sizeof(UserInstance); }

private:
    struct SharedMesh {
        RTCScene scene = nullptr;
        Box3 bounds;
    };

    static bool count_bytes(void* total, ssize_t change, bool) {
        *static_cast<std::atomic<ssize_t>*>(total) += change;
        return true;
    }

    /// The fast triangle test leaves out t = 0 by itself, and would slow down on the denormals that a tiny start makes.
    float near() const { return robust_ ? just_above_zero : 0; }

    void check() const {
        const RTCError error = rtcGetDeviceError(device_.get());
        if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
        if (error != RTC_ERROR_NONE) throw std::runtime_error("Embree failed with error " + std::to_string(error));
    }

    RTCScene new_scene() {
        RTCScene scene = scenes_.emplace_back(rtcNewScene(device_.get()), rtcReleaseScene).get();
        rtcSetSceneFlags(scene, robust_ ? RTC_SCENE_FLAG_ROBUST : RTC_SCENE_FLAG_NONE);
        rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
        return scene;
    }

    void commit(RTCScene scene) const {
        rtcCommitScene(scene);
        check();
    }

    static void attach(RTCScene scene, RTCGeometry geometry, uint32_t id) {
        rtcCommitGeometry(geometry);
        rtcAttachGeometryByID(scene, geometry, id);
        rtcReleaseGeometry(geometry);
    }

    RTCGeometry new_triangles(const Mesh& mesh) const {
        RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        // The positions are copied, since Embree reads past the last of them.
        void* positions = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec3),
                                                  mesh.positions.size());
        check();
        std::copy(mesh.positions.begin(), mesh.positions.end(), static_cast<Vec3*>(positions));
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh.triangles.data(), 0,
                                   sizeof(Triangle), mesh.triangles.size());
        if (robust_) guard_slivers(geometry, mesh);
        return geometry;
    }

    const SharedMesh& shared_mesh(uint32_t geometry) {
        SharedMesh& shared = shared_[geometry];
        if (!shared.scene) {
            const Mesh& mesh = *world_.geometries[geometry].mesh;
            shared = {new_scene(), mesh.bounds()};
            attach(shared.scene, new_triangles(mesh), 0);
            commit(shared.scene);
        }
        return shared;
    }

    RTCGeometry new_instance(const Instance& instance) {
        const Geometry& source = world_.geometries[instance.geometry];
        if (source.shape) return new_user({&instance, source.shape.get(), nullptr, instance.place(source.bounds())});
        if (!instance.transformed) return new_triangles(*source.mesh);
        const SharedMesh& shared = shared_mesh(instance.geometry);
        if (!suits_native_instance(instance))
            return new_user({&instance, nullptr, shared.scene, instance.place(shared.bounds)});

        ray_limit_ = std::min(ray_limit_, coordinate_limit / largest_gain(instance.pose.to_object));
        RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_INSTANCE);
        rtcSetGeometryInstancedScene(geometry, shared.scene);
        rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, &instance.pose.to_world);
        return geometry;
    }

    RTCGeometry new_user(const UserInstance& user) {
        return new_user_geometry(device_.get(), users_.emplace_back(user));
    }

    const World& world_;
    bool robust_;
    std::atomic<ssize_t> bytes_ = 0;
    Device device_;
    std::vector<Scene> scenes_;
    std::vector<SharedMesh> shared_;  // by geometry
    std::deque<UserInstance> users_;
    RTCScene top_ = nullptr;
    float ray_limit_ = coordinate_limit;  // keeps rays within Embree's range inside instances too
};

}  // namespace
}  // namespace embree

std::unique_ptr<Accelerator> build_embree(const World& world) {
    return std::make_unique<embree::EmbreeAccelerator>(world, true);
}

std::unique_ptr<Accelerator> build_fast_embree(const World& world) {
    return std::make_unique<embree::EmbreeAccelerator>(world, false);
}

}  // namespace kaustik
