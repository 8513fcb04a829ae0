// --lint: things that are legal, and probably not meant.
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

#include "Analysis/Needs.h"
#include "IR/Printer.h"

namespace hddl {
namespace {

class Linter {
public:
  Linter(Model &model, Diagnostics &diags)
      : model(model), diags(diags), types(model), hierarchy(model, types, SymbolSet(model)),
        needs(model, hierarchy) {}

  void run() {
    checkTasks();
    model.forEachCondition(
        [&](Schema &scope, Formula &condition) { checkCondition(scope, condition); });
    for (const Task &task : model.tasks)
      for (const Effect &effect : task.effects)
        checkEffect(task, effect);
    checkPredicates();
    checkFunctions();
    checkTypes();
    for (const Method &method : model.methods)
      checkParameters(method);
    SMRange named = model.problemDomainName;
    StringRef name(named.Start.getPointer(), named.End.getPointer() - named.Start.getPointer());
    if (!name.empty() && !name.equals_insensitive(model.domainName))
      diags.warning(named, "the problem is for the domain '" + name +
                               "', but the domain given is '" + model.domainName + "'");
  }

private:
  std::string text(const Schema &scope, const Literal &literal) const {
    return spell(model, scope, Formula::of(literal));
  }

  void checkTasks() {
    llvm::BitVector isCalled(model.tasks.size());
    model.forEachNetwork([&](Method &method) {
      for (const TaskCall &subtask : method.subtasks)
        if (subtask.task != method.head.task)
          isCalled.set(subtask.task.index);
    });
    for (TaskId id : model.tasks.ids()) {
      const Task &task = model.tasks[id];
      if (!task.isAction && hierarchy.methodsOf(id).empty())
        diags.warning(task.range,
                      "task '" + task.name + "' has no method, so it can never be decomposed");
      else if (!needs.isRefinable(id))
        diags.warning(task.range, "task '" + task.name +
                                      "' can never be refined into actions: each of its "
                                      "methods recurses forever or needs such a task");
      if (!isCalled.test(id.index) && (task.isAction || model.hasProblem))
        diags.warning(task.range, (task.isAction ? "action '" : "task '") + task.name +
                                      "' is unused: no network has it as a subtask");
    }
  }

  void checkCondition(const Schema &scope, const Formula &condition) {
    std::vector<Literal> literals;
    collectLiterals(condition, literals);
    for (auto [index, literal] : llvm::enumerate(literals))
      if (llvm::is_contained(ArrayRef(literals).take_front(index), literal.negated()))
        return diags.warning(literal.range, "contradictory condition: it needs both " +
                                                text(scope, literal.negated()) + " and " +
                                                text(scope, literal) + ", so it never holds");
    if (!condition.isFalse() && normalized(condition).isFalse())
      diags.warning(condition.range, "contradictory condition: it never holds");
  }

  /// Whether the two atoms are one for some arguments that the precondition allows.
  bool mayCoincide(const Task &action, const Literal &a, const Literal &b,
                   ArrayRef<Literal> required) const {
    return a.predicate == b.predicate && llvm::equal(a.args, b.args, [&](Term x, Term y) {
             if (!x.isVariable() || !y.isVariable())
               return x == y;
             return types.shareSubtype(action.variables[x.variable()].type,
                                       action.variables[y.variable()].type) &&
                    !llvm::is_contained(required, Literal{{}, false, {x, y}}) &&
                    !llvm::is_contained(required, Literal{{}, false, {y, x}});
           });
  }

  /// Moving a fact that the precondition requires is the usual idiom, and is let be.
  void checkEffect(const Task &action, const Effect &effect) {
    std::vector<Literal> required;
    collectLiterals(action.precondition, required);
    collectLiterals(effect.when, required);
    for (const Literal &deleted : effect.literals())
      for (const Literal &added : effect.literals()) {
        if (deleted.positive || !added.positive)
          continue;
        if (added == deleted.negated())
          diags.warning(deleted.range, "contradictory effects: '" + action.name +
                                           "' both adds and deletes " + text(action, added) +
                                           "; the add wins");
        else if (!llvm::is_contained(required, deleted.negated()) &&
                 mayCoincide(action, added, deleted, required))
          diags.warning(deleted.range,
                        "possibly contradictory effects: '" + action.name + "' adds " +
                            text(action, added) + " and deletes " +
                            text(action, deleted.negated()) +
                            ", which are one fact if the arguments are equal; the add then wins");
      }
  }

  void checkPredicates() {
    SymbolSet isRead(model), isWritten = fluentPredicates(model), isInitial(model);
    model.forEachCondition([&](const Formula &condition) { isRead.insertReadBy(condition); });
    for (FactId fact : model.init.ids())
      isInitial.insert(model.init.head(fact));
    for (PredicateId id : model.predicates.ids()) {
      const Schema &predicate = model.predicates[id];
      if (isWritten.contains(id))
        continue;
      if (!isRead.contains(id))
        diags.warning(predicate.range, "predicate '" + predicate.name +
                                           "' is unused: no condition or effect has it");
      else if (model.hasProblem && !isInitial.contains(id))
        diags.warning(predicate.range,
                      "predicate '" + predicate.name +
                          "' is never true: no action adds it and no initial fact has it");
    }
  }

  void checkFunctions() {
    if (!model.hasNumbers)
      return;
    SymbolSet isUsed(model), getsValue(model);
    model.forEachCondition([&](const Formula &condition) { isUsed.insertReadBy(condition); });
    for (const Task &task : model.tasks)
      for (const Effect &effect : task.effects)
        for (const Update &update : effect.all<Update>()) {
          isUsed.insert(update.target.function);
          isUsed.insertReadBy(*update.amount);
          if (update.op == Update::Op::Assign)
            getsValue.insert(update.target.function);
          checkUpdate(task, effect, update);
        }
    if (model.metric)
      isUsed.insertReadBy(model.metric->expression);
    for (FunctionValueId id : model.values.terms.ids())
      getsValue.insert(model.values.terms.head(id));
    for (FunctionId id : model.functions.ids())
      if (const Schema &function = model.functions[id];
          !isUsed.contains(id) && id != model.costFunction)
        diags.warning(function.range, "function '" + function.name +
                                          "' is unused: no condition, effect or metric has it");
      else if (model.hasProblem && !getsValue.contains(id))
        diags.warning(function.range,
                      "function '" + function.name +
                          "' never has a value: no action assigns it and ':init' gives it none");
  }

  void checkUpdate(const Task &action, const Effect &effect, const Update &update) {
    for (const Update &earlier : effect.all<Update>())
      if (&earlier < &update && earlier.target == update.target &&
          earlier.isAdditive() != update.isAdditive())
        return diags.warning(update.range, "contradictory effects: '" + action.name +
                                               "' both sets and adds to " +
                                               spell(model, action, Expression(update.target)) +
                                               ", so it cannot run");
  }

  void checkTypes() {
    llvm::BitVector isUsed(model.types.size());
    auto use = [&](ArrayRef<TypeId> used) {
      for (TypeId type : used)
        isUsed.set(type.index);
    };
    forEachSchema(model, [&](Schema &schema) {
      for (const Variable &variable : schema.variables)
        use(variable.type);
    });
    model.forEachCondition([&](Schema &, Formula &condition) {
      condition.walk([&](Formula &part) {
        use(part.is<SortTest>() ? part.as<SortTest>()->type : ObjectType);
      });
    });
    for (const Object &object : model.objects)
      use(object.types);
    for (const Type &type : model.types) {
      use(type.parents);
      use(type.alternatives);
    }
    for (TypeId id : llvm::drop_begin(model.types.ids()))
      if (!isUsed.test(id.index) && (model.hasProblem || model.types[id].parents.empty()))
        diags.warning(model.types[id].range, "type '" + model.types[id].name + "' is unused");
  }

  void checkParameters(const Method &method) {
    VariableList used;
    collectVariables(method.head.args, used);
    method.precondition.collectFreeVariables(used);
    method.constraints.collectFreeVariables(used);
    for (const TaskCall &subtask : method.subtasks)
      collectVariables(subtask.args, used);
    for (auto [index, parameter] : llvm::enumerate(method.parameters()))
      if (!llvm::is_contained(used, VariableId(index)))
        diags.warning(parameter.range, "parameter '" + parameter.name + "' of method '" +
                                           method.name + "' is unused");
  }

  Model &model;
  Diagnostics &diags;
  TypeIndex types;
  Hierarchy hierarchy;
  Needs needs;
};

} // namespace

static bool lint(PassContext &context) {
  Linter(context.model, context.diags).run();
  return true;
}

const Pass LintPass = {
    .name = "lint", .summary = "Warn of likely modelling mistakes; changes nothing", .run = lint};

} // namespace hddl
