// --lower-types: `either` becomes a parent type, and several types of an object one subtype.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include <map>

namespace hddl {

static bool lowerTypes(PassContext &context) {
  Model &model = context.model;
  model.types.renameAll([](const Type &type) {
    if (type.alternatives.empty())
      return type.name;
    std::string name = StringRef(type.name).drop_front().drop_back().str();
    std::replace(name.begin(), name.end(), ' ', '-');
    return name;
  });
  for (TypeId id : model.types.ids()) {
    SmallVector<TypeId, 2> alternatives = std::exchange(model.types[id].alternatives, {});
    if (llvm::is_contained(alternatives, ObjectType)) {
      forEachSchema(model, [&](Schema &schema) {
        for (Variable &variable : schema.variables)
          variable.type = variable.type == id ? ObjectType : variable.type;
      });
      model.forEachCondition([&](Schema &, Formula &condition) {
        condition.walk([&](Formula &part) {
          if (auto *test = part.as<SortTest>(); test && test->type == id)
            test->type = ObjectType;
        });
      });
      continue;
    }
    for (TypeId alternative : alternatives)
      if (!llvm::is_contained(model.types[alternative].parents, id))
        model.types[alternative].parents.push_back(id);
  }

  std::map<SmallVector<TypeId, 1>, TypeId> intersections;
  for (Object &object : model.objects) {
    if (object.types.size() > 1)
      llvm::erase(object.types, ObjectType);
    if (object.types.size() == 1)
      continue;
    TypeId &both = intersections[object.types];
    if (!both)
      both = model.types.add({model.types.freshName("both"), {}, object.types, {}});
    object.types = {both};
  }
  return true;
}

const Pass LowerTypesPass = {.name = "lower-types",
                             .summary = "Remove `either`, and objects of several types",
                             .run = lowerTypes};

} // namespace hddl
