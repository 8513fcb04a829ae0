// Each analysis is computed on demand.
#include "Execution/Situation.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

/// What does not depend on the plan.
struct Situation::Evaluator {
  std::optional<TypeIndex> types;
  std::optional<Interpreter> interpreter;
};

struct Situation::Analyses {
  std::optional<History> history;
  std::optional<Readings> readings;
  std::optional<Progress> progress;
  std::optional<CausalLinks> causalLinks;
  std::optional<Assessment> assessment;
};

Situation::Situation(const Model &model, const Plan &plan, const Execution &execution,
                     std::shared_ptr<const void> owner)
    : model(model), plan(plan), execution(execution), owner(std::move(owner)),
      evaluator(std::make_shared<Evaluator>()), known(std::make_unique<Analyses>()) {}
Situation::Situation(Situation &&) noexcept = default;
Situation::~Situation() = default;

const Execution &Situation::notBegun() {
  static const Execution empty;
  return empty;
}

Situation Situation::owning(Model model, Plan plan, Execution execution) {
  auto all = std::make_shared<std::tuple<Model, Plan, Execution>>(std::move(model), std::move(plan),
                                                                  std::move(execution));
  return {std::get<Model>(*all), std::get<Plan>(*all), std::get<Execution>(*all), all};
}

Situation Situation::withPlan(const Plan &other) const {
  Situation result(model, other, execution, owner);
  result.evaluator = evaluator;
  return result;
}

const TypeIndex &Situation::types() const {
  return evaluator->types ? *evaluator->types : evaluator->types.emplace(model);
}

Interpreter &Situation::interpreter() const {
  return evaluator->interpreter ? *evaluator->interpreter
                                : evaluator->interpreter.emplace(model, types(), &execution);
}

History &Situation::history() const {
  return known->history ? *known->history : known->history.emplace(interpreter(), plan, execution);
}

World &Situation::worldNow() const {
  assert(!history().misfit && "the execution does not fit the plan");
  interpreter().world.restore(history().current());
  return interpreter().world;
}

const Readings &Situation::readings() const {
  assert(!plan.isFlat());
  return known->readings ? *known->readings : known->readings.emplace(model, types(), plan);
}

const Progress &Situation::progress() const {
  return known->progress ? *known->progress : known->progress.emplace(readings(), executed());
}

CausalLinks &Situation::causalLinks() const {
  assert(plan.isSequential(model) && !interpreter().world.values());
  if (!known->causalLinks)
    known->causalLinks.emplace(interpreter(), plan, firstUnexecuted(plan, executed()),
                               history().expected());
  return *known->causalLinks;
}

const Assessment &Situation::assessment() const {
  if (!known->assessment) {
    ForwardSimulation simulation(interpreter(), plan);
    known->assessment =
        known->causalLinks ? assess(*this, *known->causalLinks) : assess(*this, simulation);
  }
  return *known->assessment;
}

Outdated Situation::outdated() const {
  Outdated result;
  if (!plan.isOutdated())
    return result;
  llvm::DenseSet<uint32_t> unplanned;
  for (const TaskCall &subtask : model.network.subtasks)
    unplanned.insert(subtask.number);
  for (auto [child, number] : llvm::zip_equal(plan.children(0), initialTaskNumbers()))
    if (!unplanned.erase(number))
      result.cancelled.push_back(child);
  for (auto [slot, subtask] : llvm::enumerate(model.network.subtasks))
    if (unplanned.contains(subtask.number))
      result.lacking.push_back(slot);
  return result;
}

/// A broken plan, or a repair, has methods that do not hold. Then fewer of them are asked to.
Placement Situation::placement() const {
  std::vector<StateId> states = Trace(interpreter(), plan, execution).states;
  auto always = [](NodeIndex) { return true; };
  auto never = [](NodeIndex) { return false; };
  auto isUnexecuted = [&](NodeIndex node) { return !progress().mayBePast(node); };
  auto fromNowOn = [&](NodeIndex node) { return isUnexecuted(node) ? executed() : 0; };
  for (const Conditions &conditions : {Conditions{interpreter(), states, always, fromNowOn},
                                       {interpreter(), states, always},
                                       {interpreter(), states, isUnexecuted, fromNowOn},
                                       {interpreter(), states, isUnexecuted},
                                       {interpreter(), states, never}})
    if (std::optional<Placement> found = findPlacement(model, types(), plan, conditions))
      return std::move(*found);
  llvm_unreachable("the plan has passed checkTree");
}

std::vector<uint32_t> Situation::initialTaskNumbers() const {
  if (plan.record)
    return plan.record->numbers;
  const Method &network = model.method(plan.nodes[0].method);
  std::vector<uint32_t> slots = readings().any(0).slots;
  // Which of two equal tasks a child is may decide whether its method applies.
  if (isAmbiguous(network))
    for (Placement placed = placement();
         auto [slot, child] : llvm::zip_equal(slots, plan.children(0)))
      slot = placed.slots[child];
  for (uint32_t &slot : slots)
    slot = network.subtasks[slot].number;
  return slots;
}

/// Whether one of the `planned` tasks could be taken for another initial task.
static bool hasEqualTask(const InitialTasks &tasks, ArrayRef<uint32_t> planned) {
  std::vector<uint64_t> keys = tasks.keys(), sorted = keys;
  llvm::sort(sorted);
  return llvm::any_of(planned, [&](uint32_t number) {
    return std::ranges::equal_range(sorted, keys[number]).size() > 1;
  });
}

/// It keeps only the marks that make a difference. If a reader would infer just those, and cannot
/// mistake one task for another, the record goes.
void settleRecord(const Model &model, const Execution &execution, Plan &plan) {
  if (!execution.initialTasks) {
    plan.record.reset();
    return;
  }
  Situation situation(model, plan, execution);
  using enum Progress::Evidence;
  Progress shown(situation.readings(), execution.executed, Tree);
  auto beyondTheTree = [&](Progress::Evidence evidence) {
    Progress progress(situation.readings(), execution.executed, evidence);
    std::vector<bool> marks;
    for (NodeIndex child : plan.children(0))
      marks.push_back(progress.isAllPast(child) && !shown.isAllPast(child));
    return marks;
  };
  std::vector<bool> known = beyondTheTree(Record), guessed = beyondTheTree(Guess);
  plan.record = RootRecord{situation.initialTaskNumbers(), known};
  if (known == guessed && !hasEqualTask(*execution.initialTasks, plan.record->numbers))
    plan.record.reset();
}

} // namespace hddl
