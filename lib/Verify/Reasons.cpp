// Each message names the node, and where it can the subtask or the literal.
#include "Verify/Reasons.h"

#include "Explain/Failure.h"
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

Fault explainMisfit(const Model &model, const TypeIndex &types, const Plan &plan,
                    const Misplacement &misplaced) {
  NodeIndex index = misplaced.node;
  if (misplaced.kind == Misplacement::Kind::Arguments)
    return explainArguments(model, types, plan, index);
  assert(misplaced.kind == Misplacement::Kind::Order);
  SMRange range = wordAt(plan.nodes[index].loc);
  if (misplaced.earliest > misplaced.latest)
    return {range,
            describeNode(model, plan, index) + " starts before what must precede it is over"};
  return {range, describeDecomposition(model, plan, index) +
                     " does not fit the subtasks listed, in the order of the list and of their "
                     "actions"};
}

Fault explainMisplacement(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                          const Misplacement &misplaced) {
  if (misplaced.kind != Misplacement::Kind::Precondition)
    return explainMisfit(interpreter.model, interpreter.world.types, plan, misplaced);
  Failure failure = explainMethod(interpreter, plan, execution, misplaced.node, misplaced.latest);
  if (misplaced.earliest < misplaced.latest)
    failure.step += " at any point that the ordering allows";
  return failure.asFault();
}

} // namespace hddl
