// The wording of `hddl-repair --explain`.
#include "Explain/Repairs.h"

#include "Explain/Changes.h"
#include "Explain/EventText.h"
#include "Explain/Failure.h"
#include "IR/Printer.h"
#include "State/Relaxation.h"
#include "Support/Tuning.h"
#include "Tree/Timeline.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {
namespace {

constexpr size_t MaxListed = 40;

void printList(raw_ostream &os, size_t size, function_ref<std::string(size_t)> item) {
  for (size_t index = 0; index < std::min(size, MaxListed); ++index)
    os << "  " << item(index) << '\n';
  if (size > MaxListed)
    os << "  ... and " << size - MaxListed << " more\n";
}

std::string sentence(std::string text) {
  text.front() = llvm::toUpper(text.front());
  return text + ".\n";
}

class Explainer {
public:
  Explainer(raw_ostream &os, const Situation &situation)
      : os(os), situation(situation), model(situation.model), plan(situation.plan),
        execution(situation.execution), world(situation.interpreter().world),
        history(situation.history()), assessment(situation.assessment()) {}

  void tellChanges() {
    std::vector<std::string> events = tellEvents(model, execution);
    size_t skipped = events.size() - std::min(events.size(), MaxListed);
    if (!events.empty())
      os << "What has happened"
         << (skipped == 0 ? "" : ", after " + counted(skipped, "earlier event")) << ":\n";
    printList(os, events.size() - skipped, [&](size_t index) { return events[skipped + index]; });

    StateId predicted = history.currentAfter(0);
    auto changed = world.difference(history.current(), predicted);
    std::vector<std::string> values = tellValues(predicted, history.current());
    bool differs = !changed.empty() || !values.empty();
    if (execution.omissions)
      os << "The plan has " << counted(plan.actions.size(), "action") << " to go"
         << (differs ? ". The latest change:\n" : ".\n");
    else
      os << "After " << execution.executed << " of " << counted(plan.actions.size(), "action")
         << (differs ? ", the world differs from the prediction:\n"
             : history.isAsPredicted()
                 ? ", the world is as predicted.\n"
                 : ", the plan has come this far only through disturbances.\n");
    world.restore(history.current());
    printList(os, changed.size(), [&](size_t index) {
      return spell(model, world.facts(), changed[index]) +
             (world.state().contains(changed[index]) ? " is true" : " is false");
    });
    printList(os, values.size(), [&](size_t index) { return values[index]; });
  }

  void tellFailures() {
    Outdated outdated = situation.outdated();
    std::vector<TaskCall> lacking = omissions.lackingTasks;
    for (uint32_t slot : outdated.lacking)
      lacking.push_back(model.network.subtasks[slot]);
    for (const TaskCall &task : ArrayRef(lacking).take_front(MaxListed))
      os << "The plan lacks the new task " << spell(model, model.network, task) << ".\n";
    for (NodeIndex node : ArrayRef(outdated.cancelled).take_front(MaxListed))
      os << "The plan still has the cancelled " << describeNode(model, plan, node) << ".\n";
    if (omissions.cancelledTasks != 0)
      os << "The plan still has " << counted(omissions.cancelledTasks, "cancelled task")
         << ", with " << counted(omissions.cancelledActions, "action")
         << " to go. They are dropped, and not shown.\n";

    const std::optional<Step> &first = assessment.firstFailure,
                              &action = assessment.firstActionFailure;
    if (!first) {
      os << (isOutdated() ? "All else in it" : "The rest of the plan") << " still applies.\n";
      return;
    }
    if (!isPlaceholder(*first)) {
      tellFailure(*first);
      if (!action)
        os << "Every action can still run.\n";
    }
    if (action && action != first)
      tellFailure(*action);
  }

  void tellRepair(const RepairResult &result) {
    const Plan &repair = result.plan;
    std::vector<uint32_t> replanned = replannedNodes(model, plan, repair),
                          parents = repair.parents(),
                          moved = movedActions(model, plan, repair, execution.executed);
    if (replanned.empty() && moved.empty() && !isOutdated()) {
      os << "The plan is kept as it is.\n";
      return;
    }
    os << "The repair is of kind " << nameOf(result.kind)
       << (!replanned.empty() || plan.isOutdated() ? ":\n"
           : isOutdated()                          ? ".\n"
                                                   : ", and only changes the order.\n");
    std::vector<NodeIndex> cancelled = situation.outdated().cancelled;
    printList(os, cancelled.size(),
              [&](size_t index) { return describeCancelled(cancelled[index], repair); });
    std::vector<uint32_t> starts = startsOf(model, repair);
    printList(os, replanned.size(), [&](size_t index) {
      return describeChange(repair, replanned[index], parents, starts);
    });
    PlanDifference difference = comparePlans(plan, repair, execution.executed);
    for (auto [verb, positions, from] :
         {std::tuple("drops", &difference.dropped, &plan), {"adds", &difference.added, &repair}}) {
      os << "It " << verb << ' ' << counted(positions->size(), "action")
         << (positions->empty() ? ".\n" : ":\n");
      const Plan &source = *from;
      ArrayRef<uint32_t> listed = *positions;
      printList(os, listed.size(),
                [&](size_t index) { return describeAction(model, source, listed[index]); });
    }
    if (!moved.empty())
      os << "It moves " << counted(moved.size(), "action") << ":\n";
    printList(os, moved.size(), [&](size_t index) {
      return describeAction(model, repair, moved[index]) + ", to place " +
             std::to_string(moved[index] + 1);
    });
    os << "Its distance is " << difference.distance() + omissions.cancelledActions << ".\n";
  }

  void tellObstacle(Strategy strategy) {
    os << "No repair exists for strategy '" << nameOf(strategy) << "'.\n";

    std::optional<Step> step =
        strategy == Strategy::IPyHopper ? assessment.firstActionFailure : assessment.firstFailure;
    NodeIndex broken = plan.isSequential(model) ? firstBrokenExecuted(situation, plan) : None;
    if (step && tellIfLost(explainStep(situation, *step).unmet))
      os << "No other decomposition does without that.\n";
    else if (strategy == Strategy::Rewrite && broken != None)
      os << "The executed part needs another derivation, and has none that can be finished: "
         << explainStep(situation, Step::at(plan, broken)).asFault().message << ".\n";
    else if (strategy == Strategy::Rewrite)
      os << "No decomposition both begins with the executed actions and can be finished, and this "
            "strategy cannot abandon an action to begin a task again.\n";
    else if (strategy == Strategy::Replan)
      os << "The initial task network cannot be done from the current state.\n";
    else
      os << "Whether the tasks under way are resumed or restarted, the tasks that remain cannot "
            "be done from the current state.\n";
  }

  void tellAlternatives(ArrayRef<Strategy> tried, SearchSettings settings) {
    constexpr auto Merits = std::to_array<std::pair<Strategy, StringRef>>(
        {{Strategy::ShopFixer, "may restart a task and keeps the finished ones"},
         {Strategy::Rewrite, "may derive the executed actions in another way"},
         {Strategy::IPyHopper, "ignores the preconditions of kept methods"},
         {Strategy::Replan, "does finished tasks again"}});
    SmallVector<RepairKind> failed;
    for (Strategy strategy : tried)
      failed.append(kindsOf(strategy));
    RepairOptions options{.search = settings, .maxTurns = tuning::AlternativeTurns};
    std::vector<std::string> found, failing, undecided;
    for (auto [strategy, merit] : Merits) {
      if (llvm::is_contained(failed, kindsOf(strategy).front()))
        continue;
      options.strategy = strategy;
      RepairResult trial = repairPlan(situation, options);
      if (trial.verdict == Verdict::Solved)
        found.push_back(("--strategy=" + nameOf(strategy) + ", which " + merit + ": distance " +
                         Twine(trial.distance))
                            .str());
      else
        (trial.verdict == Verdict::Unsolvable ? failing : undecided)
            .push_back("'" + nameOf(strategy).str() + "'");
    }
    if (!found.empty())
      os << "These were tried, and find a repair:\n";
    printList(os, found.size(), [&](size_t index) { return found[index]; });
    if (!failing.empty())
      os << "There is none for " << llvm::join(failing, ", ") << " either.\n";
    if (!undecided.empty())
      os << "A short try decided nothing for " << llvm::join(undecided, ", ") << ".\n";
  }

private:
  bool isOutdated() const {
    return plan.isOutdated() || !omissions.lackingTasks.empty() || omissions.cancelledTasks != 0;
  }

  /// A model of the present gives a task that the plan lacks a method that never applies.
  bool isPlaceholder(Step step) const {
    return execution.omissions && step.method != None &&
           model.method(plan.nodes[step.method].method).precondition.isFalse();
  }

  std::vector<std::string> tellValues(StateId predicted, StateId current) {
    std::vector<std::string> lines;
    for (FunctionValueId slot : world.changedValues(predicted, current)) {
      const Valuation &values = world.values()->current();
      auto valueIn = [&](StateId state) {
        world.restore(state);
        return values.numbers[slot].str();
      };
      if (values.terms.head(slot) != model.costFunction)
        lines.push_back(spell(model, values, slot) + " is " + valueIn(current) + ", not " +
                        valueIn(predicted));
    }
    return lines;
  }

  void tellFailure(Step step) {
    Failure failure = explainStep(situation, step);
    os << sentence(failure.step + ": " + failure.unmet.text);
    if (!failure.cause.empty())
      os << sentence(failure.cause);
  }

  bool tellIfLost(const Unmet &unmet) {
    world.restore(history.current());
    std::optional<Closure> closure =
        Relaxation(situation.interpreter()).close(world.work + tuning::MaxLostFactWork);
    if (!unmet.fact || !closure ||
        (unmet.wanted ? closure->mayHold : closure->mustHold).contains(unmet.fact) == unmet.wanted)
      return false;
    os << "No sequence of actions can make " << spell(model, world.facts(), unmet.fact)
       << (unmet.wanted ? " true.\n" : " false.\n");
    return true;
  }

  std::string describeCancelled(NodeIndex node, const Plan &repair) const {
    size_t count = abandonedBeneath(plan, node, repair).size();
    return describeNode(model, plan, node) + " is left out" +
           (count == 0 ? "" : ", and abandons " + counted(count, "executed action"));
  }

  std::string describeChange(const Plan &repair, uint32_t index, ArrayRef<uint32_t> parents,
                             ArrayRef<uint32_t> starts) const {
    const PlanNode &node = repair.nodes[index];
    std::string task = describeNode(model, repair, index);
    std::string how = index == 0 ? "" : ", by " + describeMethod(model.method(node.method));
    if (node.restart == 0 && execution.omissions)
      return task + " is restarted";
    if (node.restart == execution.executed)
      return task + " is restarted" + how + ", and abandons " +
             counted(abandonedBy(model, plan, repair, index, execution.executed).size(),
                     "executed action");
    if (starts[index] < execution.executed)
      return task + " is derived anew around its executed actions" + how;
    uint32_t parent = parents[index];
    if (parent == 0 && plan.isOutdated() && node.label >= plan.firstUnusedLabel())
      return task + " is planned" + how;
    if (index != 0 && parent != 0 && starts[parent] < execution.executed)
      return describeNode(model, repair, parent) + " is resumed: " + task + " is replanned" + how;
    return task + " is replanned" + how;
  }

  raw_ostream &os;
  const Situation &situation;
  const Model &model;
  const Plan &plan;
  const Execution &execution;
  World &world;
  History &history;
  const Assessment &assessment;
  Omissions omissions = execution.omissions.value_or(Omissions());
};

} // namespace

void printAssessment(raw_ostream &os, const Situation &situation) {
  os << "class " << situation.assessment().problemClass << '\n';
  Explainer explainer(os, situation);
  explainer.tellChanges();
  explainer.tellFailures();
}

void explainRepair(raw_ostream &os, const Situation &situation, ArrayRef<Strategy> strategies,
                   SearchSettings settings, const RepairResult &result) {
  Explainer explainer(os, situation);
  explainer.tellChanges();
  explainer.tellFailures();
  if (result.verdict == Verdict::Solved)
    explainer.tellRepair(result);
  else if (result.isBlockedByCommitments)
    os << "A repair exists, but none keeps all the actions that --keep names.\n";
  else if (result.verdict == Verdict::Unsolvable)
    for (Strategy strategy : strategies)
      explainer.tellObstacle(strategy);
  if (result.verdict == Verdict::Unsolvable && !result.isBlockedByCommitments)
    explainer.tellAlternatives(strategies, settings);
}

} // namespace hddl
