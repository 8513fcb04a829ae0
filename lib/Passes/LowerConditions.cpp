// --lower-conditions: a condition becomes literals, new parameters, and calls of helper tasks that
// check the rest and have no actions. It expects the normal form. Under partial order, no action
// may change the state while checks that read it are under way.
#include "Pass/Lock.h"
#include "Pass/Loops.h"
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

#include "IR/Printer.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"

namespace hddl {
namespace {

struct Lowered {
  Formula literals;
  VariableList existentials;
  std::vector<TaskCall> checks;
  bool checksReadState = false;
};

bool isPlainForall(const Quantifier &forall) {
  bool isPlain = forall.variables.size() == 1;
  forall.body->forEachConjunct([&](const Formula &part) {
    isPlain &= part.asLiteral().has_value() && part.asLiteral()->predicate;
  });
  return isPlain;
}

class ConditionLowering {
public:
  explicit ConditionLowering(PassContext &context)
      : model(context.model), diags(context.diags), editor{model, context.map}, loops(editor),
        isPartial(model.firstPartialOrder()) {}

  void run() {
    if (!model.network.constraints.isTrue())
      editor.wrapRoot();
    size_t methodCount = model.methods.size();
    actions.resize(model.tasks.size());
    for (TaskId id : actions.ids())
      if (model.tasks[id].isAction)
        lowerAction(id);
    // Helpers are added on the way, so each method is taken out while it is worked on.
    for (size_t index = 0; index < methodCount; ++index) {
      Method method = model.methods[MethodId(index)];
      lowerMethod(method);
      model.methods[MethodId(index)] = std::move(method);
    }
    lowerMethod(model.network);
    lowerGoal();
    for (TaskId id : actions.ids())
      if (lock && !model.tasks[id].effects.empty() && !actions[id].checksReadState)
        model.tasks[id].precondition.conjoin(lock->isFree());
  }

private:
  struct LoweredAction {
    unsigned oldArity = 0;
    std::vector<TaskCall> checks;
    bool checksReadState = false;
  };

  void lowerAction(TaskId id) {
    Task action = model.tasks[id];
    Lowered result;
    unsigned errorsBefore = diags.errorCount();
    lower(action, action.precondition, result);
    if (!model.hasProblem && diags.errorCount() == errorsBefore &&
        !(result.checks.empty() && result.existentials.empty()))
      diags.error(action.precondition.range,
                  "lowering the precondition of '" + action.name +
                      "' needs the problem as well as the domain: each network that names the "
                      "action has to change");
    action.precondition = std::move(result.literals);
    VariableList parameters = parametersAnd(action, result.existentials);
    actions[id].oldArity = action.arity;
    actions[id].checksReadState = result.checksReadState;
    for (TaskCall &check : result.checks)
      for (Term &arg : check.args)
        arg = VariableId(llvm::find(parameters, arg.variable()) - parameters.begin());
    actions[id].checks = std::move(result.checks);
    setParameters(action, parameters);
    model.tasks[id] = std::move(action);
  }

  void lowerMethod(Method &method) {
    Lowered result;
    lower(method, method.precondition, result);
    lower(method, std::exchange(method.constraints, {}), result);
    method.precondition = std::move(result.literals);

    if (isPartial && result.checksReadState)
      prepend(method, atOnce(method, withLiterals(method, std::exchange(result.checks, {}))));

    // In a partially ordered method only static checks remain, and those can go anywhere.
    std::vector<TaskCall> subtasks, unordered;
    std::vector<TaskCall> &checks = method.isTotallyOrdered ? subtasks : unordered;
    checks = std::move(result.checks);
    for (TaskCall &subtask : method.subtasks) {
      if (actions.contains(subtask.task) && model.tasks[subtask.task].isAction) {
        const LoweredAction &action = actions[subtask.task];
        for (const Variable &added :
             model.tasks[subtask.task].parameters().drop_front(action.oldArity)) {
          result.existentials.push_back(method.variables.add(added));
          subtask.args.push_back(result.existentials.back());
        }
        std::vector<TaskCall> own;
        own.reserve(action.checks.size() + 1);
        for (const TaskCall &check : action.checks)
          own.push_back({check.task, substitute(check.args, subtask.args), {}});
        if (isPartial && action.checksReadState) {
          own.push_back(subtask);
          subtask = atOnce(method, std::move(own));
        } else {
          llvm::append_range(checks, own);
        }
      }
      subtasks.push_back(subtask);
    }
    llvm::append_range(subtasks, unordered);
    method.subtasks = std::move(subtasks);
    setParameters(method, parametersAnd(method, result.existentials));
  }

  /// A helper task that does `steps` while no other action changes the state.
  TaskCall atOnce(const Schema &scope, std::vector<TaskCall> steps) {
    if (!lock)
      lock.emplace(editor, "checking");
    VariableList used;
    for (const TaskCall &step : steps)
      collectVariables(step.args, used);
    std::string name = "at-once" + std::to_string(++tasks);
    TaskCall head = editor.addHelperTask(name, scope, used);
    editor.addHelperMethod(name + "-steps", scope, head, {}, lock->around(std::move(steps)));
    return head;
  }

  /// The literals of the method must hold in the very state that `checks` see.
  std::vector<TaskCall> withLiterals(const Method &method, std::vector<TaskCall> checks) {
    if (method.precondition.isTrue())
      return checks;
    VariableList used;
    method.precondition.collectFreeVariables(used);
    std::string name = "literals" + std::to_string(++tasks);
    checks.insert(checks.begin(), editor.addHelperTask(name, method, used));
    editor.addHelperMethod(name + "-hold", method, checks.front(), method.precondition, {});
    return checks;
  }

  static void prepend(Method &method, const TaskCall &first) {
    for (auto &[earlier, later] : method.orderings)
      ++earlier, ++later;
    method.subtasks.insert(method.subtasks.begin(), first);
    for (unsigned index = 1; !method.isTotallyOrdered && index < method.subtasks.size(); ++index)
      method.orderings.emplace_back(0, index);
    llvm::sort(method.orderings);
  }

  /// A check after all other tasks sees the final state under any order.
  void lowerGoal() {
    Formula plain, rest;
    model.goal.condition.forEachConjunct([&](const Formula &part) {
      (part.asLiteral() && part.asLiteral()->predicate ? plain : rest).conjoin(part);
    });
    if (rest.isTrue())
      return;
    model.goal.condition = std::move(plain);
    TaskCall check = editor.addHelperTask("check-goal", model.goal, {});
    addAlternative(model.goal, check, rest);
    Method &root = model.network;
    for (unsigned index = 0; !root.isTotallyOrdered && index < root.subtasks.size(); ++index)
      root.orderings.emplace_back(index, root.subtasks.size());
    llvm::sort(root.orderings);
    root.subtasks.push_back(check);
  }

  void lower(const Schema &scope, const Formula &formula, Lowered &result) {
    auto keep = [&] { result.literals.conjoin(formula); };
    auto checkByHelper = [&] {
      result.checks.push_back(checkFor(scope, formula));
      result.checksReadState |= loops.readsState(formula);
    };
    formula.withoutNegation().match(
        [&](const Junction &junction) {
          if (junction.op == Junction::Op::And) {
            for (const Formula &part : junction.parts)
              lower(scope, part, result);
          } else if (formula.isFalse()) {
            if (!never)
              never = editor.addPredicate("never", scope, {});
            result.literals.conjoin(Formula::of(*never));
          } else if (isSound(formula)) {
            checkByHelper();
          }
        },
        [](const Negation &) { llvm_unreachable("the normal form has no double negation"); },
        [&](const Quantifier &quantifier) {
          if (!quantifier.isUniversal) {
            collectVariables(quantifier.variables, result.existentials);
            lower(scope, *quantifier.body, result);
          } else if (isPlainForall(quantifier)) {
            keep();
          } else if (isSound(formula) && hasProblem(formula, "this `forall`")) {
            checkByHelper();
          }
        },
        [&](const SortTest &test) {
          if (hasProblem(formula.withoutNegation(), "`sortof`"))
            result.literals.conjoin(
                Formula::of({sortPredicate(test.type), !formula.is<Negation>(), {test.term}}));
        },
        [&](const Atom &) { keep(); }, [&](const Equality &) { keep(); },
        [&](const Comparison &) { keep(); });
  }

  bool hasProblem(const Formula &formula, StringRef what) {
    if (!model.hasProblem)
      diags.error(formula.range, "lowering " + what + " needs the objects of a problem");
    return model.hasProblem;
  }

  bool isSound(const Formula &formula) {
    if (model.hasProblem || !loops.readsState(formula))
      return true;
    diags.error(formula.range,
                "lowering this condition needs the problem as well as the domain: "
                "a problem may interleave another task with the helper that checks it");
    return false;
  }

  PredicateId sortPredicate(TypeId type) {
    auto [entry, isNew] = sorts.try_emplace(type);
    if (isNew) {
      const Type &declared = model.types[type];
      Schema scope{{}, {}, {{"?x", ObjectType, {}}}, 1};
      entry->second =
          editor
              .addPredicate("is-" + (declared.alternatives.empty() ? declared.name : "either"),
                            scope, VariableId(0))
              .predicate;
      for (ObjectId object : loops.typeIndex().members(type))
        model.init.intern(entry->second, object);
    }
    return entry->second;
  }

  /// Equal conditions share their helper.
  TaskCall checkFor(const Schema &scope, const Formula &formula) {
    std::string key = spell(model, scope, formula);
    VariableList free;
    formula.collectFreeVariables(free);
    for (VariableId variable : free)
      key += " " + model.types[scope.variables[variable].type].name;
    if (auto known = helpers.find(key); known != helpers.end())
      return {known->second.task, substitute(known->second.args, termsOf(free)), {}};

    TaskCall check = formula.is<Junction>() ? checkAny(scope, formula, free)
                                            : checkAll(scope, *formula.as<Quantifier>());
    TaskCall &stored = helpers[key] = check;
    for (Term &arg : stored.args)
      arg = VariableId(llvm::find(free, arg.variable()) - free.begin());
    return check;
  }

  void addAlternative(const Schema &scope, const TaskCall &head, const Formula &formula) {
    Lowered result;
    lower(scope, formula, result);
    requireObjects(result);
    editor.addHelperMethod(model.tasks[head.task].name + "-case" + Twine(++cases), scope, head,
                           std::move(result.literals), std::move(result.checks));
  }

  /// An existential variable that nothing mentions still needs an object to exist.
  static void requireObjects(Lowered &result) {
    VariableList used;
    result.literals.collectFreeVariables(used);
    for (const TaskCall &check : result.checks)
      collectVariables(check.args, used);
    for (VariableId variable : result.existentials)
      if (!llvm::is_contained(used, variable))
        result.literals.conjoin(Formula::of(Literal{{}, true, {variable, variable}}));
  }

  /// A few earlier literals are excluded from each later case, so that a planner does not find the
  /// same truth in several ways.
  TaskCall checkAny(const Schema &scope, const Formula &formula, ArrayRef<VariableId> free) {
    constexpr size_t MaxExcluded = 4;
    TaskCall head = editor.addHelperTask("any" + Twine(++tasks), scope, free);
    std::vector<Formula> options = formula.parts();
    std::stable_partition(options.begin(), options.end(),
                          [](const Formula &each) { return each.asLiteral().has_value(); });
    std::vector<Formula> excluded;
    for (const Formula &option : options) {
      Formula exclusive = Formula::allOf(excluded);
      exclusive.conjoin(option);
      addAlternative(scope, head, exclusive);
      if (option.asLiteral() && options.size() <= MaxExcluded)
        excluded.push_back(normalized(option, false));
    }
    return head;
  }

  /// In `(forall (?v) (or (not (static ?v)) rest))` the loop visits only where the static atom
  /// holds.
  TaskCall checkAll(const Schema &scope, const Quantifier &forall) {
    const Formula &body = *forall.body;
    std::vector<Literal> guard;
    std::vector<Formula> rest;
    VariableList guarded, looped;
    for (const Formula &option :
         body.asJunction(Junction::Op::Or) ? body.parts() : ArrayRef(body)) {
      std::optional<Literal> literal = option.asLiteral();
      if (literal && !literal->positive && loops.isStatic(literal->predicate)) {
        guard.push_back(literal->negated());
        collectVariables(literal->args, guarded);
      } else {
        rest.push_back(option);
      }
    }
    Terms inner;
    for (Term term : forall.variables) {
      if (llvm::is_contained(guarded, term.variable()))
        looped.push_back(term.variable());
      else
        inner.push_back(term);
    }
    if (looped.empty())
      looped.push_back(inner.pop_back_val().variable());

    Lowered result;
    lower(scope, normalized(Quantifier{true, inner, Formula::anyOf(std::move(rest))}), result);
    requireObjects(result);
    return loops.add("all" + Twine(++tasks), scope, looped, guard, result.literals,
                     std::move(result.checks), result.existentials);
  }

  Model &model;
  Diagnostics &diags;
  Editor editor;
  Loops loops;
  bool isPartial;
  std::optional<Lock> lock;
  IdVector<TaskId, LoweredAction> actions;
  llvm::StringMap<TaskCall> helpers; ///< Their arguments count the free variables.
  llvm::DenseMap<TypeId, PredicateId> sorts;
  std::optional<Literal> never;
  unsigned tasks = 0;
  unsigned cases = 0;
};

} // namespace

static bool lowerConditions(PassContext &context) {
  ConditionLowering(context).run();
  return true;
}

static constexpr std::array BeforeLowerConditions = {&NormalizePass};
const Pass LowerConditionsPass = {.name = "lower-conditions",
                                  .summary =
                                      "Remove `or`, `imply`, `exists`, `sortof` and hard `forall`",
                                  .run = lowerConditions,
                                  .first = BeforeLowerConditions};

} // namespace hddl
