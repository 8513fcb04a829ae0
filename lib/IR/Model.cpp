// Queries and upkeep of the model.
#include "IR/Model.h"

#include "llvm/ADT/BitVector.h"

#include <queue>

namespace hddl {

Terms Schema::parameterTerms() const {
  Terms terms;
  for (unsigned i = 0; i < arity; ++i)
    terms.push_back(VariableId(i));
  return terms;
}

Orderings Method::orderingPairs() const {
  Orderings pairs = orderings;
  for (unsigned i = 1; isTotallyOrdered && i < subtasks.size(); ++i)
    pairs.emplace_back(i - 1, i);
  return pairs;
}

bool linksAll(ArrayRef<std::pair<unsigned, unsigned>> orderings, size_t count) {
  size_t links = llvm::count_if(orderings, [](auto pair) { return pair.first + 1 == pair.second; });
  return links + 1 >= count;
}

bool Method::isChain() const { return isTotallyOrdered || linksAll(orderings, subtasks.size()); }

std::vector<uint32_t> sortTopologically(size_t count,
                                        ArrayRef<std::pair<unsigned, unsigned>> pairs) {
  std::vector<SmallVector<unsigned, 2>> successors(count);
  std::vector<unsigned> waitsFor(count);
  for (auto [earlier, later] : pairs) {
    successors[earlier].push_back(later);
    ++waitsFor[later];
  }
  std::priority_queue<unsigned, std::vector<unsigned>, std::greater<>> ready;
  for (unsigned i = 0; i < count; ++i)
    if (waitsFor[i] == 0)
      ready.push(i);

  std::vector<uint32_t> sorted;
  while (!ready.empty()) {
    sorted.push_back(ready.top());
    ready.pop();
    for (unsigned later : successors[sorted.back()])
      if (--waitsFor[later] == 0)
        ready.push(later);
  }
  return sorted;
}

bool Method::setOrderings(ArrayRef<std::pair<unsigned, unsigned>> pairs) {
  std::vector<uint32_t> order = sortTopologically(subtasks.size(), pairs), rank(order.size());
  if (order.size() != subtasks.size())
    return false;
  std::vector<TaskCall> sorted;
  sorted.reserve(order.size());
  for (uint32_t index : order) {
    rank[index] = sorted.size();
    sorted.push_back(std::move(subtasks[index]));
  }
  Orderings ranked;
  ranked.reserve(pairs.size());
  for (auto [earlier, later] : pairs)
    ranked.emplace_back(rank[earlier], rank[later]);
  llvm::sort(ranked);
  ranked.erase(llvm::unique(ranked), ranked.end());
  subtasks = std::move(sorted);
  orderings = std::move(ranked);
  isTotallyOrdered = linksAll(orderings, subtasks.size());
  if (isTotallyOrdered)
    orderings.clear();
  return true;
}

bool Valuation::isLike(const Valuation &other, function_ref<bool(FunctionId)> matters) const {
  auto isWithin = [&](const Valuation &a, const Valuation &b) {
    return llvm::all_of(a.terms.ids(), [&](FunctionValueId id) {
      return !matters(a.terms.head(id)) ||
             a.numbers[id] == b.find(a.terms.head(id), a.terms.args(id));
    });
  };
  return isWithin(*this, other) && isWithin(other, *this);
}

Model::Model() { types.add({"object", {}, {}, {}}); }

Model::Model(const Model &) = default;
Model::Model(Model &&) noexcept = default;
Model &Model::operator=(const Model &) = default;
Model &Model::operator=(Model &&) noexcept = default;
Model::~Model() = default;

const Schema &Model::declarationOf(Symbol symbol) const {
  return *symbol.match([&](PredicateId id) { return &predicates[id]; },
                       [&](FunctionId id) { return &functions[id]; });
}

void Model::forEachCondition(function_ref<void(Schema &, Formula &)> visit) {
  for (Task &task : tasks) {
    visit(task, task.precondition);
    for (Effect &effect : task.effects)
      visit(task, effect.when);
  }
  forEachNetwork([&](Method &method) {
    visit(method, method.precondition);
    visit(method, method.constraints);
  });
  visit(goal, goal.condition);
}

void Model::forEachCondition(function_ref<void(const Formula &)> visit) const {
  const_cast<Model *>(this)->forEachCondition([&](Schema &, Formula &each) { visit(each); });
}

void Model::forEachNetwork(function_ref<void(Method &)> visit) {
  for (Method &each : methods)
    visit(each);
  visit(network);
}

void Model::forEachNetwork(function_ref<void(const Method &)> visit) const {
  for (const Method &each : methods)
    visit(each);
  visit(network);
}

const Method *Model::firstPartialOrder() const {
  const Method *root = network.isTotallyOrdered ? nullptr : &network;
  if (llvm::all_of(methods, [](const Method &each) { return each.isTotallyOrdered; }))
    return root;
  llvm::BitVector isReached(tasks.size(), !hasProblem);
  auto methodsOf = methodsByTask();
  for (SmallVector<const Method *> pending = {&network}; !pending.empty();)
    for (const TaskCall &subtask : pending.pop_back_val()->subtasks) {
      if (!isReached.test(subtask.task.index))
        for (MethodId id : methodsOf[subtask.task])
          pending.push_back(&methods[id]);
      isReached.set(subtask.task.index);
    }
  for (const Method &each : methods)
    if (!each.isTotallyOrdered && isReached.test(each.head.task.index))
      return &each;
  return root;
}

Neighbours::Neighbours(const Method &method)
    : earlier(method.subtasks.size()), later(method.subtasks.size()) {
  for (auto [first, second] : method.orderingPairs()) {
    later[first].push_back(second);
    earlier[second].push_back(first);
  }
}

IdVector<TaskId, SmallVector<MethodId, 4>> Model::methodsByTask() const {
  IdVector<TaskId, SmallVector<MethodId, 4>> result(tasks.size());
  for (MethodId id : methods.ids())
    result[methods[id].head.task].push_back(id);
  return result;
}

void Model::promoteConstants() {
  auto promote = [&](Term term) {
    if (!term.isVariable())
      objects[term.object()].isConstant = true;
  };
  for (const Task &task : tasks) {
    forEachTerm(task.precondition, promote);
    for (const Effect &effect : task.effects)
      forEachTerm(effect, promote);
  }
  for (const Method &each : methods) {
    llvm::for_each(each.head.args, promote);
    forEachTerm(each.precondition, promote);
    forEachTerm(each.constraints, promote);
    for (const TaskCall &subtask : each.subtasks)
      llvm::for_each(subtask.args, promote);
  }
}

} // namespace hddl
