// What is left to do of an initial network to which tasks were added, or from which some were
// cancelled, since its plan was made.
#pragma once

#include "Repair/Remainder/Resumptions.h"

namespace hddl {

/// Carries a residue of the outdated root over to the latest network. Among the open children,
/// `None` stands for a task that the plan lacks. Nothing if such a task precedes a finished one
/// that has actions.
std::optional<Residue> updateResidue(const Readings &tree, const Progress &progress,
                                     const Residue &outdated);

} // namespace hddl
