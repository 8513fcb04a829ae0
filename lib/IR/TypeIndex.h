// Which objects have which types.
#pragma once

#include "IR/Model.h"

#include "llvm/ADT/BitVector.h"

namespace hddl {

/// A snapshot: it does not follow later changes to the model's types and objects.
class TypeIndex {
public:
  explicit TypeIndex(const Model &model);

  bool has(ObjectId object, TypeId type) const { return memberSets[type].test(object.index); }
  ArrayRef<ObjectId> members(TypeId type) const { return memberLists[type]; }
  bool shareObjects(TypeId a, TypeId b) const {
    return a == b || memberSets[a].anyCommon(memberSets[b]);
  }
  /// Whether some type lies within both, so that another problem might have a shared object.
  bool shareSubtype(TypeId a, TypeId b) const { return subtypes[a].anyCommon(subtypes[b]); }
  /// Whether every object of `narrow` is one of `wide`, in any problem.
  bool isSubtype(TypeId narrow, TypeId wide) const {
    return !subtypes[narrow].test(subtypes[wide]);
  }

  /// Whether `term` of `scope` may be written where a `wanted` is expected. A variable may be of a
  /// wider type, which narrows it.
  bool mayFill(const Schema &scope, Term term, TypeId wanted) const {
    if (!term.isVariable())
      return has(term.object(), wanted);
    TypeId given = scope.variables[term.variable()].type;
    return given == wanted || shareSubtype(given, wanted) || shareObjects(given, wanted);
  }

  /// Extends `binding` of `schema` so that `terms` equal `values`, keeping to the variables' types.
  /// A missing value matches anything. On failure `binding` may be partly extended.
  bool unify(const Schema &schema, ArrayRef<Term> terms, ArrayRef<ObjectId> values,
             ObjectId *binding) const {
    for (size_t i = 0; i < terms.size(); ++i) {
      if (!values[i])
        continue;
      if (ObjectId known = terms[i].valueIn(binding)) {
        if (known != values[i])
          return false;
      } else if (has(values[i], schema.variables[terms[i].variable()].type)) {
        binding[terms[i].variable().index] = values[i];
      } else {
        return false;
      }
    }
    return true;
  }

  /// Whether each value that is present has the type of its parameter.
  bool fits(const Schema &schema, ArrayRef<ObjectId> values) const {
    for (size_t i = 0; i < values.size(); ++i)
      if (values[i] && !has(values[i], schema.variables[VariableId(i)].type))
        return false;
    return true;
  }

private:
  IdVector<TypeId, llvm::BitVector> subtypes; ///< Declared types only, no `either`.
  IdVector<TypeId, llvm::BitVector> memberSets;
  IdVector<TypeId, std::vector<ObjectId>> memberLists;
};

} // namespace hddl
