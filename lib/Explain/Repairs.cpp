// The wording of `hddl-repair --explain`.
#include "Explain/Repairs.h"

#include "Explain/EventText.h"
#include "Execution/Outdated.h"
#include "Tree/Timeline.h"
#include "IR/Printer.h"
#include "State/Relaxation.h"
#include "Explain/Changes.h"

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
  Explainer(raw_ostream &os, const Model &model, const Plan &plan, const Execution &execution)
      : os(os), model(model), plan(plan), execution(execution), types(model),
        interpreter(model, types, &execution), world(interpreter.world) {}

  void tellChanges() {
    std::vector<std::string> events = tellEvents(model, execution);
    size_t skipped = events.size() - std::min(events.size(), MaxListed);
    if (!events.empty())
      os << "What has happened"
         << (skipped == 0 ? "" : ", after " + counted(skipped, "earlier event")) << ":\n";
    printList(os, events.size() - skipped, [&](size_t index) { return events[skipped + index]; });

    History history(interpreter, plan, execution);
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

  void tellFailures(const Assessment &assessment) {
    Outdated outdated(model, plan);
    for (uint32_t slot : ArrayRef(outdated.lacking).take_front(MaxListed))
      os << "The plan lacks the new task "
         << spell(model, model.network, model.network.subtasks[slot]) << ".\n";
    for (NodeIndex node : ArrayRef(outdated.cancelled).take_front(MaxListed))
      os << "The plan still has the cancelled " << describeNode(model, plan, node) << ".\n";
    for (const std::string &edit : ArrayRef(omissions.editedTasks).take_front(MaxListed))
      os << edit << '\n';
    if (isPlaceholder(assessment.firstFailure)) {
      if (assessment.firstActionFailure != None)
        tellFailure(explainStep(interpreter, plan, execution, assessment.firstActionFailure));
      return;
    }
    if (assessment.firstFailure == None) {
      os << (isOutdated() ? "All else in it" : "The rest of the plan") << " still applies.\n";
      return;
    }
    tellFailure(explainFirstFailure(interpreter, plan, execution, assessment));
    if (assessment.firstActionFailure == None)
      os << "Every action can still run.\n";
    else if (assessment.firstActionFailure != assessment.firstFailure)
      tellFailure(explainStep(interpreter, plan, execution, assessment.firstActionFailure));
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
    std::vector<NodeIndex> cancelled = Outdated(model, plan).cancelled;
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

  void tellObstacle(Strategy strategy, const Assessment &assessment) {
    os << "No repair exists for strategy '" << nameOf(strategy) << "'.\n";
    History history(interpreter, plan, execution);
    uint32_t step =
        strategy == Strategy::IPyHopper ? assessment.firstActionFailure : assessment.firstFailure;
    uint32_t broken =
        plan.isSequential(model) ? firstBrokenExecuted(interpreter, plan, history) : None;
    if (step != None &&
        tellIfLost((step == assessment.firstFailure
                        ? explainFirstFailure(interpreter, plan, execution, assessment)
                        : explainStep(interpreter, plan, execution, step))
                       .unmet,
                   history))
      os << "No other decomposition does without that.\n";
    else if (strategy == Strategy::Rewrite && broken != None)
      os << "The executed part needs another derivation, and has none that can be finished: "
         << explainStep(interpreter, plan, execution, broken).asFault().message << ".\n";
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
    constexpr size_t TrialTurns = 300; // Some tenths of a second.
    constexpr auto Merits = std::to_array<std::pair<Strategy, StringRef>>(
        {{Strategy::ShopFixer, "may restart a task and keeps the finished ones"},
         {Strategy::Rewrite, "may derive the executed actions in another way"},
         {Strategy::IPyHopper, "ignores the preconditions of kept methods"},
         {Strategy::Replan, "does finished tasks again"}});
    SmallVector<RepairKind> failed;
    for (Strategy strategy : tried)
      failed.append(kindsOf(strategy));
    RepairOptions options{.search = settings, .maxTurns = TrialTurns};
    std::vector<std::string> found, failing, undecided;
    for (auto [strategy, merit] : Merits) {
      if (llvm::is_contained(failed, kindsOf(strategy).front()))
        continue;
      options.strategy = strategy;
      RepairResult trial = repairPlan(model, plan, execution, options);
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
  bool isOutdated() const { return plan.isOutdated() || !omissions.editedTasks.empty(); }

  /// A model of the present gives a task that the plan lacks a method that never applies.
  bool isPlaceholder(uint32_t step) const {
    return execution.omissions && step < plan.nodes.size() && !plan.nodes[step].isAction() &&
           model.method(plan.nodes[step].method).precondition.isFalse();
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

  void tellFailure(const Failure &failure) {
    os << sentence(failure.step + ": " + failure.unmet.text);
    if (!failure.cause.empty())
      os << sentence(failure.cause);
  }

  bool tellIfLost(const Unmet &unmet, const History &history) {
    constexpr uint64_t MaxWork = 50'000'000;
    world.restore(history.current());
    std::optional<Closure> closure = Relaxation(interpreter).close(world.work + MaxWork);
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
  const Model &model;
  const Plan &plan;
  const Execution &execution;
  TypeIndex types;
  Interpreter interpreter;
  World &world;
  Omissions omissions = execution.omissions.value_or(Omissions());
};

} // namespace

void printAssessment(raw_ostream &os, const Model &model, const Plan &plan,
                     const Execution &execution, const Assessment &assessment) {
  os << "class " << assessment.problemClass << '\n';
  Explainer explainer(os, model, plan, execution);
  explainer.tellChanges();
  explainer.tellFailures(assessment);
}

void explainRepair(raw_ostream &os, const Model &model, const Plan &plan,
                   const Execution &execution, ArrayRef<Strategy> strategies,
                   SearchSettings settings, const RepairResult &result) {
  Explainer explainer(os, model, plan, execution);
  explainer.tellChanges();
  explainer.tellFailures(result.assessment);
  if (result.verdict == Verdict::Solved)
    explainer.tellRepair(result);
  else if (result.isBlockedByCommitments)
    os << "A repair exists, but none keeps all the actions that --keep names.\n";
  else if (result.verdict == Verdict::Unsolvable)
    for (Strategy strategy : strategies)
      explainer.tellObstacle(strategy, result.assessment);
  if (result.verdict == Verdict::Unsolvable && !result.isBlockedByCommitments)
    explainer.tellAlternatives(strategies, settings);
}

std::optional<Fault> findBrokenMethod(const Model &model, const Plan &repair,
                                      const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  if (!repair.isSequential(model)) {
    Assessment assessment = assess(model, repair, execution);
    if (assessment.firstFailure == None)
      return std::nullopt;
    return explainFirstFailure(interpreter, repair, execution, assessment).asFault();
  }
  StateId current = History(interpreter, repair, execution).current();
  uint32_t step = ForwardSimulation(interpreter, repair)
                      .firstFailure(firstUnexecuted(repair, execution.executed), current, None);
  if (step == None)
    return std::nullopt;
  return explainStep(interpreter, repair, execution, step).asFault();
}

} // namespace hddl
