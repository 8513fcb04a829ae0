// The use case of an agent: a plan that is being executed.
//
// A run keeps its current state, its tree and a log of events. Advancing and reporting touch only
// those. While its past is short, it repairs exactly as the tools do. After that it first tries the
// `Window` of its open part, and builds the whole plan and execution only if that has no repair.
#pragma once

#include "Toolkit/Repair.h"
#include "Session/Present.h"
#include "Session/Window.h"
#include "Toolkit/Verify.h"

namespace hddl {

/// What a repair was asked and what it answered, kept to be drawn or explained later.
struct RepairScene {
  Inputs inputs;
  SmallVector<Strategy, 2> strategies;
  std::optional<RepairResult> result;
};

/// What a repair of a run has done.
struct RunRepair {
  Verdict verdict = Verdict::Limit;
  Strategy strategy = Strategy::Auto;
  RepairKind kind = RepairKind::Applicable;
  bool isOptimal = false;
  GroundTaskTable tasks;
  std::vector<PlanAction> dropped, added;
  /// The labels of the topmost tasks that are decomposed anew: those under way, and the others.
  std::vector<uint32_t> restarted, replanned;
  std::string explanation;
  std::shared_ptr<const RepairScene> scene;
};

/// A call that fails, or throws, changes nothing.
class Run {
public:
  /// Up to this many actions and events, the whole past costs a repair less than its search does.
  static constexpr size_t ShortPast = 256;

  /// `problem` must outlive the run. `edited` is it with the objects and types that `execution` has
  /// added. That has no observed state, and its edits are not applied. `plan` has a tree and fits.
  Run(const Model &problem, Model edited, Execution execution, Plan plan);
  /// Reads a plan and, if there is one, its execution. Nothing after an error or at a limit.
  static std::unique_ptr<Run> read(const Model &problem, const Documents &documents,
                                   SearchSettings settings, Diagnostics &diags);

  /// Tests lower it, to have windows on short runs.
  size_t shortPast = ShortPast;

  /// With the objects that have come since; without an initial state or network.
  const Model &model() const { return *domain; }
  const RunTree &tree() const { return *planned; }
  uint64_t executedCount() const { return forgotten + log.executed; }
  FactTable state() { return now().facts(); }
  Valuation values() { return now().values(); }
  /// As the tools would read them from `planText` and `executionText`.
  Inputs whole() const;
  std::string planText() const;
  std::string executionText() const;

  /// The next action has run. Returns why it cannot have, if so.
  std::optional<Fault> advance();
  /// The same, whatever its precondition. Returns the effects that made that true first;
  /// nothing if no change of the state would.
  std::optional<std::vector<std::string>> advanceAnyway();
  std::string nextActionText() const;

  /// An event now: its keyword and its first field, and the text of the rest. A task that it names
  /// is looked for among the open ones first. Both return false after an error.
  bool report(const Twine &opening, StringRef text, Diagnostics &diags);
  bool observe(StringRef text, Diagnostics &diags);
  /// The place of the first initial task that has neither begun nor restarted, or `None`.
  uint32_t nextInitialTask();

  unsigned problemClass();
  /// Goes on with the repair if there is one. Nothing after an error.
  std::optional<RunRepair> repair(const RepairRequest &request, bool explains, Diagnostics &diags);
  /// The same run without its finished initial tasks and its abandoned actions. Null if it has
  /// none.
  std::unique_ptr<Run> withoutFinishedWork();

private:
  Inputs withPlan(Plan plan) const;
  Plan wholePlan() const;
  void adopt(const Model &edited, const Plan &plan);
  Present &now();
  bool isOutdated() const { return !lacking.empty() || !cancelled.empty(); }

  bool resolveTarget(const ast::Event &written, Event &event, Model &model, Diagnostics &diags);
  void warnOfUndoing(const Event &event, Diagnostics &diags);
  void record(Event event);
  void reuseCancelledTasks();

  bool needsWholePast();
  bool mayCountOnThePast();
  Omissions findOmissions(const Window &window) const;
  Window makeWindow(Execution &surprise);
  std::optional<RunRepair> repairWindow(const RepairRequest &request);

  const Model &problem;
  std::unique_ptr<Model> domain; ///< It has the latest goal.
  Execution log;
  Bans bans;
  InitialTasks initialTasks;
  bool hasEditedTasks = false;
  /// The places of the new tasks that the plan lacks, and of the cancelled ones that it has.
  std::vector<uint32_t> lacking, cancelled;
  std::unique_ptr<RunTree> planned;
  uint32_t nextLabel = 0;
  /// Whether `nextLabel` may be past all labels of the plan, and so has to be saved with it.
  bool reservesLabels = false;
  uint64_t forgotten = 0;
  /// Null while it may be wrong. It then comes from the log.
  std::unique_ptr<Present> present;
};

} // namespace hddl
