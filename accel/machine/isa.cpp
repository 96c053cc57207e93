#include "accel/machine/isa.h"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace kaustik {

std::span<const Isa> supported_isas() {
    static constexpr Isa all[] = {Isa::baseline, Isa::avx2, Isa::avx512};
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    const bool avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd");
    if (avx2) return {all, avx512 ? 3u : 2u};
#endif
    return {all, 1};
}

Isa widest_isa(std::string_view limit) {
    const Isa widest = supported_isas().back();
    if (limit.empty()) return widest;
    for (const Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512})
        if (limit == isa_name(isa)) return isa < widest ? isa : widest;
    throw std::invalid_argument("KAUSTIK_ISA is '" + std::string(limit) + "'; it must be baseline, avx2 or avx512");
}

Isa active_isa() {
    const char* limit = std::getenv("KAUSTIK_ISA");
    return widest_isa(limit ? limit : "");
}

std::string_view isa_name(Isa isa) {
    return isa == Isa::avx512 ? "avx512" : isa == Isa::avx2 ? "avx2" : "baseline";
}

std::string_view active_isa_name() {
    return isa_name(active_isa());
}

}  // namespace kaustik
