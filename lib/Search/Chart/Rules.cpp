// Binds each variable as late as it can, and checks each need as early as it can.
#include "Search/Chart/Rules.h"

namespace hddl {

Rules::Rules(const Model &model, const TypeIndex &types, SymbolSet disturbed)
    : hierarchy(model, types, std::move(disturbed)), needs(model, hierarchy), model(model),
      types(types), byMethod(model.methods.size() + 1), byTask(model.tasks.size()) {}

ArrayRef<Rule *> Rules::of(TaskId task) {
  std::optional<SmallVector<Rule *, 4>> &rules = byTask[task];
  if (rules)
    return *rules;
  SmallVector<Rule *, 4> &viable = rules.emplace();
  for (MethodId method : hierarchy.methodsOf(task))
    if (Rule *rule = of(method))
      viable.push_back(rule);
  return viable;
}

Rule *Rules::of(MethodId id) {
  std::unique_ptr<Rule> &rule = id == RootMethod ? byMethod.back() : byMethod[id.index];
  const Method &method = model.method(id);
  if (!rule && hasInstances(method, types) && needs.isRefinable(method))
    rule = std::make_unique<Rule>(compile(method, id, true));
  return rule.get();
}

static void forEachVariable(ArrayRef<Term> terms, function_ref<void(VariableId)> visit) {
  for (Term term : terms)
    if (term.isVariable())
      visit(term.variable());
}

Rule Rules::compile(const Method &method, MethodId id, bool looksAhead) const {
  size_t count = method.subtasks.size();
  Rule rule{id, &method, {}};
  rule.steps.reserve(count + 1);
  SmallVector<uint32_t, 16> lastUse(method.arity, None);
  for (const TaskCall &subtask : method.subtasks) {
    forEachVariable(subtask.args,
                    [&](VariableId each) { lastUse[each.index] = rule.steps.size(); });
    Rule::Step &step = rule.steps.emplace_back(Rule::Step{Condition(method)});
    const Task &task = model.tasks[subtask.task];
    if (!task.isAction)
      continue;
    step.isAction = true;
    task.precondition.forEachConjunct([&](const Formula &part) {
      if (std::optional<Literal> literal = part.asLiteral())
        step.guard.require(
            {literal->predicate, literal->positive, substitute(literal->args, subtask.args)});
      else
        step.hasMoreToCheck = true;
    });
    forEachVariable(subtask.args, [&](VariableId each) { step.guard.addOutput(each); });
  }
  rule.steps.push_back({Condition(method)});
  forEachVariable(method.head.args, [&](VariableId each) {
    if (lastUse[each.index] == None)
      rule.steps.back().guard.addOutput(each);
    lastUse[each.index] = count;
  });
  for (auto [variable, step] : llvm::enumerate(lastUse))
    if (step < count)
      rule.steps[step].ends.emplace_back(variable);

  // The precondition reads the state at the start, so what it mentions cannot be bound later.
  SmallVector<VariableId> mentioned;
  for (const Formula *formula : {&method.precondition, &method.constraints}) {
    rule.steps.front().guard.require(*formula);
    formula->collectFreeVariables(mentioned);
  }
  for (VariableId variable : mentioned)
    if (lastUse[variable.index] != None)
      rule.steps.front().guard.addOutput(variable);
  if (looksAhead)
    addLookahead(rule);
  return rule;
}

/// A need is checked where it must first hold, and again while it has variables left to bind.
void Rules::addLookahead(Rule &rule) const {
  const Method &method = *rule.method;
  std::vector<SubtaskNeed> all = needs.ofSubtasks(method);
  llvm::stable_sort(all, [](const auto &a, const auto &b) { return a.earliest < b.earliest; });
  SmallVector<bool, 16> isBound(method.arity);
  auto bind = [&](VariableId variable) { isBound[variable.index] = true; };
  forEachVariable(method.head.args, bind);

  for (const SubtaskNeed &need : all)
    for (unsigned index = need.earliest; index < need.subtask; ++index)
      if (hierarchy.mayAchieve(method.subtasks[index].task, need.literal.negated(), method))
        rule.steps[index].fragile.push_back(need.literal);
  for (const TaskCall &subtask : ArrayRef(method.subtasks).drop_while([&](const TaskCall &each) {
         return model.tasks[each.task].isAction;
       }))
    for (const Effect &effect : model.tasks[subtask.task].effects)
      for (const Literal &literal : effect.literals())
        if (effect.isUnconditional())
          rule.laterEffects.push_back(
              {literal.predicate, literal.positive, substitute(literal.args, subtask.args)});

  SmallVector<const SubtaskNeed *, 16> open;
  auto next = all.begin();
  for (unsigned index = 0; index < method.subtasks.size(); ++index) {
    Rule::Step &step = rule.steps[index];
    ArrayRef<Term> args = method.subtasks[index].args;
    for (; next != all.end() && next->earliest == index; ++next)
      open.push_back(&*next);
    for (const SubtaskNeed *need : open) {
      step.guard.hint(need->literal);
      if (need->literal.positive)
        forEachVariable(need->literal.args, [&](VariableId variable) {
          if (llvm::is_contained(args, Term(variable)))
            step.guard.addOutput(variable);
        });
    }
    llvm::for_each(step.guard.outputVariables(), bind);
    llvm::erase_if(open, [&](const SubtaskNeed *need) {
      return need->subtask == index || llvm::all_of(need->literal.args, [&](Term term) {
               return !term.isVariable() || isBound[term.variable().index];
             });
    });
    forEachVariable(args, bind);
  }
}

} // namespace hddl
