// Conditions and effects over arguments that are still to be chosen.
#include "Search/Sat/SymbolicState.h"

#include "Analysis/Needs.h"

namespace hddl {

static Slot slotOf(Term term, const Slots &slots) {
  return term.isVariable() ? slots[term.variable().index] : Slot{{term.object()}, {}, true};
}

/// Whether two terms are certain to have the same value.
static bool areAliases(Term a, Term b, const Slots &slots) {
  if (!a.isVariable() || !b.isVariable())
    return false;
  ChoiceId choice = slots[a.variable().index].choice;
  return a == b || (choice && choice == slots[b.variable().index].choice);
}

/// The positions of the arguments that are open, without those that repeat an earlier one.
static SmallVector<unsigned, 4> openPositions(ArrayRef<Term> args, const Slots &slots) {
  SmallVector<unsigned, 4> open;
  for (auto [position, term] : llvm::enumerate(args))
    if (term.isVariable() && !slots[term.variable().index].isFixed() &&
        llvm::none_of(open, [&](unsigned other) { return areAliases(args[other], term, slots); }))
      open.push_back(position);
  return open;
}

static bool canStandFor(ArrayRef<Term> args, ArrayRef<ObjectId> objects, const Slots &slots) {
  for (auto [position, term] : llvm::enumerate(args)) {
    if (term.isVariable() ? !slots[term.variable().index].allows(objects[position])
                          : term.object() != objects[position])
      return false;
    for (size_t earlier = 0; earlier < position; ++earlier)
      if (objects[earlier] != objects[position] && areAliases(args[earlier], term, slots))
        return false;
  }
  return true;
}

/// Fixes `variables` in turn to each tuple of objects of their types.
static void forEachTuple(const TypeIndex &types, const Schema &scope, ArrayRef<Term> variables,
                         Slots &slots, function_ref<void()> visit) {
  if (variables.empty())
    return visit();
  VariableId first = variables.front().variable();
  for (ObjectId object : types.members(scope.variables[first].type)) {
    slots[first.index] = {{object}, {}, true};
    forEachTuple(types, scope, variables.drop_front(), slots, visit);
  }
}

SymbolicState::SymbolicState(World &world, Clauses &clauses, Choices &choices)
    : world(world), clauses(clauses), choices(choices) {
  for (FactId fact : world.facts().ids())
    values.push_back(world.state().contains(fact) ? Always : Never);
  world.work += values.size();
}

Slot SymbolicState::slotFor(TypeId type) const {
  world.work += world.types.members(type).size() / 4;
  return {Domain(world.types.members(type))};
}

std::vector<FactId> SymbolicState::matches(PredicateId predicate, ArrayRef<Term> args,
                                           const Slots &slots) {
  std::vector<FactId> found;
  auto consider = [&](FactId fact) {
    world.work += 3;
    if (valueOf(fact) != Never && canStandFor(args, world.facts().args(fact), slots))
      found.push_back(fact);
  };
  auto objectsAt = [&](size_t position) -> Domain {
    return args[position].isVariable() ? slots[args[position].variable().index].domain
                                       : Domain{args[position].object()};
  };
  size_t best = None, fewest = world.rows(predicate).size();
  for (size_t position = 0; position < args.size() && fewest > 1; ++position) {
    const World::Column &column = world.column(predicate, position);
    size_t count = 0;
    for (ObjectId object : objectsAt(position))
      count += column.length[object.index], ++world.work;
    if (count < fewest)
      best = position, fewest = count;
  }
  if (best == None) {
    llvm::for_each(world.rows(predicate), consider);
    return found;
  }
  const World::Column &column = world.column(predicate, best);
  for (ObjectId object : objectsAt(best))
    for (uint32_t row = column.first[object.index]; row != None; row = column.next[row])
      consider(world.rows(predicate)[row]);
  return found;
}

/// Returns false if the literal cannot hold.
bool SymbolicState::narrowOnce(const Literal &literal, Slots &slots) {
  auto keep = [&](Term term, ArrayRef<ObjectId> allowed) {
    if (!term.isVariable())
      return llvm::binary_search(allowed, term.object());
    slots[term.variable().index].narrow(allowed);
    return !slots[term.variable().index].domain.empty();
  };
  auto drop = [&](Term term, ArrayRef<ObjectId> excluded) {
    Domain rest = slotOf(term, slots).domain;
    llvm::erase_if(rest, [&](ObjectId each) { return llvm::is_contained(excluded, each); });
    return keep(term, rest);
  };
  ArrayRef<Term> args = literal.args;
  if (!literal.predicate) {
    Slot a = slotOf(args[0], slots), b = slotOf(args[1], slots);
    if (literal.positive)
      return keep(args[0], b.domain) && keep(args[1], a.domain);
    return (!b.isFixed() || drop(args[0], b.domain)) && (!a.isFixed() || drop(args[1], a.domain));
  }

  SmallVector<unsigned, 4> open = openPositions(args, slots);
  if (!literal.positive && open.size() > 1)
    return true;
  std::vector<FactId> facts = matches(literal.predicate, args, slots);
  if (!literal.positive)
    llvm::erase_if(facts, [&](FactId fact) { return valueOf(fact) != Always; });
  if (facts.empty() || open.empty())
    return facts.empty() != literal.positive;
  return llvm::all_of(open, [&](unsigned position) {
    Domain objects;
    for (FactId fact : facts)
      objects.push_back(world.facts().args(fact)[position]);
    llvm::sort(objects);
    world.work += 3 * objects.size();
    return literal.positive ? keep(args[position], objects) : drop(args[position], objects);
  });
}

bool SymbolicState::narrow(ArrayRef<Literal> literals, Slots &slots) {
  auto breadthOf = [&](const Literal &literal) {
    size_t total = 0;
    for (Term term : literal.args)
      total += term.isVariable() ? slots[term.variable().index].domain.size() : 0;
    return total;
  };
  // A literal is looked at again if its slots have lost something since.
  SmallVector<size_t, 16> seenAt(literals.size(), SIZE_MAX);
  for (bool isStable = false; !std::exchange(isStable, true);)
    for (auto [literal, breadth] : llvm::zip(literals, seenAt)) {
      if (breadth == breadthOf(literal))
        continue;
      world.work += 12;
      if (!narrowOnce(literal, slots))
        return false;
      breadth = breadthOf(literal);
      isStable = false;
    }
  return true;
}

void SymbolicState::require(Lit guard, const Schema &scope, const Formula &formula, Slots &slots) {
  SmallVector<VariableId> free;
  formula.collectFreeVariables(free);
  for (VariableId variable : free)
    choices.settle(guard, slots[variable.index]);
  encode(guard, scope, formula, true, slots);
}

void SymbolicState::encode(Lit guard, const Schema &scope, const Formula &formula, bool positive,
                           Slots &slots) {
  world.work += 8;
  formula.match(
      [&](const Junction &junction) {
        bool needsAll = junction.needsAll(positive);
        Lits options = {-guard};
        for (auto [index, part] : llvm::enumerate(junction.parts))
          encode(needsAll ? guard : options.emplace_back(clauses.fresh()), scope, part,
                 junction.wantsOf(index, positive), slots);
        if (!needsAll)
          clauses.add(options);
      },
      [&](const Negation &negation) { encode(guard, scope, *negation.part, !positive, slots); },
      [&](const Quantifier &each) { encodeQuantifier(guard, scope, each, positive, slots); },
      [&](const Atom &atom) {
        positive ? requireTrue(guard, atom, slots) : requireFalse(guard, atom, slots);
      },
      [&](const Equality &equality) {
        Slot a = slotOf(equality.args[0], slots), b = slotOf(equality.args[1], slots);
        positive ? choices.requireEqual(guard, a, b) : choices.requireDifferent(guard, a, b);
      },
      [&](const SortTest &test) {
        Slot slot = slotOf(test.term, slots);
        for (ObjectId object : slot.domain)
          if (world.types.has(object, test.type) != positive)
            clauses.add({-guard, -choices.is(slot, object)});
      },
      [](const Comparison &) { llvm_unreachable("this engine does not support numbers"); });
}

void SymbolicState::requireFalse(Lit guard, const Atom &atom, const Slots &slots) {
  for (FactId fact : matches(atom.predicate, atom.args, slots)) {
    Lits clause = {guard, valueOf(fact)};
    clause.append(selection(atom.args, world.facts().args(fact), slots));
    llvm::transform(clause, clause.begin(), std::negate<>());
    clauses.add(clause);
  }
}

void SymbolicState::encodeQuantifier(Lit guard, const Schema &scope, const Quantifier &quantifier,
                                     bool positive, Slots &slots) {
  auto encodeBody = [&] { encode(guard, scope, *quantifier.body, positive, slots); };
  if (quantifier.needsAll(positive))
    return forEachTuple(world.types, scope, quantifier.variables, slots, encodeBody);
  for (Term term : quantifier.variables) {
    Slot &witness = slots[term.variable().index] = slotFor(scope.variables[term.variable()].type);
    choices.settle(guard, witness);
  }
  encodeBody();
}

/// The literals that say that `args` are `objects`.
Lits SymbolicState::selection(ArrayRef<Term> args, ArrayRef<ObjectId> objects,
                              const Slots &slots) const {
  Lits lits;
  for (auto [term, object] : llvm::zip(args, objects))
    if (term.isVariable())
      lits.push_back(choices.is(slots[term.variable().index], object));
  return lits;
}

void SymbolicState::requireTrue(Lit guard, const Atom &atom, const Slots &slots) {
  std::vector<FactId> facts = matches(atom.predicate, atom.args, slots);
  SmallVector<unsigned, 4> open = openPositions(atom.args, slots);
  Lits prefix = {-guard};
  if (facts.empty())
    return clauses.add(prefix);
  requireOneOf(prefix, facts, open, atom.args, slots, true);
  // The other direction adds nothing but propagation.
  std::reverse(open.begin(), open.end());
  if (open.size() == 2)
    requireOneOf(prefix, facts, open, atom.args, slots, false);
}

/// Unless a literal of `prefix` is true, the arguments at `positions` are those of one of `facts`,
/// which holds. The clauses form a trie, so they are as many as the facts, not as all tuples.
void SymbolicState::requireOneOf(Lits &prefix, MutableArrayRef<FactId> facts,
                                 ArrayRef<unsigned> positions, ArrayRef<Term> args,
                                 const Slots &slots, bool checksFacts) {
  Lits clause = prefix;
  if (positions.empty()) {
    clause.push_back(checksFacts ? valueOf(facts.front()) : Always);
    return clauses.add(clause);
  }
  auto objectOf = [&](FactId fact) { return world.facts().args(fact)[positions.front()]; };
  llvm::sort(facts, [&](FactId a, FactId b) {
    return std::pair(objectOf(a), a) < std::pair(objectOf(b), b);
  });
  world.work += 6 * facts.size();
  const Slot &slot = slots[args[positions.front()].variable().index];
  while (!facts.empty()) {
    ObjectId object = objectOf(facts.front());
    size_t count =
        llvm::find_if(facts, [&](FactId each) { return objectOf(each) != object; }) - facts.begin();
    prefix.push_back(-clause.emplace_back(choices.is(slot, object)));
    requireOneOf(prefix, facts.take_front(count), positions.drop_front(), args, slots, checksFacts);
    prefix.pop_back();
    facts = facts.drop_front(count);
  }
  if (clause.size() - prefix.size() < slot.domain.size())
    clauses.add(clause);
}

void SymbolicState::addAction(Lit guard, const Task &action, ArrayRef<Literal> precondition,
                              Slots &slots) {
  for (const Effect &effect : action.effects)
    forEachTuple(world.types, action, effect.forall, slots, [&] {
      Lit trigger = guard;
      if (!effect.when.isTrue()) {
        std::vector<Literal> literals;
        collectLiterals(effect.when, literals);
        if (Slots narrowed = slots; !narrow(literals, narrowed))
          return;
        Lit holds = clauses.fresh();
        trigger = clauses.allOf({guard, holds});
        encode(trigger, action, effect.when, true, slots);
        encode(clauses.allOf({guard, -holds}), action, effect.when, false, slots);
      }
      for (const Change &change : effect.changes)
        change.match(
            [&](const Literal &literal) { addEffect(trigger, literal, precondition, slots); },
            ignore<Cost>,
            [](const Update &) { llvm_unreachable("this engine does not support numbers"); });
    });
}

/// True if one of its variables is not bound.
bool SymbolicState::mayHold(const Literal &literal, const ObjectId *binding) const {
  Objects args = valuesIn(literal.args, binding);
  if (llvm::is_contained(args, ObjectId()))
    return true;
  if (!literal.predicate)
    return (args[0] == args[1]) == literal.positive;
  return valueOf(world.facts().find(literal.predicate, args)) !=
         (literal.positive ? Never : Always);
}

void SymbolicState::addEffect(Lit trigger, const Literal &effect, ArrayRef<Literal> precondition,
                              const Slots &slots) {
  Objects binding;
  for (const Slot &slot : slots)
    binding.push_back(slot.isFixed() ? slot.domain.front() : ObjectId());
  auto write = [&](ArrayRef<ObjectId> objects) {
    world.work += 12 + 2 * precondition.size();
    for (auto [term, object] : llvm::zip(effect.args, objects))
      if (term.isVariable())
        binding[term.variable().index] = object;
    if (!llvm::all_of(precondition,
                      [&](const Literal &each) { return mayHold(each, binding.data()); }))
      return;
    Lits parts = selection(effect.args, objects, slots);
    parts.push_back(trigger);
    Causes &causes = step[world.intern(effect.predicate, objects)];
    (effect.positive ? causes.adds : causes.deletes).push_back(clauses.allOf(parts));
  };
  if (!effect.positive) {
    for (FactId fact : matches(effect.predicate, effect.args, slots))
      write(Objects(world.facts().args(fact)));
    return;
  }

  Objects objects;
  auto extend = [&](auto &self) -> void {
    if (!canStandFor(ArrayRef(effect.args).take_front(objects.size()), objects, slots))
      return;
    if (objects.size() == effect.args.size())
      return write(objects);
    Slot slot = slotOf(effect.args[objects.size()], slots);
    for (ObjectId object : slot.domain) {
      objects.push_back(object);
      self(self);
      objects.pop_back();
    }
  };
  extend(extend);
}

/// An add wins over a delete.
Lit SymbolicState::successor(Lit old, const Causes &causes) {
  if (old == Never || llvm::is_contained(causes.deletes, Always))
    return clauses.anyOf(causes.adds);
  if (llvm::is_contained(causes.adds, Always) || (old == Always && causes.deletes.empty()))
    return Always;
  Lit next = clauses.fresh();
  Lits clause = causes.adds;
  clause.append({-next, old});
  clauses.add(clause);
  for (Lit deletes : causes.deletes) {
    clause.back() = -deletes;
    clauses.add(clause);
  }
  for (Lit adds : causes.adds)
    clauses.add({-adds, next});
  clause = causes.deletes;
  clause.append({-old, next});
  clauses.add(clause);
  return next;
}

void SymbolicState::finishStep() {
  values.resize(world.facts().size(), Never);
  for (auto &[fact, causes] : step)
    values[fact] = successor(values[fact], causes);
  step.clear();
}

} // namespace hddl
