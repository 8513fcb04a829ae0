// Orders the conjuncts of a condition into a join, the most selective first.
#include "State/Condition.h"

#include <limits>

namespace hddl {
namespace {

using Conjunct = Condition::Conjunct;
using Op = JoinStep::Op;
using Conjuncts = SmallVector<const Conjunct *, 12>;

/// Pushes negations inward as far as that yields conjuncts. An `exists` dissolves, since unbound
/// variables are existential anyway, and leaves a mark that its types must have objects.
void flatten(const Formula &formula, bool positive, std::vector<Conjunct> &out) {
  auto keepWhole = [&] {
    SmallVector<VariableId> free;
    formula.collectFreeVariables(free);
    out.push_back({&formula, positive, false, {}, {free.begin(), free.end()}});
  };
  formula.match(
      [&](const Junction &junction) {
        if (!junction.needsAll(positive))
          return keepWhole();
        for (auto [index, part] : llvm::enumerate(junction.parts))
          flatten(part, junction.wantsOf(index, positive), out);
      },
      [&](const Negation &negation) { flatten(*negation.part, !positive, out); },
      [&](const Quantifier &quantifier) {
        if (quantifier.needsAll(positive))
          return keepWhole();
        out.push_back({&formula, positive});
        flatten(*quantifier.body, positive, out);
      },
      [&](const Atom &atom) {
        out.push_back({nullptr, positive, false, atom.predicate, atom.args});
      },
      [&](const Equality &equality) {
        out.push_back({nullptr, positive, false, {}, equality.args});
      },
      [&](const SortTest &) { keepWhole(); }, [&](const Comparison &) { keepWhole(); });
}

class JoinPlanner {
public:
  JoinPlanner(const World &world, const Schema &scope, SmallVector<bool, 32> bound,
              ArrayRef<VariableId> outputs)
      : world(world), scope(scope), bound(std::move(bound)), outputs(outputs) {}

  Join plan(ArrayRef<Conjunct> all) {
    Conjuncts pending;
    for (const Conjunct &conjunct : all)
      pending.push_back(&conjunct);
    return plan(pending);
  }

private:
  Join plan(Conjuncts &pending) {
    join.reserve(pending.size() + outputs.size());
    while (true) {
      emitTests(pending);
      if (pending.empty())
        break;
      if (!emitIndependentPart(pending) && !emitAssignment(pending) && !emitScan(pending) &&
          !emitEnumeration(pending))
        break;
    }
    for (VariableId output : outputs)
      if (isFree(output))
        enumerate(output);
    return std::move(join);
  }

  bool isFree(Term term) const { return term.isVariable() && !bound[term.variable().index]; }
  bool isOutput(Term term) const { return llvm::is_contained(outputs, term.variable()); }
  TypeId typeOf(Term term) const { return scope.variables[term.variable()].type; }

  JoinStep &emit(Op op, ArrayRef<Term> terms, bool positive = true) {
    JoinStep &step = join.emplace_back();
    step.op = op;
    step.positive = positive;
    step.terms.assign(terms.begin(), terms.end());
    return step;
  }

  Join planBranch(const Formula &formula, bool positive) const {
    std::vector<Conjunct> parts;
    flatten(formula, positive, parts);
    return JoinPlanner(world, scope, bound, {}).plan(parts);
  }

  /// The conjuncts whose variables are all bound, the simple ones first.
  void emitTests(Conjuncts &pending) {
    for (bool simple : {true, false})
      llvm::erase_if(pending, [&](const Conjunct *conjunct) {
        const Formula *formula = conjunct->formula;
        if ((!formula || formula->is<SortTest>() || formula->is<Comparison>()) != simple ||
            llvm::any_of(conjunct->terms, [&](Term term) { return isFree(term); }))
          return false;
        emitTest(*conjunct);
        return true;
      });
  }

  void emitTest(const Conjunct &conjunct) {
    const Formula *formula = conjunct.formula;
    bool positive = conjunct.positive;
    if (!formula) {
      emit(conjunct.predicate ? Op::Test : Op::Equal, conjunct.terms, positive).predicate =
          conjunct.predicate;
      return;
    }
    formula->match(
        [&](const Junction &junction) {
          JoinStep &step = emit(Op::Any, {});
          for (auto [index, part] : llvm::enumerate(junction.parts))
            step.branches.push_back(planBranch(part, junction.wantsOf(index, positive)));
        },
        [&](const Quantifier &quantifier) {
          auto lacksObjects = [&](Term term) { return world.types.members(typeOf(term)).empty(); };
          if (quantifier.needsAll(positive)) // True if there is no counterexample.
            emit(Op::Any, {}, false).branches.push_back(planBranch(*formula, !positive));
          else if (llvm::any_of(quantifier.variables, lacksObjects))
            emit(Op::Any, {});
        },
        [&](const SortTest &test) { emit(Op::Sort, test.term, positive).type = test.type; },
        [&](const Comparison &comparison) {
          JoinStep &step = emit(Op::Compare, {}, positive);
          step.comparison = &comparison;
          step.dependsOnState = world.dependsOnState(*formula);
        },
        ignore<Negation, Atom, Equality>); // `flatten` leaves none of these.
  }

  /// The conjuncts that are linked to `seed` through unbound variables, and those variables.
  std::pair<Conjuncts, Terms> connected(const Conjunct *seed, const Conjuncts &pending) const {
    Conjuncts part = {seed};
    Terms variables;
    for (size_t next = 0; next < part.size(); ++next)
      for (Term term : part[next]->terms) {
        if (!isFree(term) || llvm::is_contained(variables, term))
          continue;
        variables.push_back(term);
        for (const Conjunct *other : pending)
          if (llvm::is_contained(other->terms, term) && !llvm::is_contained(part, other))
            part.push_back(other);
      }
    return {part, variables};
  }

  /// A group that binds no output needs one solution, not one for each solution of the rest.
  bool emitIndependentPart(Conjuncts &pending) {
    Conjuncts seen;
    for (const Conjunct *seed : pending) {
      if (llvm::is_contained(seen, seed))
        continue;
      auto [part, variables] = connected(seed, pending);
      seen.append(part);
      if (outputs.empty() && part.size() == pending.size())
        return false;
      if (llvm::any_of(variables, [&](Term term) { return isOutput(term); }))
        continue;
      const Conjuncts &taken = part;
      llvm::erase_if(pending,
                     [&](const Conjunct *each) { return llvm::is_contained(taken, each); });
      emit(Op::Any, {}).branches.push_back(JoinPlanner(world, scope, bound, {}).plan(part));
      return true;
    }
    return false;
  }

  bool emitAssignment(Conjuncts &pending) {
    for (const Conjunct *&conjunct : pending) {
      if (!conjunct->isEquality() || !conjunct->positive ||
          isFree(conjunct->terms[0]) == isFree(conjunct->terms[1]))
        continue;
      Term target = conjunct->terms[0], source = conjunct->terms[1];
      if (!isFree(target))
        std::swap(target, source);
      emit(Op::Assign, {target, source}).type = typeOf(target);
      bound[target.variable().index] = true;
      pending.erase(&conjunct);
      return true;
    }
    return false;
  }

  size_t distinctValues(PredicateId predicate, unsigned position) const {
    return world.types.members(world.model.predicates[predicate].parameters()[position].type)
        .size();
  }

  /// How many matches to expect if the true facts are spread evenly.
  double estimate(const Conjunct &atom) const {
    auto matches = static_cast<double>(std::max<size_t>(1, world.initialCount(atom.predicate)));
    for (auto [position, term] : llvm::enumerate(atom.terms))
      if (!isFree(term))
        matches /=
            static_cast<double>(std::max<size_t>(1, distinctValues(atom.predicate, position)));
    return matches;
  }

  bool emitScan(Conjuncts &pending) {
    const Conjunct **best = nullptr;
    double fewest = std::numeric_limits<double>::infinity();
    for (const Conjunct *&conjunct : pending)
      if (conjunct->isAtom() && conjunct->positive && estimate(*conjunct) < fewest) {
        fewest = estimate(*conjunct);
        best = &conjunct;
      }
    if (!best)
      return false;

    JoinStep &step = emit(Op::Scan, (*best)->terms);
    step.predicate = (*best)->predicate;
    for (auto [position, term] : llvm::enumerate(step.terms))
      if (!isFree(term) && (step.column == None || distinctValues(step.predicate, position) >
                                                       distinctValues(step.predicate, step.column)))
        step.column = position;
    for (Term term : step.terms) {
      step.binds.push_back(isFree(term) ? typeOf(term) : TypeId());
      if (term.isVariable())
        bound[term.variable().index] = true;
    }
    pending.erase(best);
    return true;
  }

  bool emitEnumeration(const Conjuncts &pending) {
    std::optional<Term> best;
    auto size = [&](Term term) { return world.types.members(typeOf(term)).size(); };
    for (const Conjunct *conjunct : pending)
      for (Term term : conjunct->terms)
        if (isFree(term) && (!conjunct->isHint || isOutput(term)) &&
            (!best || size(term) < size(*best)))
          best = term;
    if (best)
      enumerate(best->variable());
    return best.has_value();
  }

  void enumerate(VariableId variable) {
    emit(Op::Enumerate, {Term(variable)}).type = typeOf(variable);
    bound[variable.index] = true;
  }

  const World &world;
  const Schema &scope;
  SmallVector<bool, 32> bound;
  ArrayRef<VariableId> outputs;
  Join join;
};

/// Room for these is made at once, since a conjunct is slow to move.
constexpr size_t UsualConjuncts = 8;

void addOnce(SmallVectorImpl<VariableId> &variables, VariableId variable) {
  if (!llvm::is_contained(variables, variable))
    variables.push_back(variable);
}

} // namespace

void Condition::require(const Formula &formula, bool positive) {
  if (formula.isTrue() && positive)
    return;
  conjuncts.reserve(UsualConjuncts);
  flatten(formula, positive, conjuncts);
  formula.collectFreeVariables(inputs);
}

void Condition::add(const Literal &literal, bool isHint) {
  // Quadratic, so only while it is cheap; a duplicate does no harm.
  constexpr size_t MaxCompared = 64;
  for (Conjunct &known : MutableArrayRef(conjuncts).take_front(MaxCompared))
    if (!known.formula && known.predicate == literal.predicate &&
        known.positive == literal.positive && known.terms == literal.args) {
      known.isHint &= isHint;
      return;
    }
  conjuncts.reserve(UsualConjuncts);
  conjuncts.push_back({nullptr, literal.positive, isHint, literal.predicate, literal.args});
  for (Term term : literal.args)
    if (term.isVariable())
      addOnce(inputs, term.variable());
}

void Condition::addOutput(VariableId variable) {
  addOnce(outputs, variable);
  addOnce(inputs, variable);
}

std::vector<Objects> Condition::distinctSolutions(World &world, Truth truth, ObjectId *binding) {
  std::vector<Objects> rows;
  forEach(world, truth, binding, [&] {
    Objects &row = rows.emplace_back();
    for (VariableId output : outputs)
      row.push_back(binding[output.index]);
    return true;
  });
  llvm::sort(rows);
  rows.erase(llvm::unique(rows), rows.end());
  return rows;
}

const Join &Condition::joinFor(const World &world, const ObjectId *binding) {
  auto matches = [&](VariableId input, bool isBound) {
    return bool(binding[input.index]) == isBound;
  };
  for (const Variant &variant : variants)
    if (std::equal(inputs.begin(), inputs.end(), variant.isBound.begin(), matches))
      return variant.join;

  Variant &variant = variants.emplace_front();
  SmallVector<bool, 32> bound(scope->variables.size());
  SmallVector<VariableId> unbound;
  for (VariableId input : inputs)
    variant.isBound.push_back(bound[input.index] = bool(binding[input.index]));
  for (VariableId output : outputs)
    if (!bound[output.index])
      unbound.push_back(output);
  variant.join = JoinPlanner(world, *scope, std::move(bound), unbound).plan(conjuncts);
  // With nothing to bind, one solution is all there is.
  if (unbound.empty() && llvm::any_of(variant.join, [](const JoinStep &step) {
        return step.op == Op::Scan || step.op == Op::Enumerate;
      })) {
    JoinStep once;
    once.op = Op::Any;
    once.branches.push_back(std::exchange(variant.join, {}));
    variant.join.push_back(std::move(once));
  }
  return variant.join;
}

} // namespace hddl
