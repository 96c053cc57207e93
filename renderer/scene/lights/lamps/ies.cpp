#include <fmt/format.h>

#include <charconv>

#include "materials/base/files/text.h"
#include "renderer/scene/lights/lamps/photometry.h"

namespace kaustik {
namespace {

constexpr std::string_view ies_separators = " \t\r\n,";

/// After the labels, a file is a stream of numbers in which line ends mean nothing.
class IesReader {
public:
    explicit IesReader(const std::shared_ptr<const Source>& source) : text_(source->text), at_{source} {}

    /// Passes the labels, and returns what follows "TILT=".
    std::string tilt() {
        for (; next_ < text_.size(); ++next_) {
            at_.offset = next_;
            next_ = std::min(text_.find('\n', next_), text_.size());
            std::string line = lower_case(text_.substr(at_.offset, next_ - at_.offset));
            std::erase_if(line, [](char c) { return ies_separators.find(c) != std::string_view::npos; });
            if (line.starts_with("tilt=")) return line.substr(5);
        }
        Location{at_.source}.fail("this is not an IES photometric file: it has no 'TILT=' line");
    }

    float number(std::string_view what, double low = -1e12, double high = 1e12) {
        const size_t start = text_.find_first_not_of(ies_separators, next_);
        if (start == std::string_view::npos) at_.fail(fmt::format("the file ends where {} should follow", what));
        at_.offset = start;
        next_ = std::min(text_.find_first_of(ies_separators, start), text_.size());
        double value = 0;
        const auto [end, error] = std::from_chars(&text_[start] + (text_[start] == '+'), text_.data() + next_, value);
        if (error != std::errc() || end != text_.data() + next_)
            at_.fail(fmt::format("expected a number for {}", what));
        if (!(value >= low && value <= high))
            at_.fail(fmt::format("{} is {}, but must be from {:g} to {:g}", what, value, low, high));
        return float(value);
    }

    int whole(std::string_view what, int low, int high) {
        const float value = number(what, low, high);
        if (value != std::floor(value)) at_.fail(fmt::format("{} must be a whole number", what));
        return int(value);
    }

    std::vector<float> angles(std::string_view what, int count, double low, double high) {
        std::vector<float> list;
        for (int i = 0; i < count; ++i) {
            list.push_back(number(what, low, high));
            if (i > 0 && list[i] < list[i - 1]) at_.fail(fmt::format("{} is below the one before it", what));
        }
        return list;
    }

    const Location& location() const { return at_; }

private:
    std::string_view text_;
    Location at_;  // of what was read last
    size_t next_ = 0;
};

constexpr int most_ies_angles = 100'000;

/// How a lamp's output changes when it is tilted. The photometry holds as measured, so only a warning comes of it.
void skip_tilt(IesReader& reader, Warnings& warnings) {
    const std::string tilt = reader.tilt();
    if (tilt == "none") return;
    warnings.add(reader.location().brief("the 'TILT' factors are ignored: the lamp is as bright at any tilt"));
    if (tilt != "include") return;
    reader.number("the lamp's geometry");
    for (int i = 2 * reader.whole("the number of tilt angles", 0, most_ies_angles); i > 0; --i)
        reader.number("a tilt angle or factor");
}

void check_type_c_planes(const std::vector<float>& angles, const Location& at) {
    const float span = angles.back() - angles.front();
    if (angles.size() > 1 && span != 90 && span < 180)
        at.fail(fmt::format("the horizontal angles span {} degrees, which is no symmetry: 90, 180 or 360 are", span));
}

}  // namespace

Photometry read_ies(const std::shared_ptr<const Source>& source, Warnings& warnings) {
    IesReader reader(source);
    skip_tilt(reader, warnings);
    reader.number("the number of lamps");
    reader.number("the lumens per lamp");
    float scale = reader.number("the candela multiplier", 0, 1e6);
    const int verticals = reader.whole("the number of vertical angles", 2, most_ies_angles);
    const int horizontals = reader.whole("the number of horizontal angles", 1, most_ies_angles);
    Photometry photometry{Photometry::System(reader.whole("the photometric type", 1, 3))};
    for (const char* what : {"the unit of length", "the width", "the length", "the height"}) reader.number(what);
    // Some files leave an unknown factor at 0.
    const auto factor = [&](std::string_view what) {
        const float value = reader.number(what, 0, 1e3);
        return value > 0 ? value : 1;
    };
    scale *= factor("the ballast factor");
    // Editions since 1995, which name themselves so, give this field other uses.
    const float lamp_factor = factor("the ballast-lamp factor");
    const std::string_view first_line = std::string_view(source->text).substr(0, source->text.find('\n'));
    if (first_line.find("LM-63-199") == std::string_view::npos && first_line.find("LM-63-20") == std::string_view::npos)
        scale *= lamp_factor;
    reader.number("the input watts");

    const bool type_c = photometry.system == Photometry::System::c;
    photometry.vertical = reader.angles("a vertical angle", verticals, type_c ? 0 : -180, 180);
    photometry.horizontal = reader.angles("a horizontal angle", horizontals, -180, type_c ? 360 : 180);
    if (type_c) check_type_c_planes(photometry.horizontal, reader.location());
    // Noise in a measurement can be below zero.
    for (int64_t i = int64_t(verticals) * horizontals; i > 0; --i)
        photometry.candela.push_back(std::max(reader.number("a candela value"), 0.f) * scale);
    return photometry;
}

}  // namespace kaustik
