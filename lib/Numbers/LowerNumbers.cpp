// --lower-numbers: each value of a function becomes a predicate, `(battery-is-40 ?robot)`, and each
// case of an action becomes an action. A comparison lists the values for which it holds.
#include "Numbers/LowerNumbers.h"

#include "Analysis/Functions.h"
#include "Numbers/Prepare.h"
#include "Numbers/ReachableValues.h"
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"
#include "Passes/MetricCosts.h"
#include "Passes/Passes.h"

#include <map>

namespace hddl {
namespace {

/// Of one action, and of one comparison.
constexpr double MaxCases = 200'000;

/// "2_5" for 2.5, "minus3" for -3, and "1over3" for a third.
std::string spellInName(Number value) {
  std::string text = (value.isNegative() ? -value : value).str(),
              name = value.isNegative() ? "minus" : "";
  for (char each : StringRef(text).trim("(/ )"))
    name += each == '.' ? "_" : each == ' ' ? "over" : std::string(1, each);
  return name;
}

/// `visit` may replace the formula that it is given.
void forEachComparison(Formula &condition,
                       function_ref<void(Formula &, const Comparison &)> visit) {
  condition.forEachLeaf([&](Formula &leaf, bool) {
    if (const auto *comparison = leaf.as<Comparison>())
      visit(leaf, *comparison);
  });
}

/// The new predicates, which are made as they are needed.
class ValueFacts {
public:
  ValueFacts(Model &model, ValueSets sets)
      : sets(std::move(sets)), model(model), counters(findCounters(model)) {}

  const ValueSets sets;

  /// What stands for `value`: all values of a counter are one.
  Number held(FunctionId function, Number value) const {
    return value.isDefined() && counters.contains(function) ? Number(0) : value;
  }
  Literal hasValue(const FunctionTerm &term) { return atom(term, None, "-has-value"); }
  /// Nothing if no solution gives the term this value.
  std::optional<Literal> is(const FunctionTerm &term, Number value) {
    if (!value.isDefined())
      return hasValue(term).negated();
    if (counters.contains(term.function))
      return hasValue(term);
    uint32_t index = indexOf(term.function, value);
    return index == None ? std::nullopt
                         : std::optional(atom(term, index, "-is-" + spellInName(value)));
  }

  void addInitialFacts() {
    const auto &[terms, numbers] = model.values;
    for (FunctionValueId id : terms.ids())
      for (uint32_t index : {None, indexOf(terms.head(id), numbers[id])})
        if (auto found = predicates.find({terms.head(id), index});
            found != predicates.end() && numbers[id].isDefined())
          model.init.intern(found->second, terms.args(id));
  }

private:
  uint32_t indexOf(FunctionId function, Number value) const {
    auto found = llvm::lower_bound(sets[function], value);
    return found != sets[function].end() && *found == value ? found - sets[function].begin() : None;
  }

  Literal atom(const FunctionTerm &term, uint32_t index, const Twine &suffix) {
    PredicateId &predicate = predicates[{term.function, index}];
    if (!predicate) {
      Schema schema = model.functions[term.function];
      schema.name = model.predicates.freshName(schema.name + suffix);
      predicate = model.predicates.add(std::move(schema));
    }
    return {predicate, true, term.args};
  }

  Model &model;
  SymbolSet counters;
  std::map<std::pair<FunctionId, uint32_t>, PredicateId> predicates;
};

class Lowering {
public:
  Lowering(Editor editor, ValueSets sets)
      : editor(editor), model(editor.model), facts(model, std::move(sets)) {}

  void run(ArrayRef<std::vector<Branch>> branches) {
    size_t methodCount = model.methods.size();
    // The branches point into the actions, so those stay as they are until all are split.
    IdVector<TaskId, std::vector<Task>> variants(model.tasks.size());
    for (TaskId id : variants.ids())
      for (const Branch &branch : branches[id.index])
        forEachCase(model, branch, facts.sets, [&](const Case &own) {
          if (std::optional<Task> variant = makeVariant(model.tasks[id], own))
            variants[id].push_back(std::move(*variant));
        });
    IdVector<TaskId, TaskId> standIns;
    for (TaskId id : variants.ids())
      standIns.push_back(hasUpdates(model.tasks[id]) ? replace(id, std::move(variants[id])) : id);
    for (size_t index = 0; index <= methodCount; ++index)
      for (TaskCall &subtask :
           (index < methodCount ? model.methods[MethodId(index)] : model.network).subtasks)
        subtask.task = standIns[subtask.task];

    model.forEachCondition([&](Schema &, Formula &condition) {
      if (!condition.hasNumbers())
        return;
      forEachComparison(condition, [&](Formula &leaf, const Comparison &comparison) {
        Branch reads{{}, {}, comparison.functionTerms()};
        Case own{reads, SmallVector<Number>(reads.terms.size()), {}};
        leaf = listValues(leaf, own, 0);
      });
      condition = normalized(condition);
    });
    facts.addInitialFacts();
  }

  static bool hasUpdates(const Task &task) {
    return llvm::any_of(task.effects, [](const Effect &each) { return each.has<Update>(); });
  }

private:
  std::optional<Task> makeVariant(const Task &action, const Case &own) {
    Task variant = action;
    llvm::erase_if(variant.effects, [](const Effect &each) { return each.has<Update>(); });
    variant.precondition = own.branch.condition;
    forEachComparison(variant.precondition, [&](Formula &leaf, const Comparison &) {
      if (std::optional<bool> truth = own.decide(leaf))
        leaf = Formula::constant(*truth);
    });
    for (auto [term, value] : llvm::zip_equal(own.branch.terms, own.values))
      variant.precondition.conjoin(Formula::of(*facts.is(term, value)));
    variant.precondition = normalized(variant.precondition);

    Effect &change = variant.effects.emplace_back();
    for (auto [group, result] : llvm::zip_equal(own.branch.groups, own.results))
      if (!addChange(group.front()->target, own.valueOf(group.front()->target), result, change))
        return std::nullopt;
    if (own.cost != 0)
      change.changes.emplace_back(Cost{own.cost});
    llvm::erase_if(variant.effects, std::mem_fn(&Effect::isEmpty));
    return variant.precondition.isFalse() ? std::nullopt : std::optional(std::move(variant));
  }

  /// False if no solution makes this change.
  bool addChange(const FunctionTerm &term, std::optional<Number> old, Number result,
                 Effect &change) {
    result = facts.held(term.function, result);
    std::optional<Literal> isResult = facts.is(term, result);
    if (!isResult || old == result)
      return isResult.has_value();
    for (Number value : facts.sets[term.function])
      if (value != result && value == old.value_or(value))
        change.changes.emplace_back(facts.is(term, value)->negated());
    for (const Literal &literal :
         {*isResult,
          result.isDefined() && !(old && old->isDefined()) ? facts.hasValue(term) : *isResult})
      if (!llvm::is_contained(change.literals(), literal))
        change.changes.emplace_back(literal);
    return true;
  }

  /// The action becomes its first variant. Returns the task that chooses among them.
  TaskId replace(TaskId id, std::vector<Task> variants) {
    Task action = model.tasks[id];
    model.tasks[id].effects = variants.empty() ? std::vector<Effect>() : variants.front().effects;
    model.tasks[id].precondition =
        variants.empty() ? Formula::constant(false) : variants.front().precondition;
    if (variants.size() <= 1)
      return id;
    TaskCall head = editor.addHelperTask("do-" + action.name, action, parametersAnd(action, {}));
    for (auto [index, variant] : llvm::enumerate(variants)) {
      std::string name = variant.name = action.name + "-case" + std::to_string(index + 1);
      TaskId own = index == 0 ? id : editor.map.addTask(model, std::move(variant), {id, head.args});
      editor.addHelperMethod("by-" + name, action, head, {}, {{own, head.args, {}}});
    }
    return head.task;
  }

  /// The condition on the terms from `index` on under which the comparison holds. For the last it
  /// rules out the wrong values, which needs no disjunction.
  Formula listValues(const Formula &comparison, Case &own, size_t index) {
    if (index == own.values.size())
      return Formula::constant(*own.decide(comparison));
    const FunctionTerm &term = own.branch.terms[index];
    std::vector<Formula> any;
    Formula noneWrong = Formula::of(facts.hasValue(term));
    bool isLast = index + 1 == own.values.size();
    std::vector<std::pair<Number, Formula>> rests;
    for (Number value : facts.sets[term.function]) {
      own.values[index] = value;
      rests.emplace_back(value, listValues(comparison, own, index + 1));
    }
    bool rulesOut =
        isLast && llvm::count_if(rests, [](const auto &each) { return each.second.isTrue(); }) > 1;
    for (auto &[value, rest] : rests)
      if (rulesOut && rest.isFalse())
        noneWrong.conjoin(Formula::of(facts.is(term, value)->negated()));
      else if (!rulesOut && !rest.isFalse())
        any.push_back(Formula::allOf({Formula::of(*facts.is(term, value)), std::move(rest)}));
    return rulesOut ? noneWrong : Formula::anyOf(std::move(any));
  }

  Editor editor;
  Model &model;
  ValueFacts facts;
};

/// Why the numbers have to stay.
struct Refusal {
  FunctionId function;
  std::string reason;
};

std::optional<Refusal> checkSizes(Model &model, ArrayRef<std::vector<Branch>> branches,
                                  const ValueSets &sets) {
  std::optional<Refusal> refusal;
  auto check = [&](const Branch &branch, const Schema &scope) {
    if (!refusal && countCases(branch, sets) > MaxCases)
      refusal = {llvm::max_element(branch.terms,
                                   [&](const FunctionTerm &a, const FunctionTerm &b) {
                                     return sets[a.function].size() < sets[b.function].size();
                                   })
                     ->function,
                 "its values make too many cases" +
                     (scope.name.empty() ? "" : " in '" + scope.name + "'")};
  };
  for (auto [action, ofAction] : llvm::zip_equal(model.tasks, branches))
    for (const Branch &branch : ofAction)
      check(branch, action);
  model.forEachCondition([&](Schema &scope, Formula &condition) {
    forEachComparison(condition, [&](Formula &, const Comparison &comparison) {
      check({{}, {}, comparison.functionTerms()}, scope);
    });
  });
  return refusal;
}

/// Action costs cannot depend on a value that changes, nor on which object's value is changed.
/// Returns whether they can stand for the metric.
bool keepCosts(Model &model) {
  Model priced = model;
  SymbolSet fluents = fluentPredicates(model);
  bool fits = turnMetricIntoCosts(priced, priced.values);
  for (FunctionValueId id : priced.prices.terms.ids())
    fits &= priced.prices.terms.args(id).empty();
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      fits &= llvm::none_of(effect.all<Cost>(), [&](const Cost &cost) {
        return cost.term && fluents.contains(cost.term->function);
      });
  if (fits)
    model = std::move(priced);
  return fits;
}

void dropFunctions(Model &model) {
  SymbolSet isCost(model);
  for (const Task &task : model.tasks)
    for (const Effect &effect : task.effects)
      for (const Cost &cost : effect.all<Cost>())
        if (cost.term)
          isCost.insert(cost.term->function);
  Valuation old = std::exchange(model.values, {});
  for (FunctionValueId id : old.terms.ids())
    if (isCost.contains(old.terms.head(id)))
      model.values.set(old.terms.head(id), old.terms.args(id), old.numbers[id]);
  if (!isCost.hasFunctions())
    model.functions = {};
  model.prices = {};
  model.metric.reset();
  model.costFunction = {};
  model.hasNumbers = false;
}

/// After a refusal, the context is as it was.
std::optional<Refusal> lower(PassContext &context) {
  Model model = context.model;
  Metric metric = metricOf(model);
  bool isLength = !model.hasCosts && !metric.maximizes && metric.expression.is<TotalTime>();
  bool losesMetric = !isLength && !keepCosts(model);
  if (PassContext inner{model, context.map, context.diags}; losesMetric)
    DropCostsPass.run(inner);
  prepareNumbers(model);

  std::vector<std::vector<Branch>> branches;
  for (const Task &task : model.tasks) {
    auto own = Lowering::hasUpdates(task) ? branchesOf(task) : std::vector<Branch>();
    if (!own)
      return Refusal{task.effects.back().all<Update>().begin()->target.function,
                     "'" + task.name + "' has too many conditional or quantified updates"};
    branches.push_back(std::move(*own));
  }
  // A search finds the fewest values, but only a small problem lets it end.
  constexpr uint64_t ShortSearch = 10, LongSearch = 500;
  std::optional<ValueSets> searched = findValuesBySearch(model, ShortSearch);
  ReachableValues values =
      searched ? ReachableValues{*searched, {}} : findValuesByActions(model, branches);
  std::optional<Refusal> refusal =
      values.culprit ? Refusal{values.culprit,
                               "it may take more than " + std::to_string(MaxValues) + " values"}
                     : checkSizes(model, branches, values.sets);
  if (refusal && !searched && (searched = findValuesBySearch(model, LongSearch))) {
    values.sets = std::move(*searched);
    refusal = checkSizes(model, branches, values.sets);
  }
  if (refusal)
    return refusal;

  Lowering({model, context.map}, std::move(values.sets)).run(branches);
  dropFunctions(model);
  context.model = std::move(model);
  if (losesMetric)
    context.diags.warning({}, "the metric is dropped, since action costs cannot express it");
  return std::nullopt;
}

template <bool MustLower> bool lowerNumbers(PassContext &context) {
  std::optional<Refusal> refusal = lower(context);
  if (!refusal)
    return true;
  const Schema &function = context.model.functions[refusal->function];
  std::string message =
      "the function '" + function.name + "' cannot be compiled to facts: " + refusal->reason;
  if (MustLower)
    context.diags.error(function.range, message);
  else
    context.diags.warning(function.range, message + "; the numbers are kept");
  return !MustLower;
}

} // namespace

const Pass LowerNumbersPass = {.name = "lower-numbers",
                               .summary = "Compile functions with few values to facts",
                               .run = lowerNumbers<true>,
                               .needsProblem = true,
                               .isForNumbers = true};
const Pass TryLowerNumbersPass = {.name = "lower-numbers",
                                  .summary = "",
                                  .run = lowerNumbers<false>,
                                  .needsProblem = true,
                                  .isForNumbers = true};

} // namespace hddl
