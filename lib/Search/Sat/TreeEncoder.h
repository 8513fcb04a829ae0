// All decomposition trees up to a depth of recursion, as one formula.
//
// The trees are laid over one another. A position has a candidate for each task that some tree has
// there, and the first subtasks of all their methods share its first child, and so on. A candidate
// is lifted: its arguments are choices (Schreiber, "Lilotane: A Lifted SAT-Based Approach to
// Hierarchical Planning", JAIR 2021).
//
// Positions are encoded in the order of execution, each down to its actions before the next. So it
// is known which facts may hold where a method starts, and what cannot apply there is never
// encoded.
#pragma once

#include "Analysis/Needs.h"
#include "IR/Plan.h"
#include "Search/Sat/SymbolicState.h"

#include <deque>

namespace hddl {

/// What the encodings of all depths share. The model is totally ordered and has no numbers.
struct EncodingContext {
  explicit EncodingContext(const Model &model);

  /// The literals that have to hold where a method starts, its subtasks' needs among them.
  ArrayRef<Literal> needsOf(MethodId id);
  /// The least depth of recursion that the subtasks need; `None` if the method never applies.
  uint32_t depthOf(const Method &method) const;

  const Model &model;
  const TypeIndex types;
  World world;
  const Hierarchy hierarchy;
  const Needs needs;

private:
  IdVector<TaskId, uint32_t> depths;
  llvm::DenseMap<MethodId, std::vector<Literal>> methodNeeds;
};

class TreeEncoder {
public:
  /// No path of a tree has more than `depthBound` recursive tasks.
  TreeEncoder(EncodingContext &context, Clauses &clauses, uint32_t depthBound);

  /// Goes on until the formula is whole, and then returns true, or until the work limit.
  bool encode(uint64_t workLimit);
  /// Whether a method that might apply was left out for the depth bound.
  bool hasCutTrees() const { return hasCut; }
  /// Of the solution of the formula. It has no labels.
  Plan extractPlan() const;

private:
  struct Candidate;
  /// A method of a candidate.
  struct Instance {
    MethodId id;
    Lit isUsed = Always;
    Candidate *head = nullptr;
    uint32_t depth = 0;
    Slots slots;
    SmallVector<const Candidate *, 4> subtasks = {};
    bool isRuledOut = false;
  };
  /// A subtask of an instance.
  struct Use {
    Instance *instance;
    uint32_t index;
  };
  using Position = SmallVector<Use, 2>;
  struct Candidate {
    TaskId task;
    Position uses;
    Lit isUsed = Always;
    Slots slots = {};
    SmallVector<Instance *, 2> methods = {};
  };

  const TaskCall &callOf(Use use) const {
    return model.method(use.instance->id).subtasks[use.index];
  }
  void encodePosition(const Position &position);
  bool admits(Use use);
  Candidate &merge(TaskId task, Position uses);
  Slot mergeArgument(const Candidate &candidate, size_t position);
  void addMethods(Candidate &candidate);
  std::optional<Instance> instantiate(MethodId id, ArrayRef<Slot> args, uint32_t depth);
  void requireConditions(Instance &instance, ArrayRef<Slot> args);
  void narrowUses(const Candidate &candidate);
  void ruleOut(Instance &instance);

  EncodingContext &context;
  const Model &model;
  Clauses &clauses;
  Choices choices;
  SymbolicState state;
  const uint32_t depthBound;
  bool hasCut = false;

  std::deque<Instance> instances; ///< The initial task network first.
  std::deque<Candidate> candidates;
  std::vector<Position> pending; ///< The next one last.
};

} // namespace hddl
