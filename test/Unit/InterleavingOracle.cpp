// A method applies at the moment at which its task, having come first, is decomposed.
#include "InterleavingOracle.h"

namespace hddl::test {

InterleavingOracle::Network InterleavingOracle::replace(const Network &network, size_t index,
                                                        const Network &parts) {
  Network result;
  for (size_t at = 0; at < network.size(); ++at) {
    for (const Item &item : at == index ? parts : Network{network[at]}) {
      Item &added =
          result.emplace_back(Item{item.task, item.old, {}, item.release, item.followsNew});
      added.followsNew |= network[at].followsNew;
      for (size_t other : item.before) {
        if (at == index)
          added.before.insert(index + other);
        else if (other != index)
          added.before.insert(other < index ? other : other + parts.size() - 1);
        for (size_t part = 0; at != index && other == index && part < parts.size(); ++part)
          added.before.insert(index + part);
      }
    }
  }
  return result;
}

void InterleavingOracle::order(const Method &method, Network &parts) {
  for (auto [earlier, later] : method.orderingPairs()) {
    parts[later].before.insert(earlier);
    parts[later].before.insert(parts[earlier].before.begin(), parts[earlier].before.end());
  }
}

uint32_t InterleavingOracle::firstAction(uint32_t node) const {
  uint32_t first = plan->nodes[node].isAction() ? plan->nodes[node].start : None;
  for (uint32_t child : plan->children(node))
    first = std::min(first, firstAction(child));
  return first;
}

uint32_t InterleavingOracle::endOfActions(uint32_t node) const {
  uint32_t end = plan->nodes[node].isAction() ? plan->nodes[node].start + 1 : 0;
  for (uint32_t child : plan->children(node))
    end = std::max(end, endOfActions(child));
  return end;
}

/// In the order of the method's subtasks, by the first permutation that fits.
InterleavingOracle::Network InterleavingOracle::childrenOf(uint32_t node) const {
  if (node == 0)
    return plannedTasks();
  const Method &method = model.method(plan->nodes[node].method);
  for (auto children = plan->children(node);; std::ranges::next_permutation(children)) {
    Network parts;
    for (uint32_t child : children)
      parts.push_back({atomOf(plan->tasks, plan->nodes[child].task), child, {}});
    order(method, parts);
    bool isInOrder = llvm::all_of(parts, [&](const Item &part) {
      return llvm::all_of(part.before, [&](size_t other) {
        return parts[other].old < part.old &&
               endOfActions(parts[other].old) <= firstAction(part.old);
      });
    });
    for (const Binding &binding : bindings(method, method.parameterTerms(), {}))
      if (isInOrder &&
          ground(method.head.task.index, method.head.args, binding) ==
              atomOf(plan->tasks, plan->nodes[node].task) &&
          llvm::equal(method.subtasks, parts, [&](const TaskCall &call, const Item &part) {
            return ground(call.task.index, call.args, binding) == part.task;
          }))
        return parts;
  }
}

bool InterleavingOracle::hasBegun(uint32_t node) const {
  if (node == 0 && executed > (plan->nodes[0].restart == None ? 0 : plan->nodes[0].restart))
    return true;
  return firstAction(node) < executed ||
         llvm::any_of(
             plan->children(node),
             [&](uint32_t child) { return plan->nodes[child].restart != None || hasBegun(child); });
}

/// One more than the last position at which something ran or restarted here; 0 if nothing did.
uint32_t InterleavingOracle::reached(uint32_t node) const {
  const PlanNode &own = plan->nodes[node];
  uint32_t result = own.isAction() ? (own.start < executed ? own.start + 1 : 0) : own.restart + 1;
  for (uint32_t child : plan->children(node))
    result = std::max(result, reached(child));
  return result;
}

void InterleavingOracle::markPast(uint32_t node, bool isOvertaken) {
  if (isOvertaken || hasBegun(node))
    past.insert(node);
  if (isOvertaken)
    over.insert(node);
  Network parts = plan->nodes[node].isAction() ? Network() : childrenOf(node);
  for (size_t index = 0; index < parts.size(); ++index) {
    uint32_t end = endOfActions(parts[index].old);
    for (size_t earlier : parts[index].before)
      end = std::max(end, endOfActions(parts[earlier].old));
    markPast(parts[index].old, isOvertaken || llvm::any_of(parts, [&](const Item &other) {
                                 return other.before.contains(index) && reached(other.old) > end;
                               }));
  }
}

bool InterleavingOracle::isUnderWay(uint32_t node) const {
  bool isUnfinished = node == 0;
  for (uint32_t inner = node + 1; inner < plan->nodes[node].end; ++inner)
    isUnfinished |= !past.contains(inner) ||
                    (plan->nodes[inner].isAction() && plan->nodes[inner].start + 1 == executed);
  return isUnfinished && hasBegun(node) && !over.contains(node);
}

std::vector<InterleavingOracle::Network>
InterleavingOracle::decompositions(const Item &item, const State &state) const {
  std::vector<Network> result;
  model.forEachNetwork([&](const Method &method) {
    if (item.task.empty() ? bool(method.head.task) : method.head.task.index != item.task[0])
      return;
    for (const Binding &binding : bindings(method, method.parameterTerms(), {})) {
      if ((!item.task.empty() && ground(item.task[0], method.head.args, binding) != item.task) ||
          !holds(method, method.precondition, binding, state) ||
          !holds(method, method.constraints, binding, state))
        continue;
      Network parts;
      std::vector<TaskCall> calls = method.subtasks;
      if (item.task.empty()) {
        std::vector<InitialTask> tasks = initialTasks();
        std::vector<size_t> chosen;
        calls.clear();
        for (auto [place, task] : llvm::enumerate(tasks))
          if (task.cancelledAt == None) {
            chosen.push_back(place);
            calls.push_back(task.call);
          }
        parts = networkOf(tasks, chosen, binding);
      } else {
        for (const TaskCall &subtask : calls)
          parts.push_back({ground(subtask.task.index, subtask.args, binding)});
        order(method, parts);
      }
      calls.push_back(method.head);
      if (llvm::all_of(method.parameterTerms(), [&](Term parameter) {
            return !state.contains(absence(binding.at(parameter.variable().index))) ||
                   llvm::any_of(calls, [&](const TaskCall &call) {
                     return llvm::is_contained(call.args, parameter);
                   });
          }))
        result.push_back(std::move(parts));
    }
  });
  return result;
}

std::vector<InterleavingOracle::Network>
InterleavingOracle::waysFor(const Item &item, const State &state, bool mayKeep) const {
  bool isPast = past.contains(item.old);
  if (isPast && !isUnderWay(item.old))
    return item.followsNew && endOfActions(item.old) != 0 ? std::vector<Network>()
                                                          : std::vector<Network>(1);
  std::vector<Network> ways =
      isPast && item.old == 0 ? std::vector<Network>() : decompositions(item, state);
  if (isPast || (mayKeep && item.old != None))
    ways.push_back(item.old == 0 ? resumedTasks() : childrenOf(item.old));
  return ways;
}

InterleavingOracle::Answer InterleavingOracle::solve(StringRef kind) {
  constexpr size_t MaxTasks = 8, MaxNodes = 600;
  bool resumes = kind == "3" || kind == "4";
  Answer answer;
  past.clear();
  over.clear();
  if (resumes) {
    markPast(0, false);
    markBeforeCancelled();
  }
  std::vector<InitialTask> initial = initialTasks();
  std::set<TaskId> names;
  if (resumes &&
      (knownEdits != 0 || initial.size() != model.network.subtasks.size() ||
       llvm::any_of(initial, [](const InitialTask &each) { return each.cancelledAt != None; })))
    for (const InitialTask &task : initial)
      answer.isExact &= names.insert(task.call.task).second;
  for (const PlanNode &node : resumes ? plan->nodes : std::vector<PlanNode>()) {
    if (node.isAction() ||
        (node.task ? model.method(node.method) : model.network).orderings.empty())
      continue;
    std::set<TaskId> tasks;
    for (const TaskCall &subtask : (node.task ? model.method(node.method) : model.network).subtasks)
      answer.isExact &= tasks.insert(subtask.task).second;
  }

  std::set<Node> seen;
  std::multimap<double, Node> queue = {
      {0, {situationAt(kind == "2" ? 0 : executed), {{{}, resumes ? 0 : None, {}}}}}};
  while (!queue.empty() && (hasMetric() || queue.begin()->first < answer.best.value_or(1e9))) {
    auto entry = queue.extract(queue.begin());
    double cost = entry.key();
    const auto &[at, network] = entry.mapped();
    if (network.size() > MaxTasks || seen.size() > MaxNodes) {
      answer.isExact = false;
      continue;
    }
    if (!seen.insert(entry.mapped()).second)
      continue;
    if (std::optional<double> total = network.empty() ? totalAt(at, cost) : std::nullopt)
      answer.best = std::min(*total, answer.best.value_or(*total));
    for (auto [index, item] : llvm::enumerate(network)) {
      const Task *schema = item.task.empty() ? nullptr : &model.tasks[TaskId(item.task[0])];
      bool isTyped = true;
      for (uint32_t arg = 0; schema && arg < schema->arity; ++arg)
        isTyped &= hasType(item.task[arg + 1], schema->parameters()[arg].type);
      if (!item.before.empty() || !isTyped || item.release > at.position)
        continue;
      if (schema && schema->isAction && !past.contains(item.old)) {
        for (const auto &[next, extra] : runAction(item.task, at))
          queue.insert({cost + extra, {next, replace(network, index, {})}});
        continue;
      }
      for (const Network &parts : waysFor(item, at.state, kind == "4"))
        queue.insert({cost, {at, replace(network, index, parts)}});
    }
  }
  return answer;
}

InterleavingOracle::Answer InterleavingOracle::solveAny(ArrayRef<RepairKind> kinds) {
  Answer best;
  for (RepairKind kind : kinds) {
    Answer answer = solve(nameOf(kind));
    best.isExact &= answer.isExact;
    if (answer.best)
      best.best = std::min(*answer.best, best.best.value_or(*answer.best));
  }
  return best;
}

} // namespace hddl::test
