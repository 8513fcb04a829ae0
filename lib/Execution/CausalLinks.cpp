// Follows the differing facts along a recorded run.
#include "Execution/CausalLinks.h"

#include "Support/Tuning.h"

namespace hddl {

static uint64_t filterBit(PredicateId predicate) { return uint64_t(1) << (predicate.index % 64); }

SmallVector<const Atom *, 8> atomsReadBy(const Model &model, const Plan &plan, uint32_t step) {
  SmallVector<const Atom *, 8> atoms;
  auto collect = [&](const Formula &formula) {
    formula.walk([&](const Formula &part) {
      part.match([&](const Atom &atom) { atoms.push_back(&atom); },
                 ignore<Junction, Negation, Quantifier, Equality, SortTest, Comparison>);
    });
  };
  if (step == plan.nodes.size()) {
    collect(model.goal.condition);
  } else if (const PlanNode &node = plan.nodes[step]; node.isAction()) {
    const Task &action = model.tasks[plan.tasks.head(node.task)];
    collect(action.precondition);
    for (const Effect &effect : action.effects)
      collect(effect.when);
  } else {
    collect(model.method(node.method).precondition);
    collect(model.method(node.method).constraints);
  }
  return atoms;
}

CausalLinks::CausalLinks(Interpreter &interpreter, const Plan &plan, uint32_t first,
                         StateId expected)
    : interpreter(interpreter), plan(plan),
      firstPosition(first < plan.nodes.size() ? plan.nodes[first].start : plan.actions.size()),
      states{expected}, writesBefore{0},
      reads(interpreter.model.tasks.size() + interpreter.model.methods.size() + 2) {
  interpreter.world.restore(expected);
  for (uint32_t step = first; step <= plan.nodes.size(); ++step) {
    if (!interpreter.stepHolds(plan, step))
      broken.push_back(step);
    if (step == plan.nodes.size() || !plan.nodes[step].isAction())
      continue;
    GroundTaskId task = plan.nodes[step].task;
    Writes own =
        interpreter.writesOf(plan.tasks.head(task), plan.tasks.args(task), interpreter.now());
    for (FactId fact : own.deletes)
      writes.emplace_back(fact, false);
    for (FactId fact : own.adds)
      writes.emplace_back(fact, true);
    interpreter.apply(own);
    writesBefore.push_back(writes.size());
    states.push_back(interpreter.world.save());
  }
}

bool CausalLinks::isThreatened(uint32_t step, ArrayRef<FactId> differing) {
  const Model &model = interpreter.model;
  const FactTable &facts = interpreter.world.facts();
  const PlanNode *node = step < plan.nodes.size() ? &plan.nodes[step] : nullptr;
  Reads &own = reads[!node                        ? reads.size() - 1
                     : node->isAction()           ? plan.tasks.head(node->task).index
                     : node->method == RootMethod ? reads.size() - 2
                                                  : model.tasks.size() + node->method.index];
  if (!std::exchange(own.isKnown, true)) {
    own.atoms = atomsReadBy(model, plan, step);
    for (const Atom *atom : own.atoms)
      own.predicates |= filterBit(atom->predicate);
  }
  if (differing.size() > tuning::MaxLinkedFacts)
    return true;
  auto mayBeRead = [&](FactId fact) { return (own.predicates & filterBit(facts.head(fact))) != 0; };
  if (llvm::none_of(differing, mayBeRead))
    return false;

  Objects binding = !node              ? bindingFor(model.goal)
                    : node->isAction() ? bindingFor(model.tasks[plan.tasks.head(node->task)],
                                                    plan.tasks.args(node->task))
                                       : bindMethod(model, interpreter.world.types, plan, step);
  auto matches = [&](Term term, ObjectId object) {
    ObjectId value = term.valueIn(binding.data());
    return !value || value == object;
  };
  for (FactId fact : differing)
    for (const Atom *atom : own.atoms)
      if (atom->predicate == facts.head(fact) && llvm::equal(atom->args, facts.args(fact), matches))
        return true;
  return false;
}

void CausalLinks::runAction(uint32_t step, bool isThreatened, SmallVector<FactId> &differing) {
  World &world = interpreter.world;
  uint32_t offset = offsetOf(step);
  GroundTaskId task = plan.nodes[step].task;
  if (isThreatened && !llvm::all_of(interpreter.model.tasks[plan.tasks.head(task)].effects,
                                    [](const Effect &effect) { return effect.when.isTrue(); })) {
    interpreter.run(plan.tasks, task);
    differing = world.difference(world.save(), states[offset + 1]);
    return;
  }
  for (uint32_t at = writesBefore[offset]; at < writesBefore[offset + 1]; ++at) {
    world.set(writes[at].first, writes[at].second);
    llvm::erase(differing, writes[at].first);
  }
}

uint32_t CausalLinks::follow(uint32_t from, StateId state, uint32_t to, bool checks,
                             uint32_t methodsUntil) {
  World &world = interpreter.world;
  world.restore(state);
  SmallVector<FactId> differing = world.difference(state, states[offsetOf(from)]);
  auto nextBroken = llvm::lower_bound(broken, from);
  uint32_t step = from;
  for (; step < to && !differing.empty(); ++step) {
    ++world.work;
    bool wasBroken = nextBroken != broken.end() && *nextBroken == step;
    nextBroken += wasBroken ? 1 : 0;
    bool isAction = step < plan.nodes.size() && plan.nodes[step].isAction();
    bool isChecked = checks && counts(step, methodsUntil);
    bool threatened = (isAction || isChecked) && isThreatened(step, differing);
    if (isChecked && (threatened ? !interpreter.stepHolds(plan, step) : wasBroken))
      return step;
    if (isAction)
      runAction(step, threatened, differing);
  }
  if (step == to)
    return None;

  // The runs have met, so the record tells the rest.
  if (!checks)
    world.restore(states[offsetOf(to)]);
  for (; checks && nextBroken != broken.end(); ++nextBroken)
    if (counts(*nextBroken, methodsUntil))
      return *nextBroken;
  return None;
}

} // namespace hddl
