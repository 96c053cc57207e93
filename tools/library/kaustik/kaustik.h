#pragma once

// All of Kaustik's public interface. Failures are thrown as std::runtime_error, with the command's own messages.

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace kaustik::api {

struct Vector {
    float x = 0, y = 0, z = 0;
};

/// Linear Rec. 709.
struct Colour {
    float r = 0, g = 0, b = 0;

    Colour& operator+=(const Colour& other) { return *this = {r + other.r, g + other.g, b + other.b}; }
    Colour operator*(float scale) const { return {r * scale, g * scale, b * scale}; }
};

/// Radiance, and the film's layers. Channels are interleaved and start with R, G and B; row 0 is the top.
struct Image {
    int width = 0, height = 0;
    std::vector<std::string> channels;
    std::vector<float> values;

    Colour at(int x, int y) const {
        const size_t first = (size_t(y) * size_t(width) + size_t(x)) * channels.size();
        return {values.at(first), values.at(first + 1), values.at(first + 2)};
    }
};

/// A scene and its picture in the making.
class Renderer {
public:
    /// Loads a scene or mesh file. Overrides take the form of `--set`, as in "sampler.spp=64".
    explicit Renderer(const std::string& path, const std::vector<std::string>& overrides = {});
    /// The same with this many threads, which `render`, `image` and `write` then use too; 0 is one for each core.
    Renderer(const std::string& path, const std::vector<std::string>& overrides, int threads);
    Renderer(Renderer&&) noexcept;
    Renderer& operator=(Renderer&&) noexcept;
    ~Renderer();

    struct Options {
        /// Called between steps, with the share of the stage that is done. It may call `image` and `write`.
        std::function<void(std::string_view stage, double share)> progress = {};
        const std::atomic<bool>* cancel = nullptr;  // may be set from any thread
        int threads = 0;                            // 0 is as many as the scene was loaded with
    };

    /// Renders until the scene's samples are taken, and returns true, or until it is cancelled or the scene's time
    /// limit has passed. Another call then continues, and ends with the same values as an unbroken render.
    bool render(const Options& options);
    bool render() { return render({}); }

    Image image() const;
    /// The extension picks the format. The file is replaced atomically.
    void write(const std::string& path) const;
    /// Those that have come up since the last call.
    std::vector<std::string> take_warnings();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// One path from the camera. Colours are what reaches the camera along it, so an integrator only adds them up.
class Walk {
public:
    /// Goes on to the next surface, or point in a medium. Returns false if the path has left the scene or ended.
    virtual bool advance() = 0;
    /// The emitter or sky that the last `advance` ran into.
    virtual Colour emitted() const = 0;
    /// One shadow ray's estimate of the light that arrives here directly. The next `emitted` allows for it, so nothing
    /// counts twice. A second call at the same point gives black.
    virtual Colour direct_light() = 0;
    /// Draws the next direction from the material. Returns false if Russian roulette or "max_bounces" ends the path.
    /// Without it, the next `advance` ends the path too.
    virtual bool scatter() = 0;

    /// Of the point that the last successful `advance` found. The normal faces the path, and is zero in a medium.
    virtual Vector position() const = 0;
    virtual Vector normal() const = 0;
    virtual int bounces() const = 0;
    /// In [0, 1). Other sources of randomness would make the image depend on the threads.
    virtual float random() = 0;

protected:
    ~Walk() = default;
};

/// Makes `name` a type of integrator, whose value for one sample is `radiance`. That is called from many threads at
/// once. Integrators must be added before any scene is loaded.
void add_integrator(const std::string& name, const std::string& summary, std::function<Colour(Walk&)> radiance);

/// The whole `kaustik` command, with the added integrators. Returns its exit status.
int run_command(int argc, const char* const* argv);

}  // namespace kaustik::api
