// What conditions and effects read and write, and the terms that they mention.
//
// An analysis or a pass that cares for no more than that asks here, and need not know the kinds.
#pragma once

#include "IR/Effect.h"

namespace hddl {

using AccessVisitor = function_ref<void(Symbol, ArrayRef<Term> args)>;

void forEachRead(const Expression &expression, AccessVisitor visit);
void forEachRead(const Formula &formula, AccessVisitor visit);
/// In its condition and its amounts. The targets of updates do not count.
void forEachRead(const Effect &effect, AccessVisitor visit);
void forEachWrite(const Effect &effect, AccessVisitor visit);

/// Every argument, and every variable that a quantifier binds.
void forEachTerm(Formula &formula, function_ref<void(Term &)> visit);
void forEachTerm(Change &change, function_ref<void(Term &)> visit);
void forEachTerm(Effect &effect, function_ref<void(Term &)> visit);
template <typename Part> void forEachTerm(const Part &part, function_ref<void(Term)> visit) {
  forEachTerm(const_cast<Part &>(part),
              function_ref<void(Term &)>([&](Term &term) { visit(term); }));
}

/// `part`, with objects in place of the variables that `binding` binds.
template <typename Part> Part bound(Part part, const ObjectId *binding) {
  forEachTerm(part, [&](Term &term) {
    if (ObjectId value = term.valueIn(binding))
      term = value;
  });
  return part;
}

} // namespace hddl
