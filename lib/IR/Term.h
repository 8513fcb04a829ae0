// The arguments of atoms, functions and tasks.
#pragma once

#include "Support/Id.h"
#include "Support/LLVM.h"
#include "Support/OneOf.h"

namespace hddl {

using TypeId = Id<struct TypeTag>;
using ObjectId = Id<struct ObjectTag>;
using PredicateId = Id<struct PredicateTag>;
using FunctionId = Id<struct FunctionTag>;
using VariableId = Id<struct VariableTag>;

/// What a state gives values to.
using Symbol = OneOf<PredicateId, FunctionId>;

/// An object, or a variable of the enclosing schema.
class Term {
public:
  Term() = default;
  Term(ObjectId object) : bits(object.index) {}
  Term(VariableId variable) : bits(variable.index | VariableBit) {}

  bool isVariable() const { return (bits & VariableBit) != 0; }
  VariableId variable() const { return VariableId(bits & ~VariableBit); }
  ObjectId object() const { return ObjectId(bits); }

  /// The object under `binding`, which is indexed by variable; none if the variable is unbound.
  ObjectId valueIn(const ObjectId *binding) const {
    return isVariable() ? binding[variable().index] : object();
  }
  /// This term with variable `i` replaced by `terms[i]`.
  Term substitute(ArrayRef<Term> terms) const {
    return isVariable() ? terms[variable().index] : *this;
  }

  auto operator<=>(const Term &) const = default;

private:
  static constexpr uint32_t VariableBit = uint32_t(1) << 31;
  uint32_t bits = 0;
};

using Terms = SmallVector<Term, 4>;
using Objects = SmallVector<ObjectId, 12>;

inline Terms termsOf(ArrayRef<ObjectId> objects) { return {objects.begin(), objects.end()}; }

inline Objects valuesIn(ArrayRef<Term> terms, const ObjectId *binding) {
  Objects values;
  for (Term term : terms)
    values.push_back(term.valueIn(binding));
  return values;
}

inline Terms substitute(ArrayRef<Term> terms, ArrayRef<Term> replacements) {
  Terms result;
  for (Term term : terms)
    result.push_back(term.substitute(replacements));
  return result;
}

} // namespace hddl
