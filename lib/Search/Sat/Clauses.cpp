// Folds constants, and counts the solver's effort without a clock.
#include "Search/Sat/Clauses.h"

#include "Support/Tuning.h"

#include "llvm/ADT/STLExtras.h"

#include <cadical.hpp>
#include <cmath>

namespace hddl {

/// For handing over one literal, or making room for one variable.
static constexpr uint64_t LiteralWork = 9, VariableWork = 30;

/// CaDiCaL does not tell how much it has propagated. So work is estimated from how often it learns
/// a clause or asks whether to stop, and from the size of the formula.
class Clauses::Solver final : CaDiCaL::Terminator, CaDiCaL::Learner {
public:
  Solver() {
    cadical.set("quiet", 1);
    // Most formulas here are large and easy, and have a solution. So decide from the root of the
    // tree on, try "unused" first, seldom restart, and do not simplify.
    cadical.set("reverse", 1);
    cadical.set("phase", 0);
    cadical.set("stabilizeonly", 1);
    for (const char *extra : {"lucky", "walk", "inprocessing"})
      cadical.set(extra, 0);
    cadical.connect_terminator(this);
    cadical.connect_learner(this);
  }

  int solve(uint64_t &work, uint64_t budget, function_ref<bool()> cancellation) {
    conflictWork = static_cast<uint64_t>(tuning::SatConflictFactor * std::sqrt(cadical.vars()));
    isCancelled = cancellation;
    spent = cadical.vars();
    limit = spent + budget;
    isAtConflict = false;
    int status = cadical.solve();
    work += spent;
    return status;
  }

  CaDiCaL::Solver cadical;

private:
  bool terminate() override {
    constexpr uint64_t PollWork = 300, PollsPerLook = 32;
    spent += PollWork;
    return (spent > limit && isAtConflict) || (++polls % PollsPerLook == 0 && isCancelled());
  }
  bool learning(int) override {
    spent += conflictWork;
    isAtConflict = spent > limit;
    return false;
  }
  void learn(int) override {}

  function_ref<bool()> isCancelled;
  uint64_t conflictWork = 0, spent = 0, limit = 0, polls = 0;
  /// A pause undoes all decisions, so it waits until something has been learned from them.
  bool isAtConflict = false;
};

Clauses::Clauses(uint64_t &work) : work(work) {}
Clauses::~Clauses() = default;

void Clauses::add(ArrayRef<Lit> clause) {
  ++work;
  if (llvm::is_contained(clause, Always))
    return;
  size_t start = pending.size();
  llvm::copy_if(clause, std::back_inserter(pending), [](Lit lit) { return lit != Never; });
  size_t count = pending.size() - start;
  literalCount += count;
  work += count / 2;
  hasEmptyClause |= count == 0;
  if (count > 1)
    return pending.push_back(0);
  units.insert(units.end(), pending.begin() + static_cast<ptrdiff_t>(start), pending.end());
  pending.resize(start);
}

Lit Clauses::allOf(ArrayRef<Lit> parts) {
  if (llvm::is_contained(parts, Never))
    return Never;
  Lits clause;
  for (Lit part : parts)
    if (part != Always)
      clause.push_back(-part);
  if (clause.size() <= 1)
    return clause.empty() ? Always : -clause.front();
  Lit all = fresh();
  for (Lit negated : clause)
    add({-all, -negated});
  clause.push_back(all);
  add(clause);
  return all;
}

Lit Clauses::anyOf(ArrayRef<Lit> parts) {
  return -allOf(llvm::to_vector<8>(llvm::map_range(parts, std::negate<>())));
}

/// In pairs if they are few. Otherwise they stand in a grid, of which one row and one column is
/// used (Chen, "A New SAT Encoding of the At-Most-One Constraint", 2010).
void Clauses::atMostOne(ArrayRef<Lit> lits) {
  if (lits.size() <= tuning::SatMaxPairwise) {
    for (auto [index, lit] : llvm::enumerate(lits))
      for (Lit earlier : lits.take_front(index))
        add({-earlier, -lit});
    return;
  }
  Lits columns(static_cast<size_t>(std::sqrt(lits.size())));
  Lits rows((lits.size() + columns.size() - 1) / columns.size());
  for (Lit &line : llvm::concat<Lit>(columns, rows))
    line = fresh();
  for (auto [index, lit] : llvm::enumerate(lits)) {
    add({-lit, columns[index % columns.size()]});
    add({-lit, rows[index / columns.size()]});
  }
  atMostOne(columns);
  atMostOne(rows);
}

/// Returns whether the solver has all clauses.
bool Clauses::load(uint64_t workLimit) {
  if (!solver)
    solver = std::make_unique<Solver>();
  CaDiCaL::Solver &cadical = solver->cadical;
  work += VariableWork * (variableCount - cadical.vars()) + LiteralWork * units.size();
  cadical.reserve(variableCount);
  for (Lit unit : std::exchange(units, {})) {
    cadical.add(unit);
    cadical.add(0);
  }
  for (; loaded < pending.size(); work += LiteralWork) {
    cadical.add(pending[loaded]);
    if (pending[loaded++] == 0 && work >= workLimit)
      return false;
  }
  pending = std::vector<Lit>();
  loaded = 0;
  return true;
}

Clauses::Answer Clauses::solve(uint64_t budget, function_ref<bool()> isCancelled) {
  if (hasEmptyClause)
    return Answer::Unsatisfiable;
  if (!load(work + budget))
    return Answer::Paused;
  constexpr int Satisfiable = 10, Unsatisfiable = 20;
  int status = solver->solve(work, budget, isCancelled);
  return status == Satisfiable     ? Answer::Satisfiable
         : status == Unsatisfiable ? Answer::Unsatisfiable
                                   : Answer::Paused;
}

bool Clauses::isTrue(Lit lit) const {
  return (solver->cadical.val(std::abs(lit)) > 0) == (lit > 0);
}

} // namespace hddl
