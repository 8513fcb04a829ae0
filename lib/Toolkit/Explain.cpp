// The wording of `--explain` and `--diff`.
#include "Toolkit/Explain.h"

#include "Execution/Failure.h"
#include "IR/Printer.h"
#include "State/Relaxation.h"

#include "llvm/ADT/DenseMap.h"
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
    History history(interpreter, plan, execution);
    auto changed = world.difference(history.current(), history.currentAfter(0));
    os << "After " << execution.executed << " of " << counted(plan.actions.size(), "action")
       << (changed.empty() ? ", the world is as predicted.\n"
                           : ", the world differs from the prediction:\n");
    world.restore(history.current());
    printList(os, changed.size(), [&](size_t index) {
      return spell(model, world.facts(), changed[index]) +
             (world.state().contains(changed[index]) ? " is true" : " is false");
    });
  }

  void tellFailures(const Assessment &assessment) {
    if (assessment.firstFailure == None) {
      os << "The rest of the plan still applies.\n";
      return;
    }
    tellFailure(assessment.firstFailure);
    if (assessment.firstActionFailure == None)
      os << "Every action can still run.\n";
    else if (assessment.firstActionFailure != assessment.firstFailure)
      tellFailure(assessment.firstActionFailure);
  }

  void tellRepair(const RepairResult &result) {
    const Plan &repair = result.plan;
    std::vector<uint32_t> replanned = replannedNodes(plan, repair), parents = repair.parents();
    if (replanned.empty()) {
      os << "The plan is kept as it is.\n";
      return;
    }
    os << "The repair is of kind " << nameOf(result.kind) << ":\n";
    printList(os, replanned.size(),
              [&](size_t index) { return describeChange(repair, replanned[index], parents); });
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
    os << "Its distance is " << difference.distance() << ".\n";
  }

  void tellObstacle(Strategy strategy, const Assessment &assessment) {
    os << "No repair exists for strategy '" << nameOf(strategy) << "'.\n";
    History history(interpreter, plan, execution);
    uint32_t step =
        strategy == Strategy::IPyHopper ? assessment.firstActionFailure : assessment.firstFailure;
    uint32_t broken = firstBrokenExecuted(interpreter, plan, history);
    if (step != None && tellIfLost(explainStep(interpreter, plan, execution, step).unmet, history))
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

    os << "These may still succeed:\n";
    if (strategy == Strategy::Rewrite || strategy == Strategy::Replan)
      os << "  --strategy=shopfixer, which may restart a task and keeps the finished ones\n";
    if (strategy != Strategy::Rewrite && strategy != Strategy::Auto)
      os << "  --strategy=rewrite, which may derive the executed actions in another way\n";
    if (strategy != Strategy::IPyHopper)
      os << "  --strategy=ipyhopper, which ignores the preconditions of kept methods\n";
    if (strategy != Strategy::Replan)
      os << "  --strategy=replan, which does finished tasks again\n";
  }

private:
  void tellFailure(uint32_t step) {
    Failure failure = explainStep(interpreter, plan, execution, step);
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

  std::string describeChange(const Plan &repair, uint32_t index, ArrayRef<uint32_t> parents) const {
    const PlanNode &node = repair.nodes[index];
    std::string task = describeNode(model, repair, index);
    std::string how = index == 0 ? "" : ", by " + describeMethod(model.method(node.method));
    if (node.restart == execution.executed)
      return task + " is restarted" + how + ", and abandons " +
             counted(node.restart - repair.positionBefore(index), "executed action");
    if (node.start < execution.executed)
      return task + " is derived anew around its executed actions" + how;
    uint32_t parent = parents[index];
    if (index != 0 && parent != 0 && repair.nodes[parent].start < execution.executed)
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
};

} // namespace

std::vector<uint32_t> replannedNodes(const Plan &plan, const Plan &repair) {
  llvm::DenseMap<uint32_t, uint32_t> byLabel;
  for (uint32_t index = 1; index < plan.nodes.size(); ++index)
    byLabel[plan.nodes[index].label] = index;
  auto toOriginal = translateTasks(repair, plan);
  std::vector<uint32_t> result, parents = repair.parents();
  std::vector<bool> isChanged(repair.nodes.size());
  for (uint32_t index = 0; index < repair.nodes.size(); ++index) {
    const PlanNode &node = repair.nodes[index];
    if (node.isAction())
      continue;
    uint32_t origin = index == 0 ? 0 : byLabel.lookup(node.label);
    isChanged[index] =
        (index != 0 && origin == 0) || plan.nodes[origin].method != node.method ||
        plan.nodes[origin].restart != node.restart ||
        !llvm::equal(plan.children(origin), repair.children(index),
                     [&](uint32_t before, uint32_t after) {
                       return plan.nodes[before].task == toOriginal[repair.nodes[after].task];
                     });
    if (isChanged[index] && (index == 0 || !isChanged[parents[index]]))
      result.push_back(index);
  }
  return result;
}

void printAssessment(raw_ostream &os, const Model &model, const Plan &plan,
                     const Execution &execution, const Assessment &assessment) {
  os << "class " << assessment.problemClass << '\n';
  Explainer explainer(os, model, plan, execution);
  explainer.tellChanges();
  explainer.tellFailures(assessment);
}

void explainRepair(raw_ostream &os, const Model &model, const Plan &plan,
                   const Execution &execution, Strategy strategy, const RepairResult &result) {
  Explainer explainer(os, model, plan, execution);
  explainer.tellChanges();
  explainer.tellFailures(result.assessment);
  if (result.verdict == Verdict::Solved)
    explainer.tellRepair(result);
  else if (result.isBlockedByCommitments)
    os << "A repair exists, but none keeps all the actions that --keep names.\n";
  else if (result.verdict == Verdict::Unsolvable)
    explainer.tellObstacle(strategy, result.assessment);
}

std::optional<Fault> findBrokenMethod(const Model &model, const Plan &repair,
                                      const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  StateId current = History(interpreter, repair, execution).current();
  uint32_t step = ForwardSimulation(interpreter, repair)
                      .firstFailure(firstUnexecuted(repair, execution.executed), current, None);
  if (step == None)
    return std::nullopt;
  return explainStep(interpreter, repair, execution, step).asFault();
}

void printDiff(raw_ostream &os, const Model &model, const Plan &plan, const Plan &repair,
               uint32_t executed) {
  PlanDifference difference = comparePlans(plan, repair, executed);
  struct Line {
    char mark;
    const Plan *source;
    uint32_t position;
  };
  std::vector<Line> lines;
  auto dropped = difference.dropped.begin(), added = difference.added.begin();
  for (uint32_t before = executed, after = executed;
       before < plan.actions.size() || after < repair.actions.size();) {
    if (dropped != difference.dropped.end() && *dropped == before)
      lines.push_back({'-', &plan, before++}), ++dropped;
    else if (added != difference.added.end() && *added == after)
      lines.push_back({'+', &repair, after++}), ++added;
    else
      lines.push_back({' ', &repair, after++}), ++before;
  }

  constexpr size_t Context = 2;
  os << "--- plan\n+++ repair\n";
  bool isShowing = false;
  for (auto [index, line] : llvm::enumerate(lines)) {
    size_t first = index - std::min(index, Context);
    bool wasShowing = std::exchange(
        isShowing,
        llvm::any_of(ArrayRef(lines).drop_front(first).take_front(index - first + Context + 1),
                     [](const Line &near) { return near.mark != ' '; }));
    if (isShowing && !wasShowing)
      os << "@@ after " << counted(line.position, "action") << " @@\n";
    const PlanAction &action = line.source->actions[line.position];
    if (isShowing)
      os << line.mark << action.label << ' ' << spell(model, line.source->tasks, action.task)
         << '\n';
  }
}

} // namespace hddl
