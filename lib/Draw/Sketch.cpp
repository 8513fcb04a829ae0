// Works out the mark of every node.
#include "Draw/Sketch.h"

#include "Analysis/Hierarchy.h"
#include "Draw/Outline.h"
#include "Explain/Changes.h"
#include "Explain/EventText.h"
#include "Explain/Failure.h"
#include "Explain/Repairs.h"
#include "IR/Printer.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <set>

namespace hddl {

StringRef nameOf(Mark mark) {
  constexpr auto Names =
      std::to_array<StringRef>({"to do", "executed", "under way", "abandoned", "dropped", "new",
                                "replanned", "restarted", "moved"});
  return Names[static_cast<size_t>(mark)];
}

StringRef meaningOf(Mark mark) {
  constexpr auto Meanings = std::to_array<StringRef>(
      {"has not begun", "has run", "has begun", "has run, but no longer counts", "will not run",
       "added by the repair", "decomposed anew", "begins again", "runs in another order"});
  return Meanings[static_cast<size_t>(mark)];
}

std::string Sketch::disturbanceInOneLine() const {
  return disturbance.front() + (disturbance.size() > 1 ? ": " : "") +
         llvm::join(llvm::drop_begin(disturbance), "; ");
}

static void collectMarks(const SketchNode &node, bool opensFolds, std::set<Mark> &marks) {
  marks.insert(node.mark);
  if (opensFolds || !node.isFolded)
    for (const SketchNode &child : node.children)
      collectMarks(child, opensFolds, marks);
}

std::vector<Mark> Sketch::marks(bool opensFolds) const {
  std::set<Mark> found;
  collectMarks(before, opensFolds, found);
  if (after)
    collectMarks(*after, opensFolds, found);
  return {found.begin(), found.end()};
}

static void highlight(SketchNode &node, Mark mark) {
  node.mark = mark;
  node.isFolded = false;
}

static SketchNode sketchAction(const Model &model, const Plan &plan, uint32_t position) {
  const PlanAction &action = plan.actions[position];
  return {std::to_string(action.label) + " " + spell(model, plan.tasks, action.task),
          {},
          Mark::Executed,
          true};
}

static MarkedTree markProgress(const Situation &situation) {
  const Model &model = situation.model;
  const Plan &plan = situation.plan;
  uint32_t executed = situation.executed();
  MarkedTree tree{plan, executed};
  Hierarchy hierarchy(model, situation.types(), SymbolSet(model));
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    bool isPast = situation.progress().isPast(index);
    tree.pastBefore.push_back(tree.pastBefore.back() + (isPast ? 1 : 0));
    tree.openBefore.push_back(tree.openBefore.back() + (node.isAction() && !isPast ? 1 : 0));
  }
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    tree.isRecursive.push_back(node.task && hierarchy.isRecursive(plan.tasks.head(node.task)));
    SketchNode &sketch = tree.nodes.emplace_back();
    if (node.isAction())
      sketch = sketchAction(model, plan, node.start);
    else if (node.task)
      sketch = {std::to_string(node.label) + " " + spell(model, plan.tasks, node.task),
                model.method(node.method).name};
    else
      sketch = {"root", model.problemName};
    sketch.mark = tree.progressOf(index, node.end);
    sketch.isLastExecuted = node.isAction() && node.start + 1 == executed;
    sketch.isFolded = !sketch.isLastExecuted;
  }
  // The leaves of such a tree do not show the order of the actions.
  if (!plan.isSequential(model))
    for (auto [node, sketch] : llvm::zip_equal(plan.nodes, tree.nodes))
      if (node.isAction())
        sketch.detail = "step " + std::to_string(node.start + 1);
  return tree;
}

/// The last event, what else happened at its position, and what the last surprise changed.
static std::vector<std::string> tellLatestEvents(const Situation &situation) {
  const Execution &execution = situation.execution;
  if (execution.eventCount() == 0)
    return {};
  const Model &model = situation.model;
  size_t last = execution.eventCount() - 1;
  std::vector<std::string> lines = {nameEvent(model, execution, last)};
  for (const Event &event : execution.events)
    if (event.after == execution.positionOf(last) && !event.is<Disturbance>() &&
        !execution.omissions)
      lines.push_back(tellEvent(model, execution, event));
  if (lines.size() > 1)
    lines.front() = "after " + counted(execution.positionOf(last), "action");
  if (execution.positionOf(std::min(execution.lastSurprise(), last)) ==
      execution.positionOf(last)) {
    History &history = situation.history();
    llvm::append_range(lines, spell(model, situation.interpreter().world.netChange(
                                               history.expected(), history.current())));
  }
  constexpr size_t MaxLines = 9;
  if (size_t count = lines.size(); count > MaxLines) {
    lines.resize(MaxLines);
    lines.push_back("and " + std::to_string(count - MaxLines) + " more");
  }
  return lines;
}

static void markFailure(const Situation &situation, MarkedTree &tree, Sketch &sketch) {
  const Model &model = situation.model;
  const Plan &plan = tree.plan;
  const Assessment &assessment = situation.assessment();
  for (const std::optional<Step> &failure :
       {assessment.firstFailure, assessment.firstActionFailure})
    if (failure) {
      NodeIndex step = failure->nodeIn(plan);
      SketchNode &failing = tree.nodes[step == plan.nodes.size() ? 0 : step];
      failing.fails = sketch.hasFailure = true;
      failing.isFolded = false;
    }
  if (assessment.firstFailure) {
    Failure failure = explainStep(situation, *assessment.firstFailure);
    if (failure.event != None && !failure.unmet.fact)
      sketch.cutLink = spell(model, Schema(), Expression(failure.unmet.term));
    else if (failure.event != None)
      sketch.cutLink = (failure.unmet.wanted ? "" : "not ") +
                       spell(model, situation.interpreter().world.facts(), failure.unmet.fact);
    for (auto [node, drawn] : llvm::zip(plan.nodes, tree.nodes))
      if (failure.event != None && node.isAction() && node.start == failure.provider) {
        drawn.provides = true;
        drawn.isFolded = false;
      }
  }
  for (NodeIndex node : situation.outdated().cancelled) {
    tree.nodes[node].detail = "cancelled";
    tree.nodes[node].isFolded = false;
  }
  sketch.disturbance = tellLatestEvents(situation);
}

static llvm::DenseSet<uint32_t> labelsOf(const Plan &plan) {
  llvm::DenseSet<uint32_t> labels;
  for (const PlanNode &node : llvm::drop_begin(plan.nodes))
    labels.insert(node.label);
  return labels;
}

static constexpr size_t MaxAbandonedShown = 8;

static std::vector<SketchNode> sketchAbandoned(const Model &model, const Plan &repair,
                                               ArrayRef<uint32_t> positions) {
  std::vector<SketchNode> shown;
  if (positions.size() > MaxAbandonedShown)
    shown.push_back(
        {counted(positions.size() - MaxAbandonedShown, "earlier action"), {}, Mark::Abandoned});
  for (uint32_t position : positions.take_back(MaxAbandonedShown))
    highlight(shown.emplace_back(sketchAction(model, repair, position)), Mark::Abandoned);
  return shown;
}

static void markChanges(const Situation &situation, MarkedTree &before, MarkedTree &after) {
  const Model &model = situation.model;
  const Plan &plan = before.plan, &repair = after.plan;
  uint32_t executed = before.executed;
  llvm::DenseSet<uint32_t> oldLabels = labelsOf(plan), newLabels = labelsOf(repair);
  llvm::DenseSet<uint32_t> abandoned, shown; // Positions.
  for (uint32_t index : replannedNodes(model, plan, repair)) {
    bool restarts = repair.nodes[index].restart == executed;
    highlight(after.nodes[index], restarts ? Mark::Restarted : Mark::Replanned);
    if (!restarts)
      continue;
    std::vector<uint32_t> positions = abandonedBy(model, plan, repair, index, executed);
    after.abandoned[index] = sketchAbandoned(model, repair, positions);
    abandoned.insert(positions.begin(), positions.end());
    ArrayRef<uint32_t> latest = ArrayRef(positions).take_back(MaxAbandonedShown);
    shown.insert(latest.begin(), latest.end());
  }

  for (NodeIndex node : situation.outdated().cancelled) {
    std::vector<uint32_t> positions = abandonedBeneath(plan, node, repair);
    abandoned.insert(positions.begin(), positions.end());
    ArrayRef<uint32_t> latest = ArrayRef(positions).take_back(MaxAbandonedShown);
    shown.insert(latest.begin(), latest.end());
  }

  // Actions go by the distance, which counts multisets; tasks go by their ids.
  PlanDifference difference = comparePlans(plan, repair, executed);
  std::vector<uint32_t> starts = startsOf(model, plan),
                        moved = movedActions(model, plan, repair, executed);
  for (uint32_t index = 1; index < plan.nodes.size(); ++index) {
    const PlanNode &node = plan.nodes[index];
    bool isGone = node.isAction() ? llvm::binary_search(difference.dropped, node.start)
                                  : !newLabels.contains(node.label);
    if (abandoned.contains(starts[index]) && (isGone || node.isAction())) {
      before.nodes[index].mark = Mark::Abandoned;
      before.nodes[index].isFolded &= !shown.contains(starts[index]);
    } else if (isGone && before.nodes[index].mark != Mark::Unexecuted) {
      highlight(before.nodes[index], abandoned.empty() ? Mark::Replanned : Mark::Abandoned);
    } else if (isGone) {
      highlight(before.nodes[index], Mark::Dropped);
    }
  }
  for (uint32_t index = 1; index < repair.nodes.size(); ++index) {
    const PlanNode &node = repair.nodes[index];
    if (node.isAction() ? llvm::binary_search(difference.added, node.start)
                        : !oldLabels.contains(node.label))
      highlight(after.nodes[index], Mark::New);
    else if (node.isAction() && llvm::binary_search(moved, node.start))
      highlight(after.nodes[index], Mark::Moved);
  }
}

Sketch makeSketch(const Situation &situation, bool showsExecution, const Plan *repair,
                  size_t unfoldedSize) {
  Sketch sketch;
  sketch.title = (repair ? "Repair of the plan for " : "Plan for ") + situation.model.problemName;
  MarkedTree before = markProgress(situation);
  if (showsExecution) {
    const std::optional<Omissions> &omissions = situation.execution.omissions;
    markFailure(situation, before, sketch);
    std::string text;
    llvm::raw_string_ostream os(text);
    printAssessment(os, situation);
    if (repair) {
      PlanDifference difference = comparePlans(situation.plan, *repair, situation.executed());
      size_t dropped = difference.dropped.size() + (omissions ? omissions->cancelledActions : 0);
      os << "The repair drops " << counted(dropped, "action") << " and adds "
         << difference.added.size() << ": its distance is " << dropped + difference.added.size()
         << ".\n";
    }
    for (StringRef line : llvm::drop_begin(llvm::split(StringRef(text).rtrim(), '\n')))
      sketch.story.push_back(line.str());
  }
  if (repair) {
    MarkedTree after = markProgress(situation.withPlan(*repair));
    markChanges(situation, before, after);
    sketch.after = outline(after, unfoldedSize);
  }
  sketch.before = outline(before, unfoldedSize);
  return sketch;
}

} // namespace hddl
