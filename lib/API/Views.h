// The installed, plain form of what a run knows.
#pragma once

#include "hddl/hddl.h"

#include "Session/Run.h"

namespace hddl {

Action viewAction(const Model &model, const GroundTaskTable &tasks, const PlanAction &action);
std::vector<Action> viewActions(const Model &model, const GroundTaskTable &tasks,
                                ArrayRef<PlanAction> actions);
std::vector<Fact> viewFacts(const Model &model, const FactTable &facts);
std::vector<Value> viewValues(const Model &model, const Valuation &values);
std::vector<Node> viewTree(const Situation &whole);
std::vector<Breakage> viewBreakages(const Situation &whole);
Changes viewChanges(const Model &model, const RunRepair &repair);

} // namespace hddl
