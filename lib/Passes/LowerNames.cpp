// --lower-names: names that every planner reads, and that none confuses with another.
#include "Pass/Editing.h"
#include "Passes/Passes.h"

#include "llvm/ADT/StringSet.h"

namespace hddl {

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

/// A problem that uses a name which is gone gets an error. One must not be misread without a word:
/// that happens if a name passes to something else, or if it declares a renamed constant again.
static bool isSafeWithoutProblem(const Model &before, const Model &after, Diagnostics &diags) {
  auto check = [&](const auto &old, const auto &renamed, bool mayChange) {
    return llvm::all_of(old.ids(), [&](auto id) {
      auto heir = renamed.lookup(old[id].name);
      if (heir == id || (!heir && mayChange))
        return true;
      diags.error(old[id].range, "renaming '" + old[id].name +
                                     "' needs the problem as well as the domain: a problem that "
                                     "uses the name would mean something else");
      return false;
    });
  };
  return check(before.objects, after.objects, false) && check(before.types, after.types, true) &&
         check(before.tasks, after.tasks, true) && check(before.functions, after.functions, true) &&
         check(before.predicates, after.predicates, true);
}

static bool lowerNames(PassContext &context) {
  // The keywords of HDDL, and those of Ruby, into which HyperTensioN compiles a model.
  constexpr llvm::StringLiteral Reserved =
      "and or not imply exists forall when increase either sortof typeof define domain problem "
      "minimize number object root alias begin break case class def defined do else elsif end "
      "ensure equal false for if in module next nil redo rescue retry return self super then true "
      "undef unless until while yield abort apply applicable extend generate planning print printf "
      "puts raise send state";
  Model &model = context.model;
  std::optional<Model> before = model.hasProblem ? std::nullopt : std::optional(model);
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
  model.functions.renameAll([&](const Schema &function) {
    return model.costFunction && &function == &model.functions[model.costFunction]
               ? function.name
               : choose(function);
  });
  model.types.renameAll([&](const Type &type) {
    if (type.alternatives.empty())
      return &type == &model.types[ObjectType] ? "object" : choose(type);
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
  return !before || isSafeWithoutProblem(*before, model, context.diags);
}

const Pass LowerNamesPass = {.name = "lower-names",
                             .summary = "Rename to lower-case identifiers, unique across all kinds",
                             .run = lowerNames};

} // namespace hddl
