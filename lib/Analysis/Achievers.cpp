// A least fixed point over the patterns of what each task may write.
#include "Analysis/Achievers.h"

#include "Support/Tuning.h"

#include <map>
#include <set>

namespace hddl {
namespace {

/// In terms of a task's parameters.
struct Pattern {
  PredicateId predicate;
  bool positive;
  std::vector<Term> args;

  auto operator<=>(const Pattern &) const = default;
};

constexpr VariableId Anything(1U << 30);

class Patterns {
public:
  Patterns(const Model &model, const Hierarchy &hierarchy, ArrayRef<Literal> literals)
      : ofTask(model.tasks.size()) {
    std::set<std::pair<PredicateId, bool>> wanted;
    for (const Literal &literal : literals)
      wanted.emplace(literal.predicate, literal.positive);
    for (TaskId id : model.tasks.ids())
      for (const Effect &effect : model.tasks[id].effects)
        for (const Literal &literal : effect.literals())
          if (wanted.contains({literal.predicate, literal.positive}))
            add(id,
                {literal.predicate, literal.positive, {literal.args.begin(), literal.args.end()}},
                model.tasks[id].parameterTerms());
    for (ArrayRef<TaskId> component : hierarchy.components())
      for (bool changed = true; changed;) {
        changed = false;
        for (TaskId task : component)
          for (MethodId id : hierarchy.methodsOf(task))
            for (const TaskCall &subtask : model.methods[id].subtasks)
              for (Pattern &pattern : of(subtask))
                changed |= add(task, std::move(pattern), model.methods[id].head.args);
      }
  }

  /// In the terms of the call.
  std::vector<Pattern> of(const TaskCall &call) const {
    std::vector<Pattern> result(ofTask[call.task].begin(), ofTask[call.task].end());
    for (Pattern &pattern : result)
      for (Term &arg : pattern.args)
        arg = arg == Term(Anything) ? arg : arg.substitute(call.args);
    return result;
  }

private:
  bool add(TaskId task, Pattern pattern, ArrayRef<Term> head) {
    for (Term &arg : pattern.args) {
      const Term *found = llvm::find(head, arg);
      if (ofTask[task].size() > tuning::MaxPreciseAchievers)
        arg = Anything;
      else if (arg.isVariable())
        arg = found == head.end() ? Anything : VariableId(found - head.begin());
    }
    return ofTask[task].insert(std::move(pattern)).second;
  }

  IdVector<TaskId, std::set<Pattern>> ofTask;
};

} // namespace

std::vector<uint32_t> deadlinesOf(const Model &model, const Hierarchy &hierarchy,
                                  ArrayRef<Literal> literals) {
  Patterns patterns(model, hierarchy, literals);
  std::map<Pattern, uint32_t> lastUse;
  std::set<std::pair<PredicateId, std::vector<bool>>> shapes; // Which arguments are open.
  for (auto [index, subtask] : llvm::enumerate(model.network.subtasks))
    for (Pattern &pattern : patterns.of(subtask)) {
      std::vector<bool> isOpen;
      for (Term &arg : pattern.args) {
        isOpen.push_back(arg.isVariable());
        arg = arg.isVariable() ? Anything : arg;
      }
      shapes.emplace(pattern.predicate, std::move(isOpen));
      lastUse[pattern] = index + 1;
    }

  std::vector<uint32_t> deadlines;
  for (const Literal &literal : literals) {
    uint32_t &deadline = deadlines.emplace_back(0);
    for (auto shape = shapes.lower_bound({literal.predicate, {}});
         shape != shapes.end() && shape->first == literal.predicate; ++shape) {
      Pattern pattern{literal.predicate, literal.positive, {}};
      for (auto [arg, isOpen] : llvm::zip(literal.args, shape->second))
        pattern.args.push_back(isOpen ? Anything : arg);
      if (auto found = lastUse.find(pattern); found != lastUse.end())
        deadline = std::max(deadline, found->second);
    }
  }
  return deadlines;
}

} // namespace hddl
