#pragma once

#include <span>
#include <string_view>

namespace kaustik {

/// The instruction sets that there are vector kernels for. Each includes those before it.
enum class Isa { baseline, avx2, avx512 };

/// Those that this processor can run, from the baseline up.
std::span<const Isa> supported_isas();

/// The widest that is supported, and no wider than the one named; an empty name sets no limit. Throws for others.
Isa widest_isa(std::string_view limit);

/// The widest that the environment variable KAUSTIK_ISA allows.
Isa active_isa();

std::string_view isa_name(Isa isa);

/// The instruction set of the vector kernels in use: "baseline", "avx2" or "avx512".
std::string_view active_isa_name();

}  // namespace kaustik
