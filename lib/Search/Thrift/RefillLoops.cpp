// Finds the loops by their shape, and weaves by topping up everywhere and then trimming.
#include "Search/Thrift/RefillLoops.h"

#include "Analysis/Needs.h"
#include "Support/Tuning.h"
#include "Verify/PlanCheck.h"

namespace hddl {

MainNetwork::MainNetwork(const Model &model) : method(&model.network) {
  auto methodsOf = model.methodsByTask();
  while (method->arity == 0 && method->subtasks.size() == 1) {
    const TaskCall &call = method->subtasks.front();
    const auto *found = llvm::find_if(methodsOf[call.task], [&](MethodId id) {
      return model.methods[id].arity == 0 && model.methods[id].head.args == call.args &&
             !llvm::is_contained(wrappers, id);
    });
    if (found == methodsOf[call.task].end())
      return;
    method = &model.methods[wrappers.emplace_back(*found)];
  }
}

MainNetwork::MainNetwork(const Model &model, const Plan &plan) : method(&model.network) {
  for (NodeIndex node = 1; method->subtasks.size() == 1 && !plan.nodes[node].isAction() &&
                           model.methods[plan.nodes[node].method].arity == 0;
       ++node)
    method = &model.methods[wrappers.emplace_back(plan.nodes[node].method)];
}

RefillLoops::RefillLoops(Interpreter &interpreter, const Model &model, MainNetwork ownMain,
                         const ResourceUse &resourceUse, ActionVeto veto)
    : interpreter(interpreter), model(model), main(std::move(ownMain)), world(interpreter.world),
      resourceUse(resourceUse), veto(std::move(veto)), methodsOf(model.methodsByTask()) {
  const Method &network = *main.method;
  if (network.arity != 0 || network.isTotallyOrdered)
    return;
  Neighbours neighbours(network);
  for (auto [index, task] : llvm::enumerate(network.subtasks))
    if (Loop loop{static_cast<uint32_t>(index), {}, {}, {}};
        neighbours.earlier[index].empty() && neighbours.later[index].empty() &&
        findLoop({task.task, valuesIn(task.args, nullptr)}, loop))
      loops.push_back(std::move(loop));
}

static bool changesOnlyNumbers(const Task &task) {
  return task.isAction &&
         llvm::all_of(task.effects, [](const Effect &each) { return each.literals().empty(); });
}

/// A repair has a helper task for each iteration that is under way, so the path may be long.
bool RefillLoops::findLoop(Call call, Loop &loop) const {
  while (loop.path.size() <= model.tasks.size()) {
    MethodId last;
    Call next;
    for (MethodId id : methodsOf[call.task]) {
      const Method &method = model.methods[id];
      Objects binding = bindingFor(method);
      if (!world.types.unify(method, method.head.args, call.args, binding.data()))
        continue;
      ArrayRef<TaskCall> subtasks = method.subtasks;
      bool isPlain = method.precondition.isTrue() && method.constraints.isTrue() &&
                     !llvm::is_contained(binding, ObjectId());
      if (isPlain && subtasks.empty()) {
        call.method = id;
      } else if (isPlain && subtasks.size() == 1 && subtasks[0].task != call.task &&
                 (!last || subtasks[0].task > next.task)) {
        // Of the ways on, the one that resumes has the newer task.
        last = id;
        next = {subtasks[0].task, valuesIn(subtasks[0].args, binding.data())};
      } else if (subtasks.size() == 2 && changesOnlyNumbers(model.tasks[subtasks[0].task]) &&
                 subtasks[1].task == call.task && subtasks[1].args == method.head.args) {
        Way &way = loop.ways.emplace_back(Way{id, binding, Condition(method)});
        way.condition.require(method.precondition);
        way.condition.require(method.constraints);
        std::vector<Literal> needs;
        collectLiterals(model.tasks[subtasks[0].task].precondition, needs);
        for (Literal &need : needs) {
          need.args = substitute(need.args, subtasks[0].args);
          way.condition.require(need);
        }
        for (Term parameter : method.parameterTerms())
          way.condition.addOutput(parameter.variable());
      }
    }
    if (call.method && !loop.ways.empty()) {
      loop.end = std::move(call);
      return true;
    }
    if (!last)
      break;
    loop.ways.clear();
    loop.path.push_back({call.task, call.args, last});
    call = std::move(next);
  }
  return false;
}

bool RefillLoops::isLoop(uint32_t initialTask) const {
  return llvm::any_of(loops, [&](const Loop &loop) { return loop.initialTask == initialTask; });
}

std::optional<RefillLoops::Iteration> RefillLoops::findIteration(Loop &loop) {
  for (Way &way : loop.ways) {
    const TaskCall &action = model.methods[way.method].subtasks.front();
    for (const Objects &binding :
         way.condition.distinctSolutions(world, interpreter.now(), Objects(way.binding).data())) {
      Objects args = valuesIn(action.args, binding.data());
      if (!world.types.fits(model.tasks[action.task], args) ||
          !interpreter.canRun(action.task, args, interpreter.now()) ||
          (veto && veto(action.task, args, world)))
        continue;
      if (double change = resourceUse.changeBy(
              world, interpreter.writesOf(action.task, args, interpreter.now()));
          change < 0)
        return Iteration{&loop, way.method, {action.task, args}, change};
    }
  }
  return std::nullopt;
}

double RefillLoops::refill(function_ref<void(const Iteration &)> onIteration) {
  double change = 0;
  for (Loop &loop : loops)
    for (unsigned count = 0; count < tuning::MaxRefillsInARow; ++count) {
      std::optional<Iteration> iteration = findIteration(loop);
      if (!iteration)
        break;
      interpreter.run(iteration->action.task, iteration->action.args);
      change += iteration->change;
      onIteration(*iteration);
    }
  return change;
}

bool RefillLoops::runs(const GroundTaskTable &tasks, ArrayRef<Step> steps) {
  world.restore(world.initialState());
  for (const Step &step : steps) {
    TaskId action = tasks.head(step.action);
    ArrayRef<ObjectId> args = tasks.args(step.action);
    if (!interpreter.canRun(action, args, interpreter.now()) || (veto && veto(action, args, world)))
      return false;
    interpreter.run(action, args);
  }
  return interpreter.goalHolds(interpreter.now());
}

std::optional<Plan> RefillLoops::weave(Skeleton skeleton, ArrayRef<GroundTaskId> wanted) {
  GroundTaskTable &tasks = skeleton.tasks;
  std::vector<Step> steps;
  auto addIteration = [&](const Iteration &iteration) {
    steps.push_back({tasks.intern(iteration.action.task, iteration.action.args), iteration.loop,
                     iteration.method});
  };
  world.restore(world.initialState());
  refill(addIteration);
  for (GroundTaskId action : skeleton.actions) {
    if (!interpreter.canRun(tasks, action))
      return std::nullopt;
    interpreter.run(tasks, action);
    steps.push_back({action});
    refill(addIteration);
  }
  if (!runs(tasks, steps))
    return std::nullopt;

  std::vector<Step> trimmed = steps;
  for (size_t index = steps.size(), left = tuning::MaxRefillTrimSteps / (steps.size() + 1);
       index-- > 0 && left > 0;) {
    Step step = trimmed[index];
    if (!step.loop || llvm::count_if(trimmed, [&](const Step &each) {
                        return each.action == step.action;
                      }) <= llvm::count(wanted, step.action))
      continue;
    --left;
    trimmed.erase(trimmed.begin() + index);
    if (!runs(tasks, trimmed))
      trimmed.insert(trimmed.begin() + index, step);
  }
  // A method may need what the actions do not.
  for (ArrayRef<Step> each : {ArrayRef(trimmed), ArrayRef(steps)})
    if (Plan plan = assemble(skeleton, each); !checkSolution(model, plan))
      return plan;
  return std::nullopt;
}

Plan RefillLoops::assemble(const Skeleton &skeleton, ArrayRef<Step> steps) const {
  Plan plan;
  plan.tasks = skeleton.tasks;
  std::vector<uint32_t> positions;
  for (auto [position, step] : llvm::enumerate(steps)) {
    plan.actions.push_back({step.action, None, {}});
    if (!step.loop)
      positions.push_back(position);
  }
  auto add = [&](const Call &call, MethodId method) {
    plan.nodes.push_back(PlanNode::of(plan.tasks.intern(call.task, call.args), method));
  };
  plan.nodes = {PlanNode::of({}, RootMethod)};
  for (MethodId id : main.wrappers)
    add({model.methods[id].head.task, valuesIn(model.methods[id].head.args, nullptr)}, id);
  const Loop *loop = loops.data();
  for (auto [index, part] : llvm::enumerate(skeleton.parts)) {
    if (loop == loops.data() + loops.size() || loop->initialTask != index) {
      for (const PlanNode &node : part) {
        plan.nodes.push_back(PlanNode::of(node.task, node.method));
        plan.nodes.back().start = node.isAction() ? positions[node.start] : 0;
      }
      continue;
    }
    for (const Call &call : loop->path)
      add(call, call.method);
    for (auto [position, step] : llvm::enumerate(steps))
      if (step.loop == loop) {
        add(loop->end, step.method);
        plan.nodes.emplace_back(PlanNode::of(step.action)).start = position;
      }
    add(loop->end, loop->end.method);
    ++loop;
  }
  plan.linkSubtrees(model);
  plan.deriveStarts();
  return plan;
}

} // namespace hddl
