// Small random models and repair problems that use the whole language.
#pragma once

#include "TestSupport.h"

#include "Support/Random.h"

namespace hddl::test {

struct ModelShape {
  bool allowsPartialOrder = false;
  /// Tasks, actions and predicates take sibling types too, so a wide variable is used at two types.
  bool hasNarrowParameters = false;
  /// Under partial order, recursion can keep any search from ending.
  bool allowsRecursion = true;
  /// Each action waits for one of two switches and flips one, so that order matters much.
  bool hasSwitches = false;
};

/// A domain and a problem, with left, middle and right recursion, empty methods, ADL, subtypes,
/// `either`, constants, parameters of the initial network, goals and, at times, costs.
/// One in three has numbers: with undefined values, division by zero, decimals and a metric.
std::string randomModel(Random &random, ModelShape shape = {});

/// An effect without free variables for such a model. It may change static predicates.
std::string randomDisturbance(Random &random, const Model &model);

/// A condition for such a model, in which `variables` may be free.
std::string randomCondition(Random &random, const Model &model,
                            const std::vector<std::string> &variables = {});

/// A solution that is longer and odder than the planner's. Nothing if there is none.
std::optional<Plan> randomSolution(const Model &model, uint64_t seed);

struct RepairCase {
  Model model;
  Plan plan;
  Execution execution;

  Situation situation() const { return {model, plan, execution}; }
  std::string text; ///< All three, to reproduce a failure.
};

/// Adds a disturbance somewhere after the executed actions. Returns nothing
/// if the plan could not have run that far.
std::optional<RepairCase> disturbFurther(Reader &reader, Random &random, const Model &model,
                                         const Plan &plan, const Execution &earlier);

/// Nothing if the model of this seed has no plan.
std::optional<RepairCase> randomRepairCase(Reader &reader, uint64_t seed, ModelShape shape = {});

} // namespace hddl::test
