// A propositional formula, and the solver for it. This is the only place that sees CaDiCaL.
#pragma once

#include "Support/LLVM.h"

#include <memory>
#include <vector>

namespace hddl {

/// A variable, or its negative for its negation.
using Lit = int;
using Lits = SmallVector<Lit, 8>;
constexpr Lit Always = 1, Never = -1;

class Clauses {
public:
  /// It adds its steps to `work`.
  explicit Clauses(uint64_t &work);
  ~Clauses();

  Lit fresh() { return ++variableCount; }
  void add(ArrayRef<Lit> clause);
  /// A literal that is equivalent to the conjunction, or to the disjunction.
  Lit allOf(ArrayRef<Lit> parts);
  Lit anyOf(ArrayRef<Lit> parts);
  void atMostOne(ArrayRef<Lit> lits);

  /// How many literals the clauses have.
  size_t size() const { return literalCount; }

  enum class Answer { Satisfiable, Unsatisfiable, Paused };
  /// Does about `budget` work. The next call goes on with what this one has learned.
  Answer solve(uint64_t budget, function_ref<bool()> isCancelled);
  /// After `Satisfiable`.
  bool isTrue(Lit lit) const;

private:
  class Solver;

  bool load(uint64_t workLimit);

  uint64_t &work;
  Lit variableCount = Always;
  size_t literalCount = 0;
  /// The solver gets the units first, so that it can drop what they satisfy. Each of the other
  /// clauses ends in 0.
  std::vector<Lit> units = {Always}, pending;
  size_t loaded = 0;
  bool hasEmptyClause = false;
  std::unique_ptr<Solver> solver;
};

} // namespace hddl
