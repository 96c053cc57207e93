#pragma once

#include "tools/cli/cluster/message.h"
#include "tools/cli/regress/run_case.h"

namespace kaustik {

/// A case's result on its way to rank 0.
Message pack_result(const CaseResult& result);
CaseResult unpack_result(Message& message);

}  // namespace kaustik
