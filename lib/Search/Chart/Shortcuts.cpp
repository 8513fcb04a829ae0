// The results of tasks are a greatest fixed point, like their needs.
#include "Search/Chart/Shortcuts.h"

#include "Analysis/Needs.h"

namespace hddl {

Shortcuts::Shortcuts(const Model &model, const Hierarchy &hierarchy)
    : model(model), hierarchy(hierarchy), results(model.tasks.size()),
      byMethod(model.methods.size()) {
  for (TaskId id : model.tasks.ids()) {
    if (model.tasks[id].isAction)
      results[id].emplace();
    for (const Effect &effect : model.tasks[id].effects)
      if (effect.isUnconditional())
        llvm::append_range(*results[id], effect.literals());
  }
  for (ArrayRef<TaskId> component : hierarchy.components())
    for (bool isStable = false; !std::exchange(isStable, true);)
      for (TaskId task : component)
        isStable &= !updateResults(task) || !hierarchy.isRecursive(task);
  for (MethodId id : model.methods.ids())
    if (isTurn(id))
      findShortcuts(id);
}

bool Shortcuts::isTurn(MethodId id) const {
  const Method &method = model.methods[id];
  return method.subtasks.size() > 1 && method.subtasks.back().task == method.head.task;
}

std::optional<std::vector<Literal>> Shortcuts::resultsOf(ArrayRef<TaskCall> calls) const {
  std::vector<Literal> all;
  for (const TaskCall &call : calls) {
    if (!results[call.task])
      return std::nullopt;
    for (const Literal &result : *results[call.task])
      all.push_back({result.predicate, result.positive, substitute(result.args, call.args)});
  }
  return all;
}

bool Shortcuts::updateResults(TaskId task) {
  std::optional<std::vector<Literal>> &common = results[task];
  size_t before = common ? common->size() : None;
  for (MethodId id : hierarchy.methodsOf(task)) {
    const Method &method = model.methods[id];
    std::optional<std::vector<Literal>> own = resultsOf(method.subtasks);
    if (!own)
      continue;
    // A method that changes nothing stands for "it is so already".
    if (own->empty())
      collectLiterals(method.precondition, *own);
    std::vector<Literal> visible;
    for (const Literal &literal : *own)
      if (std::optional<Literal> seen = inTermsOfTask(method, literal);
          seen && seen->predicate && !llvm::is_contained(visible, *seen) &&
          (!common || llvm::is_contained(*common, *seen)))
        visible.push_back(std::move(*seen));
    common = std::move(visible);
  }
  return common && common->size() != before;
}

void Shortcuts::findShortcuts(MethodId id) {
  const Method &method = model.methods[id];
  auto given = resultsOf(ArrayRef(method.subtasks).drop_back());
  auto wanted = resultsOf(method.subtasks.back());
  if (!given || !wanted)
    return;
  auto isKnown = [&](Term term) {
    return !term.isVariable() || llvm::is_contained(method.head.args, term);
  };
  for (const Literal &aim : *wanted)
    for (const Literal &result : *given) {
      Shortcut shortcut;
      bool fits = aim.predicate == result.predicate && aim.positive == result.positive;
      for (size_t index = 0; fits && index < aim.args.size(); ++index) {
        if (result.args[index] == aim.args[index])
          continue;
        if ((fits = !isKnown(result.args[index]) && isKnown(aim.args[index])))
          shortcut.emplace_back(result.args[index].variable(), aim.args[index]);
      }
      if (fits && !llvm::is_contained(byMethod[id], shortcut))
        byMethod[id].push_back(std::move(shortcut));
    }
}

} // namespace hddl
