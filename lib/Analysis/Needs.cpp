// A greatest fixed point: a task needs what all its methods need. It is sound by induction on the
// height of a decomposition.
#include "Analysis/Needs.h"

#include "Support/Tuning.h"

namespace hddl {

bool collectLiterals(const Formula &formula, std::vector<Literal> &literals) {
  bool isAll = true;
  makeRoom(literals, formula.parts().size());
  formula.forEachConjunct([&](const Formula &part) {
    std::optional<Literal> literal = part.asLiteral();
    isAll &= literal.has_value();
    if (literal && !llvm::is_contained(literals, *literal))
      literals.push_back(std::move(*literal));
  });
  return isAll;
}

std::optional<Literal> inTermsOfTask(const Method &method, const Literal &literal) {
  ArrayRef<Term> head = method.head.args;
  if (llvm::any_of(literal.args,
                   [&](Term term) { return term.isVariable() && !llvm::is_contained(head, term); }))
    return std::nullopt;
  std::optional<Literal> result = literal;
  for (Term &term : result->args)
    if (const Term *found = llvm::find(head, term); found != head.end())
      term = VariableId(found - head.begin());
  return result;
}

Needs::Needs(const Model &model, const Hierarchy &hierarchy)
    : model(model), hierarchy(hierarchy), needs(model.tasks.size()) {
  for (TaskId task : model.tasks.ids())
    if (model.tasks[task].isAction)
      collectLiterals(model.tasks[task].precondition, needs[task].emplace());
  for (ArrayRef<TaskId> component : hierarchy.components())
    for (bool changed = true; changed;) {
      changed = false;
      for (TaskId task : component)
        changed |= update(task) && hierarchy.isRecursive(task);
    }
}

bool Needs::isRefinable(const Method &method) const {
  return llvm::all_of(method.subtasks,
                      [&](const TaskCall &call) { return isRefinable(call.task); });
}

bool Needs::update(TaskId task) {
  std::optional<std::vector<Literal>> &common = needs[task];
  bool changed = false;
  for (MethodId id : hierarchy.methodsOf(task)) {
    if (common && common->empty())
      break;
    if (!isRefinable(model.methods[id]))
      continue;
    std::vector<Literal> own = atStart(model.methods[id]);
    size_t before = common ? common->size() : None;
    if (common)
      llvm::erase_if(*common, [&](const Literal &need) { return !llvm::is_contained(own, need); });
    else
      common = std::move(own);
    changed |= common->size() != before;
  }
  return changed;
}

/// What the method needs at its start, as far as its task's parameters can say it.
std::vector<Literal> Needs::atStart(const Method &method) const {
  std::vector<Literal> own, result;
  collectLiterals(method.precondition, own);
  collectLiterals(method.constraints, own);
  auto add = [&](const Literal &literal) {
    if (std::optional<Literal> need = inTermsOfTask(method, literal);
        need && result.size() < tuning::MaxNeeds && !llvm::is_contained(result, *need))
      result.push_back(std::move(*need));
  };
  llvm::for_each(own, add);
  for (const SubtaskNeed &need : ofSubtasks(method))
    if (need.earliest == 0)
      add(need.literal);
  return result;
}

std::vector<SubtaskNeed> Needs::ofSubtasks(const Method &method) const {
  std::vector<SubtaskNeed> result;
  size_t count = 0;
  for (const TaskCall &subtask : method.subtasks)
    count += of(subtask.task).size();
  result.reserve(count);
  for (unsigned index = 0; index < method.subtasks.size(); ++index) {
    const TaskCall &subtask = method.subtasks[index];
    for (const Literal &need : of(subtask.task)) {
      Literal literal{need.predicate, need.positive, substitute(need.args, subtask.args)};
      unsigned earliest = index;
      while (earliest > 0 && index - earliest < tuning::NeedsWindow &&
             !hierarchy.mayAchieve(method.subtasks[earliest - 1].task, literal, method))
        --earliest;
      result.push_back({std::move(literal), index, earliest});
    }
  }
  return result;
}

} // namespace hddl
