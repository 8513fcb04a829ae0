// Both look at the text of the model alone, and run no action.
#include "Explain/Traps.h"

#include "Analysis/Fluents.h"
#include "IR/Printer.h"
#include "Tree/Timeline.h"

namespace hddl {

/// Whether `terms` can be the ground `fact`, where `args` are the values of the first variables.
static bool mayBe(ArrayRef<Term> terms, ArrayRef<ObjectId> args, const Literal &fact) {
  return llvm::equal(terms, fact.args, [&](Term term, Term wanted) {
    bool isOpen = term.isVariable() && term.variable().index >= args.size();
    return isOpen || term.valueIn(args.data()) == wanted.object();
  });
}

static bool mayRead(const Formula &formula, ArrayRef<ObjectId> args, const Literal &fact) {
  bool reads = false;
  forEachRead(formula, [&](Symbol symbol, ArrayRef<Term> terms) {
    reads |= symbol == fact.predicate && mayBe(terms, args, fact);
  });
  return reads;
}

static bool mayWrite(ArrayRef<Effect> effects, ArrayRef<ObjectId> args, const Literal &fact,
                     bool value) {
  return llvm::any_of(effects, [&](const Effect &effect) {
    return llvm::any_of(effect.literals(), [&](const Literal &literal) {
      return literal.predicate == fact.predicate && literal.positive == value &&
             mayBe(literal.args, args, fact);
    });
  });
}

/// The task whose result `fact` is, if nothing later cares about it.
static std::string findOwner(const Model &model, const Literal &fact, const Surroundings &around) {
  // A result that is older than this is hardly mistaken for a failure.
  constexpr size_t MaxAge = 256;
  auto writes = [&](const PlanAction &action, bool value) {
    return mayWrite(model.tasks[around.tasks.head(action.task)].effects,
                    around.tasks.args(action.task), fact, value);
  };
  auto touches = [&](const PlanAction &action) {
    return writes(action, true) || writes(action, false);
  };
  auto recent = llvm::reverse(around.before.take_back(MaxAge));
  auto provider = llvm::find_if(recent, touches);
  if (provider == recent.end() || !writes(*provider, true) ||
      mayRead(model.goal.condition, {}, fact))
    return {};
  std::string owner = around.taskEndedBy(&*provider - around.before.data());
  bool isMissed =
      owner.empty() || llvm::any_of(around.after, [&](const PlanAction &action) {
        return touches(action) || mayRead(model.tasks[around.tasks.head(action.task)].precondition,
                                          around.tasks.args(action.task), fact);
      });
  return isMissed ? "" : owner;
}

void warnOfUndoneResult(const Model &model, const Event &disturbance,
                        const Surroundings &surroundings, Diagnostics &diags) {
  std::string owner;
  std::vector<std::string> facts;
  SMRange range;
  for (const Effect &effect : disturbance.effects())
    for (const Literal &literal : effect.literals()) {
      if (!effect.isUnconditional() || literal.positive ||
          mayWrite(disturbance.effects(), {}, literal, true))
        continue;
      std::string found = findOwner(model, literal, surroundings);
      if (found.empty() || (!owner.empty() && found != owner))
        continue;
      range = owner.empty() ? literal.range : range;
      owner = found;
      facts.push_back(spell(model, disturbance, Formula::of(literal.negated())));
    }
  if (owner.empty())
    return;
  diags.advise(range, "this undoes " + llvm::join(facts, " and ") +
                          ", the result of the finished " + owner +
                          "; no goal asks for that, so no repair will restore it");
  diags.note({}, "if the action failed, report it as ':failed' and do not count it as executed; "
                 "else add a ':new-task' or a ':new-goal'");
}

void warnOfErasedFacts(const Model &model, const FactTable &known, const Observation &observed,
                       Diagnostics &diags) {
  if (observed.only)
    return;
  SymbolSet isExcused = fluentPredicates(model);
  for (FactId fact : observed.facts.ids())
    isExcused.insert(observed.facts.head(fact));
  std::vector<std::string> erased;
  for (FactId fact : known.ids())
    if (!isExcused.contains(known.head(fact))) {
      isExcused.insert(known.head(fact));
      erased.push_back("'" + model.predicates[known.head(fact)].name + "'");
    }
  if (erased.empty())
    return;
  diags.advise(observed.range, "this observation is the whole state, so it erases every fact of " +
                                   llvm::join(erased, ", ") + ", which no action changes");
  diags.note({}, "to observe some predicates and keep the rest, name them with ':only'");
}

static std::string widestTaskEndedBy(const Model &model, const Plan &plan, uint32_t position) {
  Spans spans(plan);
  for (NodeIndex node = 1; node < plan.nodes.size(); ++node)
    if (!plan.nodes[node].isAction() && spans.last[node] == position + 1)
      return describeNode(model, plan, node);
  return {};
}

void warnOfTraps(const Model &model, const Plan &plan, const Execution &execution,
                 Diagnostics &diags) {
  if (execution.observed) {
    // What an event changes is not static, such as whether a new object has come.
    Execution before;
    before.events = execution.events;
    SymbolSet changed = disturbedPredicates(model, &before);
    FactTable known;
    for (FactId fact : model.init.ids())
      if (!changed.contains(model.init.head(fact)))
        known.intern(model.init.head(fact), model.init.args(fact));
    warnOfErasedFacts(model, known, *execution.observed, diags);
  }
  if (execution.isExcerpt || execution.executed > plan.actions.size())
    return;
  // Earlier ones have had their warning when they were the latest, and a new task may be the cure.
  constexpr size_t MaxEvents = 8;
  for (const Event &event : llvm::reverse(ArrayRef(execution.events).take_back(MaxEvents))) {
    if (event.is<NewTask>())
      break;
    ArrayRef<PlanAction> actions = plan.actions;
    if (event.is<Disturbance>())
      warnOfUndoneResult(
          model, event,
          {plan.tasks, actions.take_front(event.after), actions.drop_front(event.after),
           [&](size_t position) { return widestTaskEndedBy(model, plan, position); }},
          diags);
  }
}

} // namespace hddl
