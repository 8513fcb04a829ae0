// Assessing and repairing a run: in its window if that will do, and else as a whole.
#include "Explain/Repairs.h"
#include "Execution/Edits.h"
#include "Explain/Changes.h"
#include "Repair/Commitments.h"
#include "Repair/Minimal/Minimizer.h"
#include "Session/Run.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

bool Run::hasPassedNewTask() const {
  return llvm::any_of(added, [&](uint32_t number) {
    const InitialTasks::Entry &entry = initialTasks[number];
    // A target that the plan has was checked when the task was added.
    if (entry.isCancelled() ||
        (entry.call.release == log.executed && planned->initialTask(entry.putBefore)))
      return false;
    uint32_t target = entry.putBefore;
    while (target != None && !planned->initialTask(target) && initialTasks[target].isCancelled())
      target = initialTasks[target].putBefore;
    if (!planned->initialTask(target))
      return false;
    const RunNode &node = (*planned)[planned->initialTask(target)];
    return node.hasBegun || node.isClosed || initialTasks[target].isCancelled() ||
           (node.restart != None && node.restart > entry.call.release);
  });
}

/// A window cannot put a task before one that it has left out.
bool Run::needsWholePast() const {
  return executedCount() + log.events.size() <= shortPast || hasPassedNewTask();
}

/// Whether a method that is false in the window may be no fault of the whole plan: it could have
/// started earlier, or be past under another reading.
bool Run::mayCountOnThePast(const Window &window) {
  return window.hasOtherReadings || (!hasEditedTasks && isAmbiguous(problem.network)) ||
         ((hasEditedTasks || problem.firstPartialOrder()) && now().isAsPredicted());
}

/// What is still true of the latest surprise. A search is steered by what has just changed.
static Effect latestChange(ArrayRef<Event> events, const Present &present) {
  Effect change;
  auto recent = llvm::reverse(events.take_back(tuning::MaxSurpriseAge));
  auto latest = llvm::find_if(recent, std::mem_fn(&Event::isSurprise));
  if (latest == recent.end())
    return change;
  for (const Effect &effect : latest->effects())
    for (const Literal &literal : effect.literals())
      if (effect.isUnconditional() && present.holds(literal))
        change.changes.emplace_back(literal);
  return change;
}

/// The window starts before the latest surprise. Returns the execution that brings that about.
Execution Run::makeWindow(std::optional<Window> &window) {
  assert(!hasPassedNewTask());
  assert(lackingCount == size_t(llvm::count_if(added, [&](uint32_t number) {
           return !initialTasks[number].isCancelled();
         })));
  Model model = *domain;
  Execution execution{.isExcerpt = true};
  for (const Event *ban : bans.all())
    execution.events.emplace_back(*ban).after = 0;
  compileBans(model, execution);
  Effect change = latestChange(log.events, now());
  FactTable current = now().facts(), gained;
  for (const Literal &literal : change.literals())
    (literal.positive ? gained : current)
        .intern(literal.predicate, valuesIn(literal.args, nullptr));
  model.init.reserve(current.size());
  for (FactId fact : current.ids())
    if (!gained.find(current.head(fact), current.args(fact)))
      model.init.intern(current.head(fact), current.args(fact));
  if (!model.functions.empty())
    model.values = now().values();
  execution.events.push_back(Event::disturbance(0, std::move(change)));

  planned->tidy();
  window.emplace(std::move(model), *planned, findOpenTasks(*planned, initialTasks, added),
                 nextLabel);
  if (hasEditedTasks)
    window->pinInitialTasks();
  Omissions &omissions = execution.omissions.emplace();
  for (uint32_t number : added)
    if (!initialTasks[number].isCancelled())
      omissions.lackingTasks.push_back(initialTasks[number].call);
  omissions.cancelledTasks = cancelled.size();
  omissions.cancelledActions = planned->remaining().size() - window->plan.actions.size();
  return execution;
}

unsigned Run::problemClass() {
  if (isOutdated())
    return 4;
  if (!needsWholePast()) {
    std::optional<Window> window;
    Execution execution = makeWindow(window);
    unsigned found = Situation(window->model, window->plan, execution).assessment().problemClass;
    if (found <= 2)
      found = now().isAsPredicted() ? 1 : 2;
    if (found != 3 || !mayCountOnThePast(*window))
      return found;
  }
  return whole().assessment().problemClass;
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
    plan.actions.push_back({plan.adopt(tree.tasks(), action.task), action.label});
  return plan;
}

std::optional<RunRepair> Run::repairWindow(const RepairRequest &request) {
  Strategy strategy = request.strategies.front();
  if (request.minimizes != Minimize::Nothing || strategy == Strategy::Rewrite ||
      strategy == Strategy::Replan || request.simulator || needsWholePast())
    return std::nullopt;
  std::optional<Window> window;
  Execution execution = makeWindow(window);
  Situation situation(window->model, window->plan, execution);

  // Kind 4 would keep the method of a lacking task.
  llvm::raw_null_ostream nowhere;
  Diagnostics quiet(nowhere);
  RepairOptions options{
      .strategy =
          strategy == Strategy::IPyHopper && lackingCount == 0 ? strategy : Strategy::ShopFixer,
      .search = request.search,
      .commitments = findCommitments(window->plan, 0, request.keep, quiet),
      .patience = patienceOf(strategy, window->model),
      .maxTurns = tuning::LeastWindowTurns + log.executed / tuning::ActionsPerWindowTurn};
  if (quiet.errorCount() != 0)
    return std::nullopt;
  RepairResult found = repairPlan(situation, options);
  unsigned problemClass = isOutdated() ? 4 : found.assessment.problemClass;
  if (found.verdict != Verdict::Solved || (problemClass == 3 && mayCountOnThePast(*window)))
    return std::nullopt;
  if (problemClass <= 2)
    found.plan = window->plan;
  else if (strategy == Strategy::Auto)
    found = polishRepair(situation, options, std::move(found));

  RunRepair result{Verdict::Solved, strategy, kindsOf(strategy).front()};
  Situation solved = situation.withPlan(found.plan);
  std::vector<Revision> revisions = window->problem->decode(solved);
  // Kind 4 excuses a false method only where it was, and not beneath another, equal task.
  auto hasMoved = [&](const Revision &revision) {
    const PlanNode &node = found.plan.nodes[revision.solved];
    return revision.kind == Revision::Kind::Replace && revision.part->node != None &&
           !node.isAction() && node.label < nextLabel &&
           node.label != (*planned)[window->ids[revision.part->node]].label;
  };
  if (options.strategy == Strategy::IPyHopper && llvm::any_of(revisions, hasMoved))
    return std::nullopt;
  uint32_t labelAfter = window->relabel(found.plan, revisions);
  for (const Revision &revision : revisions)
    if (revision.kind == Revision::Kind::Restart)
      result.restarted.push_back(found.plan.nodes[revision.solved].label);
  for (NodeIndex node : replannedNodes(window->model, window->plan, found.plan))
    if (domain->tasks.contains(found.plan.tasks.head(found.plan.nodes[node].task)))
      result.replanned.push_back(found.plan.nodes[node].label);
  listDifference(remainderOf(*planned), found.plan, 0, result);

  if (problemClass > 2) {
    planned->revise(solved, revisions, window->ids, cancelled);
    added.clear();
    cancelled.clear();
    lackingCount = 0;
    headOfChain = None;
    nextLabel = labelAfter;
    reservesLabels = true;
  }
  window->problem->disguiseHelpers(window->model, found.plan);
  result.scene = std::make_shared<RepairScene>(RepairScene{
      Situation::owning(std::move(window->model), std::move(window->plan), std::move(execution)),
      {strategy},
      std::move(found)});
  return result;
}

std::optional<RunRepair> Run::repair(const RepairRequest &request, bool explains,
                                     Diagnostics &diags) {
  std::optional<Situation> before;
#ifndef NDEBUG
  // The window is a shortcut, so while that costs little it is held to the verifier of the whole.
  if (executedCount() + log.events.size() <= 2 * tuning::ShortPast)
    before.emplace(whole());
#endif
  if (std::optional<RunRepair> local = explains ? std::nullopt : repairWindow(request)) {
    assert(!before || before->assessment().problemClass <= 2 ||
           !checkRepair(*before, whole().plan, local->kind));
    return local;
  }
  auto scene = std::make_shared<RepairScene>(RepairScene{whole(), request.strategies});
  Situation situation = scene->situation;
  const Plan &plan = situation.plan;
  std::optional<RepairResult> &found = scene->result = makeRepair(situation, request, diags);
  if (!found)
    return std::nullopt;
  RunRepair result{found->verdict, found->strategy, found->kind};
  result.scene = scene;
  if (llvm::raw_string_ostream os(result.explanation); explains)
    explainRepair(os, situation, request.strategies, request.search, *found);
  if (found->verdict != Verdict::Solved)
    return result;
  result.isOptimal = isProvedLeast(*found, request.minimizes);
  listDifference(plan, found->plan, log.executed, result);
  for (NodeIndex index : replannedNodes(situation.model, plan, found->plan))
    for (NodeIndex each : index == 0 ? found->plan.children(0) : SmallVector<NodeIndex, 8>{index})
      if (const PlanNode &node = found->plan.nodes[each]; !node.isAction())
        (node.restart == log.executed ? result.restarted : result.replanned).push_back(node.label);
  adopt(situation.withPlan(found->plan));
  return result;
}

} // namespace hddl
