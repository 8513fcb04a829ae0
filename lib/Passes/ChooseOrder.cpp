// A method with few orders gets a copy for each. One with many becomes a loop that picks the next
// subtask, and notes in the state which are done.
#include "Passes/ChooseOrder.h"

#include "Analysis/Hierarchy.h"
#include "Pass/Editing.h"
#include "Passes/Linearize.h"
#include "Support/Tuning.h"

namespace hddl {

using Order = std::vector<unsigned>;

/// Extends `order` in every way, the written one first. False if there are too many.
static bool listOrders(const Neighbours &neighbours, Order &order, std::vector<Order> &all) {
  size_t count = neighbours.earlier.size();
  if (order.size() == count)
    all.push_back(order);
  auto isTaken = [&](unsigned index) { return llvm::is_contained(order, index); };
  for (unsigned next = 0; next < count && all.size() <= tuning::MaxOrderCopies; ++next)
    if (!isTaken(next) && llvm::all_of(neighbours.earlier[next], isTaken)) {
      order.push_back(next);
      listOrders(neighbours, order, all);
      order.pop_back();
    }
  return all.size() <= tuning::MaxOrderCopies;
}

/// Without interleaving or recursion one instance of the method is active at a time, so the marks
/// need no arguments.
static void makeLoop(Editor editor, Method &method) {
  VariableList shared, seen;
  collectVariables(method.head.args, seen);
  method.precondition.collectFreeVariables(seen);
  method.constraints.collectFreeVariables(seen);
  for (const TaskCall &subtask : method.subtasks) {
    VariableList own;
    collectVariables(subtask.args, own);
    for (VariableId variable : own)
      collectVariables(Term(variable), llvm::is_contained(seen, variable) ? shared : seen);
  }

  // Names are numbered here, since finding a free one takes time in the number of its namesakes.
  std::string stem = "part" + std::to_string(editor.model.tasks.size()) + "-";
  TaskCall loop = editor.addHelperTask(stem + "rest", method, shared);
  Neighbours neighbours(method);
  std::vector<Literal> marks;
  Formula allDone;
  Effect clear;
  for (auto [index, subtask] : llvm::enumerate(method.subtasks)) {
    std::string name = stem + std::to_string(index);
    const Literal &done = marks.emplace_back(editor.addPredicate(name, method, {}));
    Formula isNext = Formula::of(done.negated());
    for (unsigned earlier : neighbours.earlier[index])
      isNext.conjoin(Formula::of(marks[earlier]));
    TaskCall mark = editor.addHelperAction(name, method, {{done}});
    editor.addHelperMethod(name, method, loop, isNext, {subtask, mark, loop});
    allDone.conjoin(Formula::of(done));
    clear.changes.emplace_back(done.negated());
  }
  editor.addHelperMethod(stem + "end", method, loop, allDone,
                         {editor.addHelperAction(stem + "clear", method, clear)});
  method.subtasks = {loop};
}

PlanMap leaveOrderToSearch(Model &model) {
  TypeIndex types(model);
  Hierarchy hierarchy(model, types, SymbolSet(model));
  PlanMap map = PlanMap::identity(model);
  Editor editor{model, map};
  for (MethodId id : model.methods.ids()) {
    if (model.methods[id].isTotallyOrdered)
      continue;
    Method method = model.methods[id];
    Order partial;
    std::vector<Order> orders;
    if (method.subtasks.size() <= tuning::MaxCopiedSubtasks &&
        listOrders(Neighbours(method), partial, orders)) {
      for (const Order &order : llvm::drop_begin(orders)) {
        Method copy = method;
        for (auto [subtask, index] : llvm::zip(copy.subtasks, order))
          subtask = method.subtasks[index];
        map.addMethod(model, std::move(copy), id);
      }
    } else if (!hierarchy.isRecursive(method.head.task)) {
      makeLoop(editor, method);
      model.methods[id] = std::move(method);
    }
  }
  if (!model.network.isTotallyOrdered)
    makeLoop(editor, model.network);
  useWrittenOrder(model);
  return map;
}

} // namespace hddl
