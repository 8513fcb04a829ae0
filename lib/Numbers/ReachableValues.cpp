// A fixed point over the cases of actions, and a search that is kept from ever ending in a plan.
#include "Numbers/ReachableValues.h"

#include "Pass/Editing.h"
#include "Search/Portfolio/Planner.h"
#include "State/Interpreter.h"

namespace hddl {

/// Returns whether it is new.
static bool insert(std::vector<Number> &set, Number value) {
  if (!value.isDefined())
    return false;
  auto found = llvm::lower_bound(set, value);
  if (found != set.end() && *found == value)
    return false;
  set.insert(found, value);
  return true;
}

static void insertAll(ValueSets &sets, const Valuation &values, const SymbolSet &counters) {
  for (FunctionValueId id : values.terms.ids())
    if (!counters.contains(values.terms.head(id)))
      insert(sets[values.terms.head(id)], values.numbers[id]);
}

static ValueSets initialSets(const Model &model, const SymbolSet &counters) {
  ValueSets sets(model.functions.size());
  for (FunctionId function : model.functions.ids())
    if (counters.contains(function))
      sets[function] = {Number(0)};
  insertAll(sets, model.values, counters);
  return sets;
}

ReachableValues findValuesByActions(const Model &model, ArrayRef<std::vector<Branch>> branches) {
  constexpr double MaxCasesTried = 1e7; // About a second.
  SymbolSet counters = findCounters(model);
  ReachableValues result{initialSets(model, counters), {}};
  double tried = 0;
  for (bool hasGrown = true; std::exchange(hasGrown, false);)
    for (ArrayRef<Branch> ofAction : branches)
      for (const Branch &branch : ofAction) {
        if (branch.groups.empty())
          continue;
        result.culprit = branch.groups.front().front()->target.function;
        tried += countCases(branch, result.sets);
        if (tried > MaxCasesTried)
          return result;
        try {
          forEachCase(model, branch, ValueSets(result.sets), [&](const Case &own) {
            for (auto [group, value] : llvm::zip_equal(branch.groups, own.results))
              if (FunctionId function = group.front()->target.function;
                  !counters.contains(function) && result.sets[function].size() <= MaxValues &&
                  insert(result.sets[function], value)) {
                hasGrown = true;
                if (result.sets[function].size() >= result.sets[result.culprit].size())
                  result.culprit = function;
              }
          });
        } catch (const Overflow &) {
          return result;
        }
        if (result.sets[result.culprit].size() > MaxValues)
          return result;
      }
  result.culprit = {};
  return result;
}

std::optional<ValueSets> findValuesBySearch(const Model &source, uint64_t turns) {
  // The search sees each state before an action, and so before this last one, which it never runs.
  Model model = source;
  PlanMap map = PlanMap::identity(model);
  Editor editor{model, map};
  editor.wrapRoot();
  TaskCall stop = editor.addHelperAction("stop", {}, {});
  model.network.subtasks.push_back(stop);

  SymbolSet counters = findCounters(model);
  ValueSets sets = initialSets(model, counters);
  PlanningTask task(model);
  task.veto = [&](TaskId action, ArrayRef<ObjectId>, const World &world) {
    if (world.values())
      insertAll(sets, world.values()->current(), counters);
    return action == stop.task;
  };
  Limits limits;
  SearchSettings settings{&limits};
  std::vector<Entrant> lineup = lineupFor(task);
  llvm::erase_if(lineup, [](const Entrant &each) { return !each.type.canProve; });
  Scheduler portfolio = makePortfolio(task, settings, lineup);
  auto areFew = [&] {
    return llvm::all_of(model.functions.ids(),
                        [&, fluents = fluentPredicates(model)](FunctionId function) {
                          return sets[function].size() <= MaxValues || !fluents.contains(function);
                        });
  };
  while (portfolio.work() < turns * settings.slice && areFew())
    if (std::optional<PlanningResult> result = portfolio.advance())
      return result->verdict == Verdict::Unsolvable && areFew() ? std::optional(std::move(sets))
                                                                : std::nullopt;
  return std::nullopt;
}

} // namespace hddl
