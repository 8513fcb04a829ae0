// --linearize: orders each network so that providers come before consumers, where that can be told.
#include "Passes/Passes.h"

#include "Analysis/Needs.h"
#include "IR/Printer.h"

namespace hddl {

/// How much better `first` before `second` looks than the other way round. The needs assume a total
/// order, so this is only a guess.
static int preference(const Hierarchy &hierarchy, const Needs &needs, const Method &method,
                      const TaskCall &first, const TaskCall &second) {
  auto benefit = [&](const TaskCall &earlier, const TaskCall &later) {
    int total = 0;
    if (needs.isRefinable(later.task))
      for (const Literal &need : needs.of(later.task)) {
        Literal literal{need.predicate, need.positive, substitute(need.args, later.args)};
        total += int(hierarchy.mayAchieve(earlier.task, literal, method)) -
                 int(hierarchy.mayAchieve(earlier.task, literal.negated(), method));
      }
    return total;
  };
  return benefit(first, second) - benefit(second, first);
}

static std::vector<TaskCall> chooseOrder(const Hierarchy &hierarchy, const Needs &needs,
                                         const Method &method) {
  constexpr size_t MaxCompared = 300;
  size_t count = method.subtasks.size();
  if (count > MaxCompared)
    return method.subtasks;
  std::vector<int> score(count), waitsFor(count);
  auto weigh = [&](unsigned other, int sign) {
    for (unsigned index = 0; index < count; ++index)
      score[index] += sign * preference(hierarchy, needs, method, method.subtasks[index],
                                        method.subtasks[other]);
    for (auto [earlier, later] : method.orderings)
      waitsFor[later] += earlier == other ? sign : 0;
  };
  auto left = llvm::to_vector(llvm::seq<unsigned>(0, count));
  for (unsigned index : left)
    weigh(index, 1);

  std::vector<TaskCall> order;
  while (!left.empty()) {
    auto *best = llvm::min_element(left, [&](unsigned a, unsigned b) {
      return std::pair(waitsFor[a], -score[a]) < std::pair(waitsFor[b], -score[b]);
    });
    order.push_back(method.subtasks[*best]);
    weigh(*best, -1);
    left.erase(best);
  }
  return order;
}

static bool linearize(PassContext &context) {
  Model &model = context.model;
  const Method *partial = model.firstPartialOrder();
  if (!partial)
    return true;
  context.diags.note({}, "--linearize fixes one order, and may lose solutions; " +
                             describeMethod(*partial) + " is the first that it orders");
  TypeIndex types(model);
  Hierarchy hierarchy(model, types, PredicateSet(model));
  Needs needs(model, hierarchy);
  model.forEachNetwork([&](Method &method) {
    if (!method.isTotallyOrdered)
      method.subtasks = chooseOrder(hierarchy, needs, method);
    method.isTotallyOrdered = true;
    method.orderings.clear();
  });
  model.mayLackSolutions = true;
  return true;
}

const Pass LinearizePass = {
    .name = "linearize", .summary = "Fix a total order; this may lose solutions", .run = linearize};

} // namespace hddl
