// The use case of an agent: a plan that is being executed.
//
// A run is a `Situation` that lives long. It keeps its current state, its tree and a log of events,
// and advancing and reporting touch only those. While its past is short, it repairs the whole
// situation, exactly as the tools do. After that it first tries the `Window` of its open part.
#pragma once

#include "Session/Present.h"
#include "Session/Window.h"
#include "Support/Tuning.h"
#include "Toolkit/Repair.h"
#include "Toolkit/Verify.h"

namespace hddl {

/// What a repair was asked and what it answered, kept to be drawn or explained later.
struct RepairScene {
  /// Threads may share a scene, so each works on a copy of this.
  const Situation situation;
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

/// An event as an agent tells it.
struct Report {
  /// With the parts that need no text.
  EventKind kind;
  /// The other parts, in HDDL.
  SmallVector<std::pair<ast::EventField, std::string>, 2> texts;
};

/// A call that fails, or throws, changes nothing.
class Run {
public:
  /// `problem` must outlive the run. `edited` is it with the objects and types that `execution` has
  /// added. That has no observed state, and its edits are not applied. `plan` has a tree and fits.
  Run(const Model &problem, Model edited, Execution execution, Plan plan);
  /// Reads a plan and, if there is one, its execution. Nothing after an error or at a limit.
  static std::unique_ptr<Run> read(const Model &problem, const Documents &documents,
                                   SearchSettings settings, Diagnostics &diags);

  /// Tests lower it, to have windows on short runs.
  size_t shortPast = tuning::ShortPast;

  /// With the objects that have come since; without an initial state or network.
  const Model &model() const { return *domain; }
  const RunTree &tree() const { return *planned; }
  uint64_t executedCount() const { return forgotten + log.executed; }
  FactTable state() { return now().facts(); }
  Valuation values() { return now().values(); }
  /// As the tools would read them from `planText` and `executionText`.
  Situation whole() const;
  std::string planText() const;
  std::string executionText() const;

  /// The next action has run. Returns why it cannot have, if so.
  std::optional<Fault> advance();
  /// The same, whatever its precondition. Returns the effects that made that true first;
  /// nothing if no change of the state would.
  std::optional<std::vector<std::string>> advanceAnyway();
  TaskCall nextAction() const;

  /// An event now. A task that it names is looked for among the open ones first. Both return false
  /// after an error.
  bool report(const Report &report, Diagnostics &diags);
  bool observe(StringRef text, Diagnostics &diags);
  /// The number of the first initial task that has neither begun nor restarted, or `None`.
  uint32_t nextInitialTask();

  unsigned problemClass();
  /// Goes on with the repair if there is one. Nothing after an error.
  std::optional<RunRepair> repair(const RepairRequest &request, bool explains, Diagnostics &diags);
  /// The same run without its finished initial tasks and its abandoned actions. Null if it has
  /// none.
  std::unique_ptr<Run> withoutFinishedWork();

private:
  Situation withPlan(Plan plan) const;
  void adopt(const Situation &situation);
  Present &now();
  bool isOutdated() const { return lackingCount != 0 || !cancelled.empty(); }

  bool resolveTarget(const ast::Event &written, Event &event, Model &model, Diagnostics &diags);
  void identifyInitialTasks();
  void warnOfUndoing(const Event &event, Diagnostics &diags);
  void record(Event event);
  void runNextAction(std::unique_ptr<Present> changing);

  /// Whether a task that the plan lacks is to go before one that the agent has got to since it was
  /// added.
  bool hasPassedNewTask() const;
  bool needsWholePast() const;
  bool mayCountOnThePast(const Window &window);
  Execution makeWindow(std::optional<Window> &window);
  std::optional<RunRepair> repairWindow(const RepairRequest &request);

  const Model &problem;
  std::unique_ptr<Model> domain; ///< It has the latest goal.
  Execution log;
  Bans bans;
  InitialTasks initialTasks;
  bool hasEditedTasks = false;
  /// By number: the tasks that were added since the plan was made, and its cancelled ones.
  std::vector<uint32_t> added, cancelled;
  size_t lackingCount = 0; ///< Those of `added` that are not cancelled.
  /// If known: the result of `nextInitialTask`, while all other open tasks follow that one.
  uint32_t headOfChain = None;
  std::unique_ptr<RunTree> planned;
  uint32_t nextLabel = 0;
  /// Whether `nextLabel` may be past all labels of the plan, and so has to be saved with it.
  bool reservesLabels = false;
  uint64_t forgotten = 0;
  /// Null while it may be wrong. It then comes from the log.
  std::unique_ptr<Present> present;
};

} // namespace hddl
