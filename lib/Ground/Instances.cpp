// Finds the instances of each method by one join against the relaxed state.
#include "Ground/GroundGraph.h"

#include "Analysis/Needs.h"
#include "Pass/Editing.h"
#include "Pass/NormalForm.h"
#include "State/Relaxation.h"

#include "llvm/ADT/DenseMap.h"

namespace hddl {
namespace {

using Guard = GroundGraph::Guard;

/// A parameter that only the precondition uses is quantified there, and makes no instances.
Formula closePrecondition(const Method &method, ArrayRef<VariableId> outputs) {
  std::vector<Formula> parts;
  auto addConjunct = [&](const Formula &conjunct) {
    VariableList free;
    conjunct.collectFreeVariables(free);
    llvm::erase_if(free, [&](VariableId each) { return llvm::is_contained(outputs, each); });
    if (free.empty())
      return parts.push_back(conjunct);
    Formula group;
    llvm::erase_if(parts, [&](const Formula &other) {
      const auto *exists = other.as<Quantifier>();
      bool isLinked =
          exists && !exists->isUniversal && llvm::any_of(exists->variables, [&](Term term) {
            return llvm::is_contained(free, term.variable());
          });
      if (isLinked) {
        collectVariables(exists->variables, free);
        group.conjoin(*exists->body);
      }
      return isLinked;
    });
    group.conjoin(conjunct);
    parts.emplace_back(Quantifier{false, termsOf(free), std::move(group)});
  };
  method.precondition.forEachConjunct(addConjunct);
  method.constraints.forEachConjunct(addConjunct);
  return Formula::allOf(std::move(parts));
}

class Instantiator {
public:
  Instantiator(const Model &model, function_ref<bool(uint64_t)> shouldStop)
      : model(model), shouldStop(shouldStop), types(model), interpreter(model, types),
        world(interpreter.world), hierarchy(model, types, SymbolSet(model)),
        needs(model, hierarchy), plans(model.methods.size() + 1) {}

  std::optional<GroundGraph> run() {
    std::optional<Closure> reached = Relaxation(interpreter).close([&] { return mustStop(); });
    if (!reached)
      return std::nullopt;
    closure = std::move(*reached);
    graph.goal = guardFor(model.goal, model.goal.condition, bindingFor(model.goal).data());
    addInstances(RootMethod, {}, {});
    for (size_t next = 0; next < graph.tasks.size() && !mustStop(); ++next) {
      GroundTaskId task(next);
      Objects args(graph.tasks.args(task));
      TaskId schema = graph.tasks.head(task);
      if (model.tasks[schema].isAction)
        addAction(task, model.tasks[schema], args);
      for (MethodId method : hierarchy.methodsOf(schema))
        addInstances(method, task, args);
    }
    if (isStopped)
      return std::nullopt;
    graph.facts = world.facts();
    graph.isInitial.resize(graph.facts.size());
    for (FactId fact : graph.facts.ids())
      graph.isInitial[fact.index] = world.state().contains(fact);
    return std::move(graph);
  }

private:
  struct MethodPlan {
    Condition join;
    Formula precondition;
  };

  bool mustStop() {
    if (world.work >= nextPoll && !isStopped) {
      nextPoll = world.work + 20000;
      isStopped = shouldStop(world.work);
    }
    return isStopped;
  }

  MethodPlan &planFor(MethodId id) {
    std::unique_ptr<MethodPlan> &plan = id == RootMethod ? plans.back() : plans[id.index];
    if (plan)
      return *plan;
    const Method &method = model.method(id);
    VariableList outputs;
    collectVariables(method.head.args, outputs);
    for (const TaskCall &subtask : method.subtasks)
      collectVariables(subtask.args, outputs);
    plan = std::make_unique<MethodPlan>(
        MethodPlan{Condition(method), closePrecondition(method, outputs)});
    plan->join.require(method.precondition);
    plan->join.require(method.constraints);
    for (VariableId output : outputs)
      plan->join.addOutput(output);
    // What a subtask needs must be reachable under any order, since some action or method needs it.
    for (const TaskCall &subtask : method.subtasks)
      for (const Literal &need : needs.of(subtask.task))
        plan->join.require({need.predicate, need.positive, substitute(need.args, subtask.args)});
    return *plan;
  }

  void addInstances(MethodId id, GroundTaskId task, ArrayRef<ObjectId> args) {
    const Method &method = model.method(id);
    Objects binding = bindingFor(method);
    if (!hasInstances(method, types) || !needs.isRefinable(method) ||
        !types.unify(method, method.head.args, args, binding.data()))
      return;
    MethodPlan &plan = planFor(id);
    ArrayRef<VariableId> outputs = plan.join.outputVariables();
    Objects values(outputs.size());
    instances.clear();
    plan.join.forEach(world, closure.truth(), binding.data(), [&] {
      for (auto [value, output] : llvm::zip(values, outputs))
        value = binding[output.index];
      instances.intern(id, values);
      world.work += 30;
      return !mustStop();
    });
    for (auto instance : instances.ids()) {
      for (auto [value, output] : llvm::zip(instances.args(instance), outputs))
        binding[output.index] = value;
      addMethod(id, task, plan.precondition, binding.data());
    }
  }

  void addMethod(MethodId id, GroundTaskId task, const Formula &precondition, ObjectId *binding) {
    const Method &method = model.method(id);
    SmallVector<uint32_t, 8> subtasks;
    for (const TaskCall &subtask : method.subtasks) {
      Objects args = valuesIn(subtask.args, binding);
      if (!types.fits(model.tasks[subtask.task], args))
        return;
      subtasks.push_back(graph.tasks.intern(subtask.task, args).index);
    }
    graph.operators.push_back(
        {task, id, guardFor(method, precondition, binding), graph.store(subtasks)});
  }

  void addAction(GroundTaskId task, const Task &action, ArrayRef<ObjectId> args) {
    Objects binding = bindingFor(action, args);
    Guard guard = guardFor(action, action.precondition, binding.data());
    auto first = static_cast<uint32_t>(graph.changes.size());
    for (const Effect &effect : action.effects)
      forEachWitness(action, effect.when, true, effect.forall, binding.data(), [&] {
        Writes writes;
        fireEffect(effect, world, binding.data(), /*isRelaxed=*/true, writes);
        SmallVector<uint32_t, 16> literals;
        for (FactId fact : writes.deletes)
          literals.push_back(GroundGraph::literalOf(fact, false));
        for (FactId fact : writes.adds)
          literals.push_back(GroundGraph::literalOf(fact, true));
        GroundGraph::Span updates{uint32_t(graph.updates.size()), 0};
        for (const Change &change : effect.changes)
          change.match(ignore<Literal, Cost>, [&](const Update &) {
            graph.updates.push_back(*bound(change, binding.data()).as<Update>());
            ++updates.size;
          });
        graph.changes.push_back({guardFor(action, effect.when, binding.data()),
                                 graph.store(literals), writes.cost, updates});
      });
    graph.operators.push_back(
        {task, {}, guard, {first, static_cast<uint32_t>(graph.changes.size() - first)}});
  }

  /// Binds `variables` in turn to each value under which `formula` might be `positive`.
  void forEachWitness(const Schema &scope, const Formula &formula, bool positive,
                      ArrayRef<Term> variables, ObjectId *binding, function_ref<void()> visit) {
    if (variables.empty())
      return visit();
    std::unique_ptr<Condition> &join = witnessJoins[&formula];
    if (!join) {
      join = std::make_unique<Condition>(scope);
      join->require(formula, positive);
      for (Term variable : variables)
        join->addOutput(variable.variable());
    }
    for (const Objects &values : join->distinctSolutions(world, closure.truth(), binding)) {
      for (auto [variable, value] : llvm::zip(variables, values))
        binding[variable.variable().index] = value;
      world.work += 30;
      if (!mustStop())
        visit();
    }
    for (Term variable : variables)
      binding[variable.variable().index] = {};
  }

  /// The literal for an atom, or nothing if its value, then in `value`, is known for good.
  std::optional<uint32_t> groundAtom(const Atom &atom, bool positive, const ObjectId *binding,
                                     bool &value) {
    FactId fact = world.facts().find(atom.predicate, valuesIn(atom.args, binding));
    if (closure.mayHold.contains(fact) && !closure.mustHold.contains(fact))
      return GroundGraph::literalOf(fact, positive);
    value = positive == closure.mustHold.contains(fact);
    return std::nullopt;
  }

  /// A comparison or its negation, which is decided here if its value cannot change.
  Formula expandComparison(const Schema &scope, const Formula &formula, ObjectId *binding) {
    std::unique_ptr<Condition> &test = comparisons[&formula];
    if (!test) {
      test = std::make_unique<Condition>(scope);
      test->require(formula);
    }
    bool mayHold = test->holds(world, closure.truth(), binding);
    return mayHold && world.dependsOnState(formula) ? bound(formula, binding)
                                                    : Formula::constant(mayHold);
  }

  /// `formula` is in normal form. Quantifiers run only over the values that can matter.
  Formula expand(const Schema &scope, const Formula &formula, ObjectId *binding) {
    bool positive = !formula.is<Negation>();
    auto combine = [&](bool needsAll, ArrayRef<Term> variables) {
      std::vector<Formula> parts;
      for (const Formula &part : formula.parts())
        forEachWitness(scope, part, !needsAll, variables, binding,
                       [&] { parts.push_back(expand(scope, part, binding)); });
      return needsAll ? Formula::allOf(std::move(parts)) : Formula::anyOf(std::move(parts));
    };
    return formula.withoutNegation().match(
        [&](const Junction &junction) { return combine(junction.needsAll(true), {}); },
        [](const Negation &) -> Formula { llvm_unreachable("not in normal form"); },
        [&](const Quantifier &each) { return combine(each.isUniversal, each.variables); },
        [&](const Atom &atom) {
          bool value = false;
          std::optional<uint32_t> literal = groundAtom(atom, positive, binding, value);
          return literal ? Formula::of({PredicateId(*literal / 2), positive, {}})
                         : Formula::constant(value);
        },
        [&](const Equality &equality) {
          return Formula::constant(positive == llvm::all_equal(valuesIn(equality.args, binding)));
        },
        [&](const SortTest &test) {
          return Formula::constant(positive == types.has(test.term.valueIn(binding), test.type));
        },
        [&](const Comparison &) { return expandComparison(scope, formula, binding); });
  }

  Guard guardFor(const Schema &scope, const Formula &formula, ObjectId *binding) {
    SmallVector<uint32_t, 16> literals;
    Formula rest;
    formula.forEachConjunct([&](const Formula &part) {
      // Most parts are literals, which need no formula on the way.
      const auto *atom = part.withoutNegation().as<Atom>();
      bool value = true;
      if (!atom)
        return normalized(expand(scope, part, binding)).forEachConjunct([&](const Formula &ground) {
          if (std::optional<Literal> literal = ground.asLiteral())
            literals.push_back(
                GroundGraph::literalOf(FactId(literal->predicate.index), literal->positive));
          else
            rest.conjoin(ground);
        });
      if (auto literal = groundAtom(*atom, !part.is<Negation>(), binding, value))
        literals.push_back(*literal);
      if (!value)
        rest.conjoin(Formula::constant(false));
    });
    if (rest.isTrue())
      return {graph.store(literals), None};
    graph.formulas.push_back(std::move(rest));
    return {graph.store(literals), static_cast<uint32_t>(graph.formulas.size() - 1)};
  }

  const Model &model;
  function_ref<bool(uint64_t)> shouldStop;
  TypeIndex types;
  Interpreter interpreter;
  World &world;
  Hierarchy hierarchy;
  Needs needs;
  Closure closure;
  GroundGraph graph;
  std::vector<std::unique_ptr<MethodPlan>> plans; ///< The initial network's is the last.
  llvm::DenseMap<const Formula *, std::unique_ptr<Condition>> witnessJoins, comparisons;
  TupleTable<Id<struct InstanceTag>, MethodId, ObjectId> instances;
  uint64_t nextPoll = 0;
  bool isStopped = false;
};

} // namespace

std::optional<GroundGraph> instantiate(const Model &model,
                                       function_ref<bool(uint64_t)> shouldStop) {
  return Instantiator(model, shouldStop).run();
}

} // namespace hddl
