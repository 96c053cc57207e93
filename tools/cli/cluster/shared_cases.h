#pragma once

#include <functional>
#include <vector>

#include "tools/cli/cluster/message.h"

namespace kaustik {

/// Does one case, on any rank, and returns what rank 0 should know of it.
using CaseWork = std::function<Message(size_t index)>;

/// Gives each case to the next free rank, this one included; alone, it does them in order. `collect` gets the results
/// one at a time, on any thread, and returns false to have no more cases started.
void lead_cases(const std::vector<size_t>& cases, const CaseWork& work,
                const std::function<bool(size_t index, Message& result)>& collect);

/// Works for rank 0 until it is dismissed. Needs RemoteFiles.
void assist_cases(const CaseWork& work);

}  // namespace kaustik
