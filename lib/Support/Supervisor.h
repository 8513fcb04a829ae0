// The process between a tool and a command that it runs.
#pragma once

#include <array>

namespace hddl {

/// What the supervisor sends once the command, and all that it has started, are gone.
struct CommandReport {
  int spawnError = 0; ///< An errno value.
  int waitStatus = 0;
  double seconds = 0;
  double peakMegabytes = 0;
};

/// For the child of a fork. Runs `sh -c command` with `streams` as its standard streams. When that
/// ends, or when the other end of `lifeline` closes, it kills all its descendants, writes a
/// `CommandReport` to `report`, and exits.
[[noreturn]] void supervise(const char *command, std::array<int, 3> streams, int lifeline,
                            int report);

} // namespace hddl
