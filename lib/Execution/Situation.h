// This plan, this far: the one account of what has happened and where that leaves the plan.
//
// A situation is a model, a plan and an execution of it. What follows from the three is computed
// when it is first asked for, and kept. The verifier, the repair strategies, the explanations and
// the pictures all ask here, so they cannot disagree:
//
//   Situation now(model, plan, execution);
//   now.history().current();          // the state
//   now.progress().isPast(node);      // whether a repair has to leave this decomposition alone
//   now.assessment().problemClass;
//   now.withPlan(repair).assessment() // the same events, with another plan
#pragma once

#include "Execution/Assessment.h"
#include "Execution/CausalLinks.h"
#include "Execution/History.h"
#include "Execution/Progress.h"

namespace hddl {

/// How an outdated plan differs from the latest initial network.
struct Outdated {
  std::vector<NodeIndex> cancelled;
  /// The slots of the latest network that the plan has nothing for.
  std::vector<uint32_t> lacking;
};

/// One thread at a time may use it, and those that `withPlan` makes of it. A copy is independent,
/// and cheap: it shares the three inputs, and computes the rest anew.
class Situation {
public:
  /// The model has had its edits applied, and the plan has passed `checkTree`. All three must
  /// outlive this, unless `owner` keeps them alive.
  Situation(const Model &model, const Plan &plan, const Execution &execution = notBegun(),
            std::shared_ptr<const void> owner = nullptr);
  static Situation owning(Model model, Plan plan, Execution execution);
  Situation(const Situation &other)
      : Situation(other.model, other.plan, other.execution, other.owner) {}
  Situation(Situation &&) noexcept;
  ~Situation();

  /// The argument must outlive the result.
  Situation withPlan(const Plan &other) const;

  const Model &model;
  const Plan &plan;
  const Execution &execution;

  uint32_t executed() const { return execution.executed; }
  const TypeIndex &types() const;
  /// Its current state is scratch space, which any of these calls may change.
  Interpreter &interpreter() const;
  History &history() const;
  /// Makes the state after the executed actions and all events the interpreter's current one.
  World &worldNow() const;
  /// For a flat plan it has only the `misfit`.
  const Assessment &assessment() const;

  // The rest needs a tree.
  const Readings &readings() const;
  const Progress &progress() const;
  Outdated outdated() const;
  /// For a sequential plan without numbers. Once they are there, the assessment uses them.
  CausalLinks &causalLinks() const;
  /// Where each method starts and each child stands, with as many preconditions true as can be.
  Placement placement() const;
  /// For each child of the root, as listed, the number of its initial task.
  std::vector<uint32_t> initialTaskNumbers() const;

private:
  static const Execution &notBegun();

  struct Evaluator;
  struct Analyses;

  std::shared_ptr<const void> owner;
  std::shared_ptr<Evaluator> evaluator;
  std::unique_ptr<Analyses> known;
};

/// Gives a plan for edited initial tasks the record that a reader of its text needs, and none if it
/// needs none. `execution` has the edits. A record that the plan has already is trusted.
void settleRecord(const Model &model, const Execution &execution, Plan &plan);

} // namespace hddl
