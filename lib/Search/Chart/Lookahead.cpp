// Deadlines for goals, and protection of the needs of waiting callers.
#include "Search/Chart/Lookahead.h"

#include "Analysis/Achievers.h"
#include "Support/Tuning.h"

namespace hddl {

Lookahead::Lookahead(Workspace &workspace, const Hierarchy &hierarchy) : world(workspace.world) {
  std::vector<Literal> literals;
  workspace.model.goal.condition.forEachConjunct([&](const Formula &part) {
    if (std::optional<Literal> literal = part.asLiteral(); literal && literal->predicate)
      literals.push_back(*literal);
  });
  if (literals.empty())
    return;
  for (auto [literal, deadline] :
       llvm::zip(literals, deadlinesOf(workspace.model, hierarchy, literals)))
    goals.push_back(
        {world.intern(literal.predicate, literal.args, nullptr), literal.positive, deadline});
  llvm::stable_sort(goals, [](const Goal &a, const Goal &b) { return a.deadline < b.deadline; });
  for (auto [index, goal] : llvm::enumerate(goals))
    goalOf[goal.fact] = index;
}

double Lookahead::estimate(const Chart &, const Item &item) {
  if (StateId state = item.at.state(); state && state != countedIn) {
    world.restore(countedIn = state);
    world.work += goals.size() / 4;
    size_t met = llvm::count_if(goals, [&](const Goal &goal) { return isMet(goal); });
    mostMet = std::max(mostMet, met);
    openGoals = static_cast<double>(goals.size() - met);
  }
  return tuning::OpenGoalWeight * openGoals - tuning::OpenTaskWeight * item.rootDot + item.cost;
}

bool Lookahead::isHopeless(const Chart &, const Item &item) {
  if (item.rule->id != RootMethod || !item.at.state())
    return false;
  const Goal *end = llvm::partition_point(
      ArrayRef(goals), [&](const Goal &goal) { return goal.deadline <= item.dot; });
  return !llvm::all_of(
      ArrayRef(std::as_const(goals).data(), end).take_back(tuning::MaxLookaheadLiterals),
      [&](const Goal &goal) { return isMet(goal); });
}

bool Lookahead::spoils(const Chart &chart, const Item &item, FactId fact, bool value) const {
  if (auto goal = goalOf.find(fact); goal != goalOf.end())
    if (goals[goal->second].deadline <= item.rootDot && goals[goal->second].positive != value)
      return true;
  PredicateId predicate = world.facts().head(fact);
  const Item *caller = chart.firstCaller(item);
  for (unsigned depth = 0; caller && depth < tuning::MaxLookaheadCallers; ++depth) {
    for (const Literal &need : caller->step().fragile)
      if (need.predicate == predicate && need.positive != value &&
          world.facts().args(fact) == ArrayRef(valuesIn(need.args, chart.bindingOf(*caller))))
        return true;
    caller = chart.firstCaller(*caller);
    ++world.work;
  }
  return false;
}

bool Lookahead::isUnwise(const Chart &chart, const Item &item, const Writes &writes) {
  return llvm::any_of(llvm::concat<const FactId>(writes.deletes, writes.adds), [&](FactId fact) {
    return spoils(chart, item, fact, world.state().contains(fact));
  });
}

bool Lookahead::isUnwiseMethod(const Chart &chart, const Item &item) {
  return llvm::any_of(item.rule->laterEffects, [&](const Literal &effect) {
    FactId fact = world.find(effect.predicate, effect.args, chart.bindingOf(item));
    return fact && spoils(chart, item, fact, effect.positive);
  });
}

} // namespace hddl
