// The grounded format that pandaPIengine reads.
#pragma once

#include "Pass/PassManager.h"

namespace hddl {

/// Appends what brings a model into the shape that `printPanda` needs: ground, with only positive
/// atoms in preconditions, no precondition on a method, and one initial task.
void addPandaPasses(PassManager &manager);

void printPanda(raw_ostream &os, const Model &model);

} // namespace hddl
