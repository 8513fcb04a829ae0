// Closes the type hierarchy and sorts the objects into it.
#include "IR/TypeIndex.h"

namespace hddl {

TypeIndex::TypeIndex(const Model &model)
    : subtypes(model.types.size(), llvm::BitVector(model.types.size())),
      memberSets(model.types.size(), llvm::BitVector(model.objects.size())),
      memberLists(model.types.size()) {
  IdVector<TypeId, SmallVector<TypeId, 2>> unions(model.types.size());
  for (TypeId type : model.types.ids())
    for (TypeId alternative : model.types[type].alternatives)
      unions[alternative].push_back(type);

  IdVector<TypeId, SmallVector<TypeId, 4>> supertypes(model.types.size());
  for (TypeId type : model.types.ids()) {
    if (!model.types[type].alternatives.empty())
      continue;
    SmallVector<TypeId> pending = {type, ObjectType};
    while (!pending.empty()) {
      TypeId super = pending.pop_back_val();
      if (subtypes[super].test(type.index))
        continue;
      subtypes[super].set(type.index);
      supertypes[type].push_back(super);
      llvm::append_range(pending, model.types[super].parents);
      llvm::append_range(pending, unions[super]);
    }
  }

  for (ObjectId object : model.objects.ids())
    for (TypeId declared : model.objects[object].types)
      for (TypeId type : supertypes[declared])
        if (!has(object, type)) {
          memberSets[type].set(object.index);
          memberLists[type].push_back(object);
        }
}

} // namespace hddl
