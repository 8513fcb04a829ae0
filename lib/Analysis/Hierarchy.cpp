// Summarises effects bottom-up over the strongly connected components of the task graph.
#include "Analysis/Hierarchy.h"

#include "Support/Tuning.h"

#include "llvm/ADT/SCCIterator.h"

namespace {
struct TaskNode {
  llvm::SmallVector<const TaskNode *, 4> subtasks;
};
} // namespace

template <> struct llvm::GraphTraits<const TaskNode *> {
  using NodeRef = const TaskNode *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef node) { return node; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM's names.
  static ChildIteratorType child_begin(NodeRef node) { return node->subtasks.begin(); }
  static ChildIteratorType child_end(NodeRef node) { return node->subtasks.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace hddl {

Hierarchy::Hierarchy(const Model &model, const TypeIndex &types, SymbolSet disturbed)
    : model(model), types(types), disturbed(std::move(disturbed)), methods(model.methodsByTask()),
      info(model.tasks.size()), changesOf(model.predicates.size()) {
  findComponents();
  numberChanges();
  for (uint32_t group = 0; group < groups.size(); ++group)
    summarize(group);
}

TypeId Hierarchy::typeOf(Term term, const Schema &scope) const {
  return term.isVariable() ? scope.variables[term.variable()].type
                           : model.objects[term.object()].types.front();
}

void Hierarchy::findComponents() {
  std::vector<TaskNode> nodes(model.tasks.size() + 1);
  for (TaskId task : model.tasks.ids()) {
    if (!model.tasks[task].isAction)
      nodes.back().subtasks.push_back(&nodes[task.index]);
    for (MethodId method : methods[task])
      for (const TaskCall &subtask : model.methods[method].subtasks)
        if (!model.tasks[subtask.task].isAction)
          nodes[task.index].subtasks.push_back(&nodes[subtask.task.index]);
  }
  const TaskNode *entry = &nodes.back();
  for (auto component = llvm::scc_begin(entry); component->front() != entry; ++component) {
    groups.emplace_back();
    for (const TaskNode *node : *component) {
      TaskId task(node - nodes.data());
      groups.back().push_back(task);
      info[task].group = groups.size() - 1;
      info[task].isRecursive = component.hasCycle();
    }
  }
}

void Hierarchy::numberChanges() {
  uint32_t count = 0;
  for (TaskId id : model.tasks.ids())
    for (const Effect &effect : model.tasks[id].effects)
      for (const Literal &literal : effect.literals()) {
        Change change{literal.positive, {}, count};
        for (Term arg : literal.args)
          change.types.push_back(typeOf(arg, model.tasks[id]));
        auto &known = changesOf[literal.predicate];
        const Change *same = llvm::find_if(known, [&](const Change &other) {
          return other.adds == change.adds && other.types == change.types;
        });
        info[id].changes.push_back(same == known.end() ? count++ : same->number);
        if (same == known.end())
          known.push_back(std::move(change));
      }
  summaryWidth = std::min<size_t>(count, tuning::MaxSummaryBits / (groups.size() + 1)) + 1;
}

void Hierarchy::summarize(uint32_t group) {
  llvm::BitVector &summary = summaries.emplace_back(summaryWidth);
  for (TaskId task : groups[group])
    for (MethodId method : methods[task])
      for (const TaskCall &subtask : model.methods[method].subtasks) {
        const TaskInfo &callee = info[subtask.task];
        for (uint32_t change : callee.changes)
          summary.set(change % summaryWidth);
        if (callee.group < group)
          summary |= summaries[callee.group];
      }
  TaskId first = groups[group].front();
  if (isRecursive(first) && canUndoItself(first))
    for (TaskId task : groups[group])
      info[task].wanders = true;
}

/// Predicates without arguments are left out: they are flags and counters, not places.
bool Hierarchy::canUndoItself(TaskId task) const {
  bool moves = false;
  for (PredicateId predicate : model.predicates.ids()) {
    bool adds = false, deletes = false;
    for (const Change &change : changesOf[predicate])
      if (!change.types.empty() && makes(task, change))
        (change.adds ? adds : deletes) = true;
    if (adds != deletes)
      return false;
    moves |= adds;
  }
  return moves;
}

bool Hierarchy::makes(TaskId task, const Change &change) const {
  const TaskInfo &known = info[task];
  return known.group == None ? llvm::is_contained(known.changes, change.number)
                             : summaries[known.group].test(change.number % summaryWidth);
}

bool Hierarchy::mayAchieve(TaskId task, const Literal &literal, const Schema &scope) const {
  if (!literal.predicate)
    return false;
  auto mayMatch = [&](Term arg, TypeId type) {
    return arg.isVariable() ? types.shareObjects(typeOf(arg, scope), type)
                            : types.has(arg.object(), type);
  };
  return disturbed.contains(literal.predicate) ||
         llvm::any_of(changesOf[literal.predicate], [&](const Change &change) {
           return change.adds == literal.positive && makes(task, change) &&
                  llvm::equal(literal.args, change.types, mayMatch);
         });
}

bool Hierarchy::mayChange(TaskId task, PredicateId predicate) const {
  return disturbed.contains(predicate) ||
         llvm::any_of(changesOf[predicate], [&](const Change &each) { return makes(task, each); });
}

} // namespace hddl
