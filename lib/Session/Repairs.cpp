// Assessing and repairing a run: in its window if that will do, and else as a whole.
#include "Execution/Edits.h"
#include "IR/Printer.h"
#include "Repair/Commitments.h"
#include "Repair/Minimal/Minimizer.h"
#include "Explain/Changes.h"
#include "Explain/Repairs.h"
#include "Session/Run.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

/// A window cannot put a task before one that has run.
bool Run::needsWholePast() {
  if (executedCount() + log.events.size() <= shortPast)
    return true;
  planned->tidy(*domain, initialTasks);
  return llvm::any_of(planned->passedOver(),
                      [&](uint32_t place) { return llvm::is_contained(lacking, place); });
}

/// Whether a method that is false now may yet apply, since it could have started earlier.
bool Run::mayCountOnThePast() {
  return (hasEditedTasks || problem.firstPartialOrder()) && now().isAsPredicted();
}

/// What is still true of the latest surprise. A search is steered by what has just changed.
static Effect latestChange(ArrayRef<Event> events, const Present &present) {
  constexpr size_t MaxAge = 64;
  Effect change;
  auto recent = llvm::reverse(events.take_back(MaxAge));
  auto latest = llvm::find_if(recent, std::mem_fn(&Event::isSurprise));
  if (latest == recent.end())
    return change;
  for (const Effect &effect : latest->effects)
    for (const Literal &literal : effect.literals)
      if (effect.isUnconditional() && present.holds(literal))
        change.literals.push_back(literal);
  return change;
}

/// The window starts before the latest surprise, and `surprise` brings that about.
Window Run::makeWindow(Execution &surprise) {
  Model model = *domain;
  compileBans(model, bans);
  Effect change = latestChange(log.events, now());
  FactTable current = now().facts(), added;
  for (const Literal &literal : change.literals)
    (literal.positive ? added : current).intern(literal.predicate, valuesIn(literal.args, nullptr));
  model.init.reserve(current.size());
  for (FactId fact : current.ids())
    if (!added.find(current.head(fact), current.args(fact)))
      model.init.intern(current.head(fact), current.args(fact));
  if (!model.functions.empty())
    model.values = now().values();
  surprise.events.emplace_back().effects = {std::move(change)};
  surprise.isExcerpt = true;
  return {std::move(model), *planned, initialTasks, lacking, nextLabel};
}

unsigned Run::problemClass() {
  if (!needsWholePast()) {
    if (isOutdated())
      return 4;
    Execution surprise;
    Window window = makeWindow(surprise);
    unsigned found = assess(window.model, window.plan, surprise).problemClass;
    if (found <= 2)
      return now().isAsPredicted() ? 1 : 2;
    if (found == 4 || !mayCountOnThePast())
      return found;
  }
  Inputs inputs = whole();
  return assess(inputs.model, *inputs.plan, *inputs.execution).problemClass;
}

static void listDifference(const Plan &plan, const Plan &repair, uint32_t executed,
                           RunRepair &result) {
  PlanDifference difference = comparePlans(plan, repair, executed);
  auto copy = [&](const Plan &from, ArrayRef<uint32_t> positions, std::vector<PlanAction> &to) {
    for (uint32_t position : positions) {
      const PlanAction &action = from.actions[position];
      to.push_back({result.tasks.intern(from.tasks.head(action.task), from.tasks.args(action.task)),
                    action.label,
                    {}});
    }
  };
  copy(plan, difference.dropped, result.dropped);
  copy(repair, difference.added, result.added);
}

/// The actions that remain, as a flat plan.
static Plan remainderOf(const RunTree &tree) {
  Plan plan;
  for (const PlanAction &action : tree.remaining())
    plan.actions.push_back(
        {plan.tasks.intern(tree.tasks().head(action.task), tree.tasks().args(action.task)),
         action.label,
         {}});
  return plan;
}

Omissions Run::findOmissions(const Window &window) const {
  Omissions found{{}, planned->remaining().size() - window.plan.actions.size(), bans};
  for (uint32_t place : lacking)
    found.editedTasks.push_back("The plan lacks the new task " +
                                spell(*domain, domain->network, initialTasks[place].call) + ".");
  if (!cancelled.empty())
    found.editedTasks.push_back(
        "The plan still has " + counted(cancelled.size(), "cancelled task") + ", with " +
        counted(found.cancelledActions, "action") + " to go. They are dropped, and not shown.");
  return found;
}

std::optional<RunRepair> Run::repairWindow(const RepairRequest &request) {
  Strategy strategy = request.strategies.front();
  if (request.minimizes != Minimize::Nothing || strategy == Strategy::Rewrite ||
      strategy == Strategy::Replan || request.simulator || needsWholePast())
    return std::nullopt;
  Execution surprise;
  Window window = makeWindow(surprise);
  llvm::raw_null_ostream nowhere;
  Diagnostics quiet(nowhere);
  // Kind 4 would keep the method of a lacking task. The whole past costs about a turn for each
  // thousand actions, so the window gets that many more before it gives way.
  constexpr size_t MinTurns = 50, ActionsPerTurn = 1000;
  RepairOptions options{.strategy = strategy == Strategy::IPyHopper && lacking.empty()
                                        ? strategy
                                        : Strategy::ShopFixer,
                        .search = request.search,
                        .commitments = findCommitments(window.plan, 0, request.keep, quiet),
                        .patience = patienceOf(strategy, window.model),
                        .maxTurns = MinTurns + log.executed / ActionsPerTurn};
  if (quiet.errorCount() != 0)
    return std::nullopt;
  RepairResult found = repairPlan(window.model, window.plan, surprise, options);
  if (found.verdict != Verdict::Solved ||
      (found.assessment.problemClass == 3 && !isOutdated() && mayCountOnThePast()))
    return std::nullopt;

  RunRepair result{Verdict::Solved, strategy, kindsOf(strategy).front()};
  auto scene = std::make_shared<RepairScene>(RepairScene{.strategies = {strategy}});
  scene->inputs.plan = window.planWithTreeLabels();
  surprise.omissions = findOmissions(window);
  auto withScene = [&] {
    window.disguiseHelpers(found.plan);
    scene->inputs.model = std::move(window.model);
    scene->inputs.execution = std::move(surprise);
    scene->result = std::move(found);
    result.scene = std::move(scene);
    return std::move(result);
  };
  if (found.assessment.problemClass <= 2 && !isOutdated()) {
    found.plan = *scene->inputs.plan;
    return withScene();
  }
  if (strategy == Strategy::Auto)
    found = polishRepair(window.model, window.plan, surprise, options, std::move(found));
  uint32_t labelAfter = nextLabel;
  std::vector<RunTree::Graft> grafts = window.prepareGrafts(found.plan, labelAfter);
  for (const RunTree::Graft &graft : grafts)
    if (graft.restarts)
      result.restarted.push_back((*planned)[graft.onto].label);
  for (NodeIndex node : replannedNodes(window.model, *scene->inputs.plan, found.plan))
    if (domain->tasks.contains(found.plan.tasks.head(found.plan.nodes[node].task)))
      result.replanned.push_back(found.plan.nodes[node].label);
  listDifference(remainderOf(*planned), found.plan, 0, result);
  TypeIndex types(window.model);
  planned->graft(Readings(window.model, types, found.plan), grafts, cancelled);
  lacking.clear();
  cancelled.clear();
  nextLabel = labelAfter;
  reservesLabels = true;
  return withScene();
}

std::optional<RunRepair> Run::repair(const RepairRequest &request, bool explains,
                                     Diagnostics &diags) {
  if (std::optional<RunRepair> local = explains ? std::nullopt : repairWindow(request))
    return local;
  auto scene = std::make_shared<RepairScene>(RepairScene{whole(), request.strategies});
  const Inputs &inputs = scene->inputs;
  const Plan &plan = *inputs.plan;
  std::optional<RepairResult> &found = scene->result =
      makeRepair(inputs.model, plan, *inputs.execution, request, diags);
  if (!found)
    return std::nullopt;
  RunRepair result{found->verdict, found->strategy, found->kind};
  result.scene = scene;
  if (llvm::raw_string_ostream os(result.explanation); explains)
    explainRepair(os, inputs.model, plan, *inputs.execution, request.strategies, request.search,
                  *found);
  if (found->verdict != Verdict::Solved)
    return result;
  result.isOptimal = isProvedLeast(*found, request.minimizes);
  listDifference(plan, found->plan, log.executed, result);
  for (NodeIndex index : replannedNodes(inputs.model, plan, found->plan))
    for (NodeIndex each : index == 0 ? found->plan.children(0) : SmallVector<NodeIndex, 8>{index})
      if (const PlanNode &node = found->plan.nodes[each]; !node.isAction())
        (node.restart == log.executed ? result.restarted : result.replanned).push_back(node.label);
  adopt(inputs.model, found->plan);
  return result;
}

} // namespace hddl
