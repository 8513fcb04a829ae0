// --ground: turns what is left of the pruned graph back into a model.
#include "Ground/Ground.h"

#include "Ground/GroundGraph.h"
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {
namespace {

using Operator = GroundGraph::Operator;

class GroundModelBuilder {
public:
  GroundModelBuilder(const Model &lifted, const GroundGraph &graph)
      : lifted(lifted), graph(graph), predicates(graph.facts.size()), tasks(graph.tasks.size()) {
    model.domainName = lifted.domainName;
    model.problemName = lifted.problemName;
    model.hasProblem = true;
    model.hasCosts = lifted.hasCosts;
    model.mayLackSolutions = lifted.mayLackSolutions;
    model.types = lifted.types;
    model.objects = lifted.objects;
    if (!(model.hasNumbers = lifted.hasNumbers))
      return;
    model.functions = lifted.functions;
    model.costFunction = lifted.costFunction;
    model.values = lifted.values;
    model.metric = lifted.metric;
    model.prices = lifted.prices;
  }

  void build() {
    model.methods.reserve(graph.isAlive.count());
    model.tasks.reserve(std::min<size_t>(graph.tasks.size(), graph.isAlive.count()));
    std::vector<const Operator *> roots;
    for (uint32_t id : graph.isAlive.set_bits())
      if (const Operator &each = graph.operators[id]; each.task)
        addTask(each);
      else
        roots.push_back(&each);
    for (uint32_t id : graph.isAlive.set_bits())
      if (const Operator &each = graph.operators[id]; each.task && each.method)
        map.addMethod(model, method(each, tasks[each.task]), each.method);
    addRoot(roots);
    // By now all conditions are there, so effects on facts that nothing reads can be left out.
    for (uint32_t id : graph.isAlive.set_bits())
      if (const Operator &each = graph.operators[id]; !each.method)
        addEffects(each, model.tasks[tasks[each.task]]);
    for (FactId fact : graph.facts.ids())
      if (predicates[fact] && graph.isInitial.test(fact.index))
        model.init.intern(predicates[fact], {});
  }

  Model model;
  PlanMap map;

private:
  std::string nameFor(const Schema &schema, ArrayRef<ObjectId> args) const {
    std::string name = schema.name;
    for (ObjectId arg : args)
      name.append("_").append(lifted.objects[arg].name);
    return name;
  }

  PredicateId predicateFor(FactId fact) {
    if (!predicates[fact])
      predicates[fact] = model.predicates.add({model.predicates.freshName(
          nameFor(lifted.predicates[graph.facts.head(fact)], graph.facts.args(fact)))});
    return predicates[fact];
  }

  Formula condition(const GroundGraph::Guard &guard) {
    std::vector<Formula> parts;
    ArrayRef<uint32_t> literals = graph[guard.literals];
    parts.reserve(literals.size());
    for (auto [index, literal] : llvm::enumerate(literals)) {
      if (!graph.isReachable.test(literal))
        return Formula::constant(false);
      if (graph.isReachable.test(literal ^ 1) &&
          !llvm::is_contained(literals.take_front(index).take_back(16), literal))
        parts.push_back(
            Formula::of(Literal{predicateFor(FactId(literal / 2)), literal % 2 == 0, {}}));
    }
    Formula result = Formula::allOf(std::move(parts));
    if (guard.rest == None)
      return result;
    Formula rest = graph.remainder(guard);
    if (rest.isFalse())
      return rest;
    rest.walk([&](Formula &part) {
      if (auto *atom = part.as<Atom>())
        atom->predicate = predicateFor(FactId(atom->predicate.index));
    });
    result.conjoin(std::move(rest));
    return result;
  }

  void addTask(const Operator &source) {
    if (tasks[source.task])
      return;
    TaskId schema = graph.tasks.head(source.task);
    ArrayRef<ObjectId> args = graph.tasks.args(source.task);
    Task task{{nameFor(lifted.tasks[schema], args), lifted.tasks[schema].range}, !source.method};
    if (task.isAction) {
      task.precondition = condition(source.guard);
      for (const GroundGraph::Change &change : graph.changesOf(source))
        task.effects.push_back({.when = condition(change.when)});
    }
    tasks[source.task] = map.addTask(model, std::move(task), {schema, termsOf(args)});
  }

  void addEffects(const Operator &source, Task &action) {
    Effect always;
    double cost = 0;
    for (auto [change, effect] : llvm::zip(graph.changesOf(source), action.effects)) {
      Effect &target = effect.when.isTrue() ? always : effect;
      for (uint32_t literal : graph[change.literals])
        if (PredicateId predicate = predicates[FactId(literal / 2)])
          target.changes.emplace_back(Literal{predicate, literal % 2 == 0, {}});
      llvm::append_range(target.changes,
                         ArrayRef(graph.updates).slice(change.updates.first, change.updates.size));
      if (effect.when.isTrue())
        cost += change.cost;
      else if (change.cost != 0)
        effect.changes.emplace_back(Cost{change.cost});
    }
    if (cost != 0)
      always.changes.emplace_back(Cost{cost});
    action.effects.insert(action.effects.begin(), std::move(always));
    llvm::erase_if(action.effects,
                   [](const Effect &each) { return each.when.isFalse() || each.isEmpty(); });
  }

  Method method(const Operator &source, TaskId head) {
    const Method &schema = lifted.method(source.method);
    Method result;
    result.name = (head && source.task ? schema.name : "start") + "_" +
                  std::to_string(model.methods.size() + 1);
    result.range = schema.range;
    result.head.task = head;
    (head ? result.precondition : result.constraints) = condition(source.guard);
    result.subtasks.reserve(source.parts.size);
    for (uint32_t subtask : graph[source.parts])
      result.subtasks.push_back({tasks[GroundTaskId(subtask)], {}, {}});
    result.isTotallyOrdered = schema.isTotallyOrdered;
    result.orderings = schema.orderings;
    return result;
  }

  void addRoot(ArrayRef<const Operator *> roots) {
    if (!roots.empty())
      model.goal.condition = condition(graph.goal);
    if (roots.size() == 1) {
      model.network = method(*roots.front(), {});
      return;
    }
    TaskCall top = Editor{model, map}.addHelperTask(roots.empty() ? "unsolvable" : "top", {}, {});
    model.network.subtasks = {top};
    for (const Operator *root : roots)
      map.addMethod(model, method(*root, top.task));
  }

  const Model &lifted;
  const GroundGraph &graph;
  IdVector<FactId, PredicateId> predicates;
  IdVector<GroundTaskId, TaskId> tasks;
};

} // namespace

static std::optional<PlanMap> groundModel(Model &model, function_ref<bool(uint64_t)> shouldStop) {
  std::optional<GroundGraph> graph = instantiate(model, shouldStop);
  if (!graph)
    return std::nullopt;
  pruneGraph(*graph);
  GroundModelBuilder builder(model, *graph);
  builder.build();
  builder.model.promoteConstants();
  model = std::move(builder.model);
  return std::move(builder.map);
}

std::optional<PlanMap> prepareAndGround(Model &model, function_ref<bool(uint64_t)> shouldStop) {
  PassManager preparation;
  for (const Pass *pass : GroundPass.first)
    preparation.add(*pass);
  llvm::raw_null_ostream nowhere;
  Diagnostics diags(nowhere);
  std::optional<PlanMap> prepared = preparation.run(model, diags);
  std::optional<PlanMap> map = prepared ? groundModel(model, shouldStop) : std::nullopt;
  return map ? std::optional(map->after(*prepared)) : std::nullopt;
}

static bool ground(PassContext &context) {
  context.map = *groundModel(context.model, [](uint64_t) { return false; });
  return true;
}

static constexpr std::array BeforeGround = {&NormalizePass, &PrunePass, &SplitParametersPass};
const Pass GroundPass = {
    .name = "ground", .summary = "", .run = ground, .needsProblem = true, .first = BeforeGround};

} // namespace hddl
