// Each message names the node, and where it can the subtask or the literal.
#include "Explain/Flaws.h"
#include "Explain/Failure.h"
#include "Explain/Shortfall.h"
#include "IR/Printer.h"

namespace hddl {

static Fault explainArguments(const Model &model, const TypeIndex &types, const Plan &plan,
                              NodeIndex index) {
  NodeIndex mismatch = None;
  Objects binding = bindMethod(model, types, plan, index, &mismatch);
  assert(mismatch != None);
  const Method &method = model.method(plan.nodes[index].method);
  auto children = plan.children(index);
  size_t slot = llvm::find(children, mismatch) - children.begin();
  const TaskCall &call = mismatch == index ? method.head : method.subtasks[slot];
  std::string wanted = "(" + model.tasks[call.task].name;
  for (Term arg : call.args) {
    ObjectId value = arg.valueIn(binding.data());
    wanted += " " + (value ? model.objects[value].name : method.variables[arg.variable()].name);
  }
  return {wordAt(plan.nodes[index].loc),
          describeNode(model, plan, mismatch) + " does not fit " + describeMethod(method) +
              (mismatch == index ? ", which decomposes "
                                 : ", whose subtask " + std::to_string(slot + 1) + " is ") +
              wanted + ")"};
}

static Fault explainMisplacement(const Situation &situation, const Misplacement &misplaced) {
  const Model &model = situation.model;
  const Plan &plan = situation.plan;
  NodeIndex index = misplaced.node;
  if (misplaced.kind == Misplacement::Kind::Arguments)
    return explainArguments(model, situation.types(), plan, index);
  if (misplaced.kind == Misplacement::Kind::Precondition) {
    Failure failure = explainStep(situation, {misplaced.latest, index});
    if (misplaced.earliest < misplaced.latest)
      failure.step += " at any point that the ordering allows";
    return failure.asFault();
  }
  SMRange range = wordAt(plan.nodes[index].loc);
  if (misplaced.earliest > misplaced.latest)
    return {range,
            describeNode(model, plan, index) + " starts before what must precede it is over"};
  return {range, describeDecomposition(model, plan, index) +
                     " does not fit the subtasks listed, in the order of the list and of their "
                     "actions"};
}

static Fault explainEvent(const Situation &situation, size_t index) {
  Interpreter &interpreter = situation.interpreter();
  const Event &event = situation.execution.events[index];
  Fault fault;
  auto blame = [&](size_t next) {
    if (next == index)
      fault = blameEvent(interpreter.world, event, interpreter.writesOf(event));
  };
  for (Playback playback(interpreter, situation.plan, situation.execution, blame);
       playback.position() < event.after;)
    playback.runNext(blame);
  return fault;
}

Fault explain(const Situation &situation, const Flaw &flaw) {
  return flaw.match(
      [](const Fault &fault) { return fault; },
      [&](const Misplacement &misplaced) { return explainMisplacement(situation, misplaced); },
      [&](const FailingStep &failing) {
        Fault fault = explainStep(situation, failing.step).asFault();
        if (failing.context == FailingStep::Context::Undisturbed)
          fault.message.insert(0, "the plan does not solve the problem even undisturbed: ");
        if (failing.context == FailingStep::Context::Executed)
          fault.message.insert(0, "the execution does not fit the plan: executed ");
        return fault;
      },
      [&](const ImpossibleEvent &event) { return explainEvent(situation, event.index); });
}

} // namespace hddl
