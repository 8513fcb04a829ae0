// Methods compiled for search: what to check and bind before each subtask.
#pragma once

#include "Analysis/Needs.h"
#include "State/Interpreter.h"

namespace hddl {

struct Rule {
  struct Step {
    /// Must hold before the subtask, and binds what it needs. It holds the method's precondition
    /// in the first step, an action's literals, and what later subtasks are known to need by now.
    Condition guard;
    bool isAction = false;
    bool hasMoreToCheck = false; ///< The action's precondition is more than literals.
    /// What later subtasks need, and this one may destroy but cannot bring back.
    std::vector<Literal> fragile;
    SmallVector<VariableId, 4> ends; ///< Variables not used after the subtask.
  };

  MethodId id;
  const Method *method = nullptr;
  /// One for each subtask, and a last one that binds the rest of the task's arguments.
  std::vector<Step> steps;
  /// The unconditional effects of the actions that follow a compound subtask.
  std::vector<Literal> laterEffects;
};

/// Compiles each method on first use.
class Rules {
public:
  Rules(const Model &model, const TypeIndex &types, SymbolSet disturbed);

  const Hierarchy hierarchy;
  const Needs needs;

  /// Those that can never apply are left out.
  ArrayRef<Rule *> of(TaskId task);
  /// Null if the method can never apply.
  Rule *of(MethodId method);
  /// For a network that is not part of the model. No step looks ahead to later ones.
  Rule compilePlain(const Method &network) const { return compile(network, RootMethod, false); }

private:
  Rule compile(const Method &method, MethodId id, bool looksAhead) const;
  void addLookahead(Rule &rule) const;

  const Model &model;
  const TypeIndex &types;
  std::vector<std::unique_ptr<Rule>> byMethod; ///< The initial task network is the last.
  IdVector<TaskId, std::optional<SmallVector<Rule *, 4>>> byTask;
};

} // namespace hddl
