// One-hot variables, and the equalities between them.
#include "Search/Sat/Choices.h"

namespace hddl {

bool Slot::narrow(ArrayRef<ObjectId> allowed) {
  size_t before = domain.size();
  llvm::erase_if(domain, [&](ObjectId each) { return !llvm::binary_search(allowed, each); });
  isSettled &= domain.size() == before;
  return domain.size() != before;
}

Lit Choices::literalOf(ChoiceId choice, ObjectId object) const {
  const Domain &objects = choices[choice].objects;
  const ObjectId *found = llvm::lower_bound(objects, object);
  assert(found != objects.end() && *found == object);
  return choices[choice].first + static_cast<Lit>(found - objects.begin());
}

void Choices::settle(Lit guard, Slot &slot) {
  if (std::exchange(slot.isSettled, true) || (!slot.choice && slot.isFixed()))
    return;
  Lits options;
  if (slot.choice) {
    for (ObjectId object : slot.domain)
      options.push_back(literalOf(slot.choice, object));
  } else if (!slot.domain.empty()) {
    // So the solver has nothing to decide in the parts of the tree that it does not use.
    while (options.size() < slot.domain.size())
      clauses.add({-options.emplace_back(clauses.fresh()), guard});
    slot.choice = choices.add({slot.domain, options.front()});
    clauses.atMostOne(options);
  }
  options.push_back(-guard);
  clauses.add(options);
}

Lit Choices::is(const Slot &slot, ObjectId object) const {
  assert(slot.isSettled);
  return !slot.allows(object) ? Never : slot.isFixed() ? Always : literalOf(slot.choice, object);
}

void Choices::requireEqual(Lit guard, const Slot &a, const Slot &b) {
  if (a.choice && a.choice == b.choice)
    return;
  for (ObjectId object : a.domain)
    clauses.add({-guard, -is(a, object), is(b, object)});
  // These follow from the above, but not by propagation alone.
  for (ObjectId object : b.domain)
    if (a.allows(object))
      clauses.add({-guard, -is(b, object), is(a, object)});
}

void Choices::requireDifferent(Lit guard, const Slot &a, const Slot &b) {
  for (ObjectId object : a.domain)
    clauses.add({-guard, -is(a, object), -is(b, object)});
}

ObjectId Choices::valueOf(const Slot &slot) const {
  const ObjectId *value =
      llvm::find_if(slot.domain, [&](ObjectId each) { return clauses.isTrue(is(slot, each)); });
  assert(value != slot.domain.end());
  return *value;
}

} // namespace hddl
