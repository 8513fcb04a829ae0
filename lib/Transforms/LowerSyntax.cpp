// --lower-types, --lower-heads, --lower-names and --drop-costs: spellings that planners trip on.
#include "Transforms/Editing.h"
#include "Transforms/Passes.h"

#include "llvm/ADT/StringSet.h"

#include <map>

namespace hddl {

bool lowerTypes(PassContext &context) {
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
      forEachCondition(model, [&](Schema &, Formula &condition) {
        condition.walk(
            [&](Formula &part) { part.type = part.type == id ? ObjectType : part.type; });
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

bool lowerHeads(PassContext &context) {
  Model &model = context.model;
  if (model.network.arity != 0 || !model.network.constraints.isTrue() ||
      model.network.subtasks.empty())
    if (model.hasProblem)
      Editor{model, context.map}.wrapRoot();
  for (Method &method : model.methods) {
    VariableList added;
    for (auto [index, arg] : llvm::enumerate(method.head.args)) {
      if (arg.isVariable() && llvm::find(method.head.args, arg) == &arg)
        continue;
      added.push_back(method.variables.add(model.tasks[method.head.task].parameters()[index]));
      method.precondition.conjoin(Formula::of(Literal{{}, true, {added.back(), arg}}));
      arg = added.back();
    }
    setParameters(method, parametersAnd(method, added));
  }
  return true;
}

static std::string identifier(StringRef name) {
  std::string result;
  for (char c : name)
    if (llvm::isAlnum(c))
      result += llvm::toLower(c);
    else if (!result.empty() && result.back() != '_')
      result += '_';
  result = StringRef(result).rtrim('_').str();
  return !result.empty() && llvm::isAlpha(result.front()) ? result : "n" + result;
}

bool lowerNames(PassContext &context) {
  // The keywords of HDDL, and those of Ruby, into which HyperTensioN compiles a model.
  constexpr llvm::StringLiteral Reserved =
      "and or not imply exists forall when increase either sortof typeof define domain problem "
      "minimize number object root alias begin break case class def defined do else elsif end "
      "ensure equal false for if in module next nil redo rescue retry return self super then true "
      "undef unless until while yield abort apply applicable extend generate planning print printf "
      "puts raise send state";
  Model &model = context.model;
  llvm::StringMap<unsigned> taken;
  for (StringRef word : llvm::split(Reserved, ' '))
    taken[word] = 1;
  auto choose = [&](const auto &named) {
    std::string stem = identifier(named.name), name = stem;
    while (!taken.try_emplace(name, 1).second)
      name = stem + "_" + std::to_string(++taken[stem]);
    return name;
  };
  model.tasks.renameAll(choose);
  model.objects.renameAll(choose);
  model.methods.renameAll(choose);
  model.predicates.renameAll(choose);
  model.functions.renameAll(choose);
  model.types.renameAll([&](const Type &type) {
    if (type.alternatives.empty())
      return &type == &model.types[ObjectType] ? type.name : choose(type);
    std::string spelling = "(either";
    for (TypeId alternative : type.alternatives)
      spelling += " " + model.types[alternative].name;
    return spelling + ")";
  });
  model.domainName = choose(Schema{model.domainName});
  model.problemName = choose(Schema{model.problemName});
  forEachSchema(model, [](Schema &schema) {
    llvm::StringSet<> own;
    for (Variable &variable : schema.variables) {
      std::string stem = "?" + identifier(variable.name);
      variable.name = stem;
      for (unsigned suffix = 2; !own.insert(variable.name).second; ++suffix)
        variable.name = stem + "_" + std::to_string(suffix);
    }
  });
  return true;
}

bool dropCosts(PassContext &context) {
  Model &model = context.model;
  for (Task &task : model.tasks) {
    for (Effect &effect : task.effects)
      effect.costs.clear();
    llvm::erase_if(task.effects, [](const Effect &effect) { return effect.literals.empty(); });
  }
  model.functions = {};
  model.functionTerms.clear();
  model.functionValues.clear();
  model.hasCosts = false;
  return true;
}

} // namespace hddl
