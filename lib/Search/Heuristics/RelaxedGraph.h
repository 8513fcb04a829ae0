// A ground model with deletes and orderings ignored, as an AND/OR graph.
#pragma once

#include "IR/Model.h"

namespace hddl {

/// The relaxed composition of Höller, Bercher, Behnke and Biundo ("A Generic Method to Guide HTN
/// Progression Search with Classical Heuristics", ICAPS 2018). The nodes are literals and tasks. An
/// action gives its task and its effects; a method gives its task, once it has its subtasks.
struct RelaxedGraph {
  struct Operator {
    std::vector<uint32_t> needs; ///< Literals, then subtasks.
    std::vector<uint32_t> gives; ///< Its task first.
  };

  explicit RelaxedGraph(const Model &model)
      : firstTask(2 * model.predicates.size()), nodeCount(firstTask + model.tasks.size()),
        operators(model.tasks.size()), goal(nodesOf(model.goal.condition)) {
    for (TaskId id : model.tasks.ids()) {
      if (!model.tasks[id].isAction)
        continue;
      Operator &action =
          operators[id.index] = {nodesOf(model.tasks[id].precondition), {nodeOf(id)}};
      for (const Effect &effect : model.tasks[id].effects)
        for (const Literal &literal : effect.literals())
          action.gives.push_back(nodeOf(literal.predicate, literal.positive));
    }
    for (const Method &method : model.methods) {
      operators.push_back({nodesOf(method.precondition), {nodeOf(method.head.task)}});
      for (const TaskCall &subtask : method.subtasks)
        operators.back().needs.push_back(nodeOf(subtask.task));
    }
  }

  static uint32_t nodeOf(PredicateId fact, bool positive) {
    return 2 * fact.index + (positive ? 0 : 1);
  }
  uint32_t nodeOf(TaskId task) const { return firstTask + task.index; }

  /// What is more than a literal is left out, which only relaxes further.
  static std::vector<uint32_t> nodesOf(const Formula &condition) {
    std::vector<uint32_t> nodes;
    condition.forEachConjunct([&](const Formula &part) {
      if (std::optional<Literal> literal = part.asLiteral())
        nodes.push_back(nodeOf(literal->predicate, literal->positive));
    });
    return nodes;
  }

  uint32_t firstTask;
  uint32_t nodeCount;
  /// The actions by task, with gaps for compound tasks, and then the methods.
  std::vector<Operator> operators;
  std::vector<uint32_t> goal;
};

} // namespace hddl
