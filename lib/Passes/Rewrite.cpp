// Position facts, replay actions and the tasks that stand in for executed action schemas.
#include "Passes/Rewrite.h"

#include "Execution/History.h"
#include "Pass/Declarations.h"
#include "Pass/Editing.h"

namespace hddl {
namespace {

/// What the prefix did, worked out before the model changes.
struct Replays {
  FactTable init;
  Valuation values;
  /// The net change of each action together with the disturbances after it. That stays exact
  /// under conditional effects, and where a disturbance undoes the action.
  std::vector<Effect> effects;
};

Replays recordReplays(const Model &model, const Plan &plan, const Execution &execution) {
  TypeIndex types(model);
  Interpreter interpreter(model, types, &execution);
  World &world = interpreter.world;
  History history(interpreter, plan, execution);
  Replays replays;
  world.restore(history.states.front());
  replays.init = world.trueFacts();
  replays.values = world.allValues();
  for (uint32_t position = 0; position < execution.executed; ++position) {
    Effect &effect = replays.effects.emplace_back(
        world.netChange(history.states[position], history.states[position + 1]));
    world.restore(history.states[position]);
    GroundTaskId task = plan.actions[position].task;
    double cost = interpreter.run(plan.tasks, task);
    if (model.hasCosts && cost != 0)
      effect.changes.emplace_back(Cost{cost});
  }
  return replays;
}

class Rewriter {
public:
  Rewriter(Model &model, const Plan &plan)
      : model(model), plan(plan), map(PlanMap::identity(model)), standIns(model.tasks.size()) {}

  PlanMap run(Replays replays) {
    size_t executed = replays.effects.size();
    for (size_t position = 0; position <= executed; ++position)
      positions.push_back(
          model.predicates.add({model.predicates.freshName("step" + Twine(position)), {}, {}, 0}));
    model.init = std::move(replays.init);
    model.values = std::move(replays.values);
    model.init.intern(positions.front(), {});
    Formula atEnd = Formula::of(Literal{positions.back(), true, {}});
    model.goal.condition.conjoin(atEnd);
    for (Task &task : model.tasks)
      if (task.isAction)
        task.precondition.conjoin(atEnd);

    for (const PlanAction &action : ArrayRef(plan.actions).take_front(executed))
      addStandIn(plan.tasks.head(action.task));
    model.forEachNetwork([&](Method &method) {
      for (TaskCall &subtask : method.subtasks)
        if (standIns[subtask.task])
          subtask.task = standIns[subtask.task];
    });
    holdBackNewTasks(replays);
    for (TaskId action : standIns.ids())
      if (standIns[action])
        addFreshRun(action);
    for (size_t position = 0; position < executed; ++position)
      addReplay(position, std::move(replays.effects[position]));
    completeDeclarations(model);
    return std::move(map);
  }

private:
  /// The parameters of `action` under a new name.
  template <typename Result> Result withParameters(TaskId action, const Twine &name) const {
    Result result;
    result.name = name.str();
    llvm::append_range(result.variables, model.tasks[action].parameters());
    result.arity = result.variables.size();
    return result;
  }

  /// A task that was added on the way waits for a fact, which the replay before it adds.
  void holdBackNewTasks(Replays &replays) {
    Editor editor{model, map};
    for (TaskCall &subtask : model.network.subtasks) {
      if (subtask.release == 0 || subtask.release > replays.effects.size())
        continue;
      std::string number = std::to_string(subtask.number + 1);
      Literal isAdded = editor.addPredicate("added" + number, {}, {});
      replays.effects[subtask.release - 1].changes.emplace_back(isAdded);
      TaskCall held = editor.addHelperTask("task" + number, {}, {});
      editor.addHelperMethod("once-added" + number, {}, held, Formula::of(isAdded),
                             {{subtask.task, subtask.args, {}}});
      subtask = held;
    }
    forgetEdits(model.network);
  }

  void addStandIn(TaskId action) {
    if (!standIns[action])
      standIns[action] =
          map.addTask(model, withParameters<Task>(action, "do-" + model.tasks[action].name));
  }

  void addFreshRun(TaskId action) {
    auto method = withParameters<Method>(action, "new-" + model.tasks[action].name);
    method.head = {standIns[action], method.parameterTerms(), {}};
    method.subtasks = {{action, method.parameterTerms(), {}}};
    map.addMethod(model, std::move(method));
  }

  void addReplay(size_t position, Effect effect) {
    TaskId action = plan.tasks.head(plan.actions[position].task);
    ArrayRef<ObjectId> objects = plan.tasks.args(plan.actions[position].task);
    Terms args(objects.begin(), objects.end());

    Task replay;
    replay.name = "replay" + std::to_string(position + 1);
    replay.isAction = true;
    replay.precondition = Formula::of(Literal{positions[position], true, {}});
    effect.changes.insert(effect.changes.begin(), {Literal{positions[position], false, {}},
                                                   Literal{positions[position + 1], true, {}}});
    replay.effects.push_back(std::move(effect));

    Method method;
    method.name = "as-" + replay.name;
    method.head = {standIns[action], args, {}};
    method.subtasks = {{map.addTask(model, std::move(replay), {action, args}), {}, {}}};
    map.addMethod(model, std::move(method));
  }

  Model &model;
  const Plan &plan;
  PlanMap map;
  std::vector<PredicateId> positions;
  IdVector<TaskId, TaskId> standIns; ///< By original action.
};

} // namespace

PlanMap rewriteForRepair(Model &model, const Plan &plan, const Execution &execution) {
  Replays replays = recordReplays(model, plan, execution);
  return Rewriter(model, plan).run(std::move(replays));
}

/// The helper methods are those for fresh runs, and then one for each replay.
Plan rewritePlan(const Model &model, const PlanMap &map, const Plan &plan, uint32_t executed) {
  uint32_t firstReplay = model.methods.size() - executed;
  IdVector<TaskId, MethodId> freshRuns(model.tasks.size());
  for (MethodId id : model.methods.ids())
    if (!map.methods[id] && id.index < firstReplay)
      freshRuns[model.methods[id].subtasks.front().task] = id;

  Plan result;
  result.tasks = plan.tasks;
  result.actions = plan.actions;
  for (PlanNode node : plan.nodes) {
    if (node.isAction() && freshRuns[plan.tasks.head(node.task)]) {
      bool isReplay = node.start < executed;
      MethodId id =
          isReplay ? MethodId(firstReplay + node.start) : freshRuns[plan.tasks.head(node.task)];
      const Method &method = model.methods[id];
      result.nodes.push_back(
          PlanNode::of(result.tasks.intern(method.head.task, plan.tasks.args(node.task)), id));
      if (isReplay)
        node.task = result.actions[node.start].task =
            result.tasks.intern(method.subtasks.front().task, {});
    }
    result.nodes.push_back(node);
  }
  return result;
}

} // namespace hddl
