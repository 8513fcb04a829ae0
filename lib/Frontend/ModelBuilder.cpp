// Declarations first, then bodies, so that the order of sections does not matter.
#include "Frontend/ModelBuilder.h"

#include "Frontend/NumberUse.h"
#include "Frontend/Resolver.h"

namespace hddl {
namespace {

class ModelBuilder {
public:
  ModelBuilder(Model &model, Diagnostics &diags)
      : model(model), diags(diags), resolver(model, diags) {}

  void build(const ast::Definition &domain, const ast::Definition *problem) {
    model.domainName = domain.name;
    model.mayLackSolutions = domain.isLinearized;
    if (!addTypes(domain.types))
      return;
    addObjects(domain.objects, true);
    if (problem)
      addObjects(problem->objects, false);
    NumberUse use(domain, problem);
    resolver.costName = use.costName;
    model.hasNumbers = use.goesBeyondCosts;
    addPredicates(domain);
    if (model.hasNumbers && !model.functions.lookup(TotalCost) && use.namesTotalCost)
      model.functions.add({TotalCost.str()});
    if (FunctionId cost = model.functions.lookup(TotalCost);
        cost && model.functions[cost].arity == 0)
      model.costFunction = cost;
    addTasks(domain.tasks);
    for (const ast::Declaration &method : domain.methods)
      addMethod(method);
    if (problem)
      addProblem(*problem);
  }

private:
  template <typename Table> bool isNew(const Table &table, StringRef noun, StringRef name) {
    auto earlier = table.lookup(name);
    if (earlier) {
      diags.error(rangeOf(name), "duplicate " + noun + " '" + name + "'");
      diags.note(table[earlier].range, "first declared here");
      resolver.poison(name);
    }
    return !earlier;
  }

  bool addTypes(const ast::TypedNames &written) {
    constexpr size_t MaxTypes = 10000;
    // To pandaPIparser `object` is a type like any other, and may have a parent.
    if (llvm::any_of(written, [](const ast::TypedName &each) {
          return each.name.equals_insensitive("object") && !each.type.empty() &&
                 !each.type.front().equals_insensitive("object");
        }))
      model.types.renameAll([](const Type &) { return "any-object"; });
    auto intern = [&](StringRef name) {
      TypeId known = model.types.lookup(name);
      return known ? known : model.types.add({name.str(), rangeOf(name), {}, {}});
    };
    for (const ast::TypedName &each : written)
      if (TypeId type = intern(each.name);
          type != ObjectType && each.name != model.types[type].name)
        diags.warning(rangeOf(each.name), "names ignore case, so '" + each.name + "' and '" +
                                              model.types[type].name + "' are one type");
    for (const ast::TypedName &each : written)
      for (StringRef parent : each.type) {
        intern(parent);
        if (model.types.size() > MaxTypes) {
          diags.error(rangeOf(each.name), "more types than the limit of " + Twine(MaxTypes));
          return false;
        }
        addParent(each.name, parent);
      }
    return true;
  }

  bool isWithin(TypeId type, TypeId ancestor) const {
    llvm::BitVector seen(model.types.size());
    for (SmallVector<TypeId> pending = {type}; !pending.empty();) {
      TypeId next = pending.pop_back_val();
      if (next == ancestor)
        return true;
      if (!seen.test(next.index))
        llvm::append_range(pending, model.types[next].parents);
      seen.set(next.index);
    }
    return false;
  }

  void addParent(StringRef name, StringRef parentName) {
    TypeId type = model.types.lookup(name), parent = model.types.lookup(parentName);
    if (parent == ObjectType || llvm::is_contained(model.types[type].parents, parent))
      return;
    if (type == parent) {
      diags.error(rangeOf(name), "cyclic types: '" + name + "' is its own parent");
      diags.note(rangeOf(parentName), "this applies to every name before it, across lines too");
    } else if (type == ObjectType || isWithin(parent, type)) {
      diags.error(rangeOf(name), "cyclic types: '" + name + "' is a subtype of '" + parentName +
                                     "', which is a subtype of '" + name + "'");
    } else {
      model.types[type].parents.push_back(parent);
    }
  }

  void addObjects(const ast::TypedNames &written, bool areConstants) {
    for (const ast::TypedName &each : written) {
      ObjectId id = model.objects.lookup(each.name);
      if (!id)
        id = model.objects.add({each.name.str(), rangeOf(each.name), {}, areConstants});
      else if (each.name != model.objects[id].name)
        diags.warning(rangeOf(each.name), "names ignore case, so '" + each.name + "' and '" +
                                              model.objects[id].name + "' are one object");
      SmallVector<TypeId, 1> &types = model.objects[id].types;
      bool wasDeclared = !types.empty();
      for (size_t i = 0; i < std::max<size_t>(each.type.size(), 1); ++i) {
        TypeId type = each.type.empty() ? ObjectType : resolver.type({each.type[i]});
        if (!each.type.empty() && !model.types.lookup(each.type[i]))
          resolver.poison(each.name);
        if (llvm::is_contained(types, type))
          continue;
        if (wasDeclared)
          diags.warning(rangeOf(each.name), "object '" + each.name + "' is declared as '" +
                                                model.types[types.front()].name + "' and as '" +
                                                model.types[type].name + "'; it has both types");
        types.push_back(type);
      }
    }
    resolver.invalidateTypes();
  }

  void addPredicates(const ast::Definition &domain) {
    auto add = [&](auto &table, StringRef noun, const ast::Declaration &written) {
      Schema schema;
      resolver.declareSignature(schema, written);
      if (isNew(table, noun, written.name))
        table.add(std::move(schema));
    };
    for (const ast::Declaration &predicate : domain.predicates)
      add(model.predicates, "predicate", predicate);
    for (const ast::Declaration &function : domain.functions) {
      if (!model.hasNumbers && function.name.equals_insensitive(resolver.costName))
        model.hasCosts = true;
      else
        add(model.functions, "function", function);
    }
  }

  /// Compound tasks get the lower ids, as they do when the printed model is read back.
  void addTasks(ArrayRef<ast::Declaration> tasks) {
    for (bool actions : {false, true})
      for (const ast::Declaration &written : tasks) {
        if (written.isAction != actions)
          continue;
        Task task;
        task.isAction = actions;
        resolver.declare(task, written);
        if (actions) {
          task.precondition = resolver.formula(written.precondition);
          task.effects = resolver.effects(written.effect);
        } else {
          warnIfStated(written.precondition,
                       "the precondition of a compound task is ignored; put it into its methods");
          warnIfStated(written.effect,
                       "the effect of a compound task is ignored; only actions change the state");
        }
        for (const Effect &effect : task.effects)
          model.hasCosts |= effect.has<Cost>();
        if (isNew(model.tasks, actions ? "action" : "task", written.name))
          model.tasks.add(std::move(task));
      }
  }

  void warnIfStated(const ast::Expr &ignored, const Twine &message) {
    if (!ignored.isEmpty())
      diags.warning(ignored.range, message);
  }

  void addMethod(const ast::Declaration &written) {
    Method method;
    resolver.declare(method, written);
    if (written.task)
      method.head = resolver.taskCall(*written.task);
    else
      diags.error(method.range, "method '" + written.name + "' has no ':task'");
    if (method.head.task && model.tasks[method.head.task].isAction)
      diags.error(method.head.range, "'" + model.tasks[method.head.task].name +
                                         "' is an action, and a method cannot decompose one");
    if (!written.effect.isEmpty())
      diags.error(written.effect.range, "a method's effects are not supported; put them into an "
                                        "action, and make that its first subtask");
    addNetwork(written, method);
    if (isNew(model.methods, "method", written.name))
      model.methods.add(std::move(method));
  }

  void addNetwork(const ast::Declaration &written, Method &method) {
    method.precondition = resolver.formula(written.precondition);
    method.constraints = resolver.formula(written.constraints);
    if (!written.causalLinks.empty())
      diags.warning(rangeOf(written.causalLinks), "causal links are ignored; use ':ordering'");
    llvm::StringMap<unsigned> labels;
    std::vector<StringRef> labelNames;
    for (const ast::Subtask &subtask : written.subtasks) {
      if (!subtask.label.empty() &&
          !labels.try_emplace(subtask.label.lower(), method.subtasks.size()).second)
        diags.error(rangeOf(subtask.label), "duplicate subtask label '" + subtask.label + "'");
      labelNames.push_back(subtask.label);
      method.subtasks.push_back(resolver.taskCall(subtask.call));
      method.subtasks.back().number = method.subtasks.size() - 1;
    }

    auto indexOf = [&](StringRef label) {
      auto [entry, isUnknown] = labels.try_emplace(label.lower(), None);
      if (isUnknown)
        diags.error(rangeOf(label),
                    "unknown subtask label '" + label + "'" + didYouMean(label, labelNames));
      return entry->second;
    };
    Orderings pairs;
    if (written.isOrdered)
      pairs = method.orderingPairs();
    for (const ast::Ordering &ordering : written.orderings) {
      unsigned earlier = indexOf(ordering.earlier), later = indexOf(ordering.later);
      if (earlier != None && later != None)
        pairs.emplace_back(earlier, later);
    }
    if ((!written.isOrdered || !written.orderings.empty()) && !method.setOrderings(pairs))
      diags.error(rangeOf(written.orderings.back().earlier),
                  "the ordering constraints of '" + written.name + "' form a cycle");
  }

  void addProblem(const ast::Definition &problem) {
    model.hasProblem = true;
    model.problemName = problem.name;
    model.problemDomainName = rangeOf(problem.domainName);
    if (problem.network) {
      resolver.declare(model.network, *problem.network);
      addNetwork(*problem.network, model.network);
    } else {
      diags.error(rangeOf(problem.name), "problem '" + problem.name +
                                             "' has no initial task network (:htn ...): it is a "
                                             "classical problem, not a hierarchical one");
    }
    model.init = resolver.facts(problem.facts);
    model.values = resolver.values(problem.facts);
    if (model.costFunction && !model.values.find(model.costFunction, {}).isDefined())
      model.values.set(model.costFunction, {}, Number(0));
    resolver.enter(model.goal);
    model.goal.condition = resolver.formula(problem.goal);
    model.goal.range = problem.goal.range;
    if (!model.hasNumbers)
      return;
    resolver.enter(model.goal);
    if (problem.metric)
      model.metric = {problem.maximizes, resolver.expression(*problem.metric, true)};
  }

  Model &model;
  Diagnostics &diags;
  Resolver resolver;
};

} // namespace

std::optional<Model> buildModel(const ast::Definition &domain, const ast::Definition *problem,
                                Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  Model model;
  ModelBuilder(model, diags).build(domain, problem);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  // Published domains name objects that only their problems declare.
  model.promoteConstants();
  return model;
}

} // namespace hddl
