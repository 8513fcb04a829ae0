// --lower-effects: an action with conditional or quantified effects becomes a task that first marks
// which effects fire, then deletes, then adds. So conditions read the old state, and adds win.
// Under partial order, all else waits until these steps are over.
#include "Pass/Lock.h"
#include "Pass/Loops.h"
#include "Pass/NormalForm.h"
#include "Passes/Passes.h"

#include "Analysis/Needs.h"

namespace hddl {
namespace {

bool needsLowering(const Task &action) {
  return llvm::any_of(action.effects, [](const Effect &each) { return !each.isUnconditional(); });
}

class EffectLowering {
public:
  explicit EffectLowering(PassContext &context)
      : model(context.model), editor{model, context.map}, loops(editor) {
    if (model.firstPartialOrder())
      addLock();
  }

  /// Returns the task that stands in for the action.
  TaskId lower(TaskId id) {
    action = model.tasks[id];
    marks.clear(), deletes.clear(), adds.clear();
    Effect plain;
    for (auto [index, effect] : llvm::enumerate(action.effects)) {
      if (effect.isUnconditional())
        plain = effect;
      else
        stage(action.name + "-effect" + std::to_string(index + 1), effect);
    }

    std::vector<TaskCall> steps = marks;
    steps.push_back({id, action.parameterTerms(), {}});
    llvm::append_range(steps, deletes);
    model.tasks[id].effects.clear();
    if (!plain.isEmpty() && deletes.empty())
      model.tasks[id].effects.push_back(plain);
    else if (!plain.isEmpty())
      steps.push_back(editor.addHelperAction(action.name + "-always", action, plain));
    llvm::append_range(steps, adds);

    TaskCall head = editor.addHelperTask("run-" + action.name, action, parametersAnd(action, {}));
    std::vector<Literal> early; // Spares a planner the marking where the action cannot run.
    collectLiterals(action.precondition, early);
    Formula precondition;
    for (const Literal &literal : early)
      precondition.conjoin(Formula::of(literal));
    editor.addHelperMethod(action.name + "-in-stages", action, head, precondition,
                           lock ? lock->around(steps) : steps);
    return head.task;
  }

private:
  void addLock() {
    size_t taskCount = model.tasks.size();
    lock.emplace(editor, "changing");
    for (Task &task : llvm::make_range(model.tasks.begin(), model.tasks.begin() + taskCount))
      if (task.isAction && !needsLowering(task))
        task.precondition.conjoin(lock->isFree());
    for (Method &method : model.methods)
      if (loops.readsState(method.precondition))
        method.precondition.conjoin(lock->isFree());
  }

  void stage(const std::string &name, const Effect &effect) {
    Effect deleting, adding;
    for (const Change &change : effect.changes)
      change.match(
          [&](const Literal &literal) {
            (literal.positive ? adding : deleting).changes.push_back(change);
          },
          [&](const Cost &) { adding.changes.push_back(change); },
          [](const Update &) { llvm_unreachable("an action with updates is refused"); });
    Formula fired;
    if (!effect.when.isTrue()) {
      VariableList quantified;
      collectVariables(effect.forall, quantified);
      Literal mark = editor.addPredicate(name + "-fires", action, quantified);
      marks.push_back(step(name + "-mark", effect, effect.when, {{mark}}));
      fired = Formula::of(mark);
      (adding.isEmpty() ? deleting : adding).changes.emplace_back(mark.negated());
    }
    if (!deleting.isEmpty())
      deletes.push_back(step(name + "-delete", effect, fired, deleting));
    if (!adding.isEmpty())
      adds.push_back(step(name + "-add", effect, fired, adding));
  }

  /// For each binding of the quantified variables of `source`: if `condition`, then `changes`.
  TaskCall step(const std::string &name, const Effect &source, const Formula &condition,
                Effect changes) {
    TaskCall call = editor.addHelperAction(name, action, std::move(changes));
    if (!condition.isTrue()) {
      VariableList used;
      collectVariables(call.args, used);
      condition.collectFreeVariables(used);
      TaskCall choice = editor.addHelperTask(name + "-if", action, used);
      editor.addHelperMethod(name + "-yes", action, choice, condition, {call});
      editor.addHelperMethod(name + "-no", action, choice, normalized(condition, false), {});
      call = choice;
    }
    if (source.forall.empty())
      return call;
    VariableList quantified;
    collectVariables(source.forall, quantified);
    std::vector<Literal> guard;
    collectLiterals(source.when, guard);
    llvm::erase_if(guard, [&](const Literal &each) {
      return !each.positive || !loops.isStatic(each.predicate);
    });
    return loops.add(name + "-each", action, quantified, guard, {}, {call});
  }

  Model &model;
  Editor editor;
  Loops loops;
  std::optional<Lock> lock;
  Task action;
  std::vector<TaskCall> marks, deletes, adds;
};

bool mayLower(const Model &model, const Task &action, Diagnostics &diags) {
  for (const Effect &effect : action.effects)
    if (effect.has<Update>()) {
      diags.error(action.range,
                  "the effects of '" + action.name + "' cannot be lowered, since it changes '" +
                      model.functions[effect.all<Update>().begin()->target.function].name +
                      "'; run --lower-numbers first");
      return false;
    }
  if (model.hasProblem)
    return true;
  diags.error(action.range, "lowering the effects of '" + action.name +
                                "' needs the problem as well as the domain: a problem may name "
                                "the action, or interleave another task with its steps");
  return false;
}

} // namespace

static bool lowerEffects(PassContext &context) {
  Model &model = context.model;
  size_t methodCount = model.methods.size();
  std::optional<EffectLowering> lowering;
  IdVector<TaskId, TaskId> standIns(model.tasks.size());
  for (TaskId id : standIns.ids()) {
    if (!needsLowering(model.tasks[id]))
      continue;
    if (!mayLower(model, model.tasks[id], context.diags))
      return false;
    standIns[id] = (lowering ? *lowering : lowering.emplace(context)).lower(id);
  }
  for (size_t index = 0; index <= methodCount; ++index)
    for (TaskCall &subtask :
         (index < methodCount ? model.methods[MethodId(index)] : model.network).subtasks)
      if (standIns[subtask.task])
        subtask.task = standIns[subtask.task];
  return true;
}

static constexpr std::array BeforeLowerEffects = {&NormalizePass};
const Pass LowerEffectsPass = {.name = "lower-effects",
                               .summary = "Remove `when` and `forall` from effects",
                               .run = lowerEffects,
                               .first = BeforeLowerEffects};

} // namespace hddl
