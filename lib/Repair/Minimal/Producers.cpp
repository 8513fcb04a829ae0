// A task that a later subtask already covers is not decomposed again.
#include "Repair/Minimal/Producers.h"

#include "Support/Tuning.h"

namespace hddl {

/// Arguments beyond these always stay open.
static constexpr size_t ShapeBits = 64;
// What steps add to `World::work`.
static constexpr uint64_t StepWork = 4, CompileWorkPerLiteral = 20;

void Producers::analyse(const Method &method, const ObjectId *binding) {
  patterns.clear();
  deadlines.clear();
  shapes.assign(world.model.tasks.size(), {});
  world.work += shapes.size();
  for (uint32_t deadline = method.subtasks.size(); deadline > 0; --deadline) {
    size_t next = patterns.size();
    add(method.subtasks[deadline - 1], binding, deadline);
    for (; next < patterns.size(); ++next)
      for (MethodId id : rules.hierarchy.methodsOf(patterns.head(GroundTaskId(next))))
        if (rules.needs.isRefinable(world.model.methods[id]))
          decompose(GroundTaskId(next), id);
  }
}

uint32_t Producers::deadlineOf(TaskId action, ArrayRef<ObjectId> args) const {
  uint32_t deadline = 0;
  Objects shown(args.size());
  for (Shape shape : shapes[action]) {
    world.work += StepWork;
    for (size_t index = 0; index < std::min(args.size(), ShapeBits); ++index)
      shown[index] = (shape >> index & 1) != 0 ? args[index] : ObjectId();
    if (GroundTaskId pattern = patterns.find(action, shown))
      deadline = std::max(deadline, deadlines[pattern]);
  }
  return deadline;
}

void Producers::add(const TaskCall &call, const ObjectId *binding, uint32_t deadline) {
  Objects args = valuesIn(call.args, binding);
  if (deadlineOf(call.task, args) != 0)
    return;
  Shape shape = 0;
  for (auto [index, arg] : llvm::enumerate(args))
    if (index >= ShapeBits)
      arg = {};
    else if (arg)
      shape |= Shape(1) << index;
  if (!llvm::is_contained(shapes[call.task], shape))
    shapes[call.task].push_back(shape);
  patterns.intern(call.task, args);
  deadlines.push_back(deadline);
}

void Producers::decompose(GroundTaskId pattern, MethodId id) {
  const Method &method = world.model.methods[id];
  Objects binding = bindingFor(method);
  if (!world.types.unify(method, method.head.args, patterns.args(pattern), binding.data()))
    return;
  world.work += StepWork;
  SmallVector<Objects, 4> instances;
  size_t most = patterns.size() < tuning::MaxProducerPatterns ? tuning::MaxProducerInstances : 1;
  if (!staticPartOf(id).forEach(world, Truth::of(world.state()), binding.data(), [&] {
        instances.push_back(binding);
        return instances.size() <= most;
      }))
    instances = {binding};
  for (const Objects &instance : instances)
    for (const TaskCall &subtask : method.subtasks)
      add(subtask, instance.data(), deadlines[pattern]);
}

/// The static atoms that the method or its subtasks need. It binds what the subtasks mention.
Condition &Producers::staticPartOf(MethodId id) {
  std::unique_ptr<Condition> &part = staticParts[id];
  if (part)
    return *part;
  const Method &method = world.model.methods[id];
  part = std::make_unique<Condition>(method);
  std::vector<Literal> literals;
  collectLiterals(method.precondition, literals);
  for (SubtaskNeed &need : rules.needs.ofSubtasks(method))
    literals.push_back(std::move(need.literal));
  world.work += CompileWorkPerLiteral * literals.size();
  for (const Literal &literal : literals) {
    if (!literal.predicate || !literal.positive || world.isFluent(literal.predicate))
      continue;
    part->require(literal);
    for (Term term : literal.args)
      if (term.isVariable() && llvm::any_of(method.subtasks, [&](const TaskCall &subtask) {
            return llvm::is_contained(subtask.args, term);
          }))
        part->addOutput(term.variable());
  }
  return *part;
}

} // namespace hddl
