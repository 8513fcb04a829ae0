// Lets a tool wind down, and clean up, when it is told to stop.
#pragma once

#include "Support/Limits.h"

namespace hddl {

/// From now on SIGINT, SIGTERM and SIGHUP only ask the tool to stop, and SIGXCPU is a limit.
void catchSignals();

/// What the signals so far, and the hard limit on CPU time, ask for.
Limits::Reason reasonToStop();

/// Ends the process in the usual way if a signal asked for that.
void honourSignal();

} // namespace hddl
