// The way from the tree into a window, and back.
#include "Session/Window.h"

#include "Repair/Remainder/RemainderProblem.h"

#include "llvm/ADT/DenseSet.h"

namespace hddl {

OpenTasks::OpenTasks(const RunTree &tree, const InitialTasks &initialTasks,
                     ArrayRef<uint32_t> lacking) {
  std::vector<uint32_t> open(lacking.begin(), lacking.end());
  for (RunNodeId child : tree[RunTree::Root].open)
    if (!initialTasks[tree[child].slot].isCancelled() && !tree[child].isExecutedAction())
      open.push_back(tree[child].slot);
  llvm::sort(open);
  for (auto [later, place] : llvm::enumerate(open)) {
    llvm::SmallDenseSet<uint32_t> seen;
    for (auto pending = llvm::to_vector(initialTasks[place].earlier); !pending.empty();) {
      uint32_t other = pending.pop_back_val();
      if (!seen.insert(other).second)
        continue;
      if (initialTasks[other].isCancelled())
        pending.append(initialTasks[other].earlier);
      else if (auto found = llvm::lower_bound(open, other); found != open.end() && *found == other)
        orderings.emplace_back(found - open.begin(), later);
    }
  }
  std::vector<unsigned> rank(open.size());
  for (uint32_t index : sortTopologically(open.size(), orderings)) {
    rank[index] = places.size();
    places.push_back(open[index]);
  }
  for (auto &pair : orderings)
    pair = {rank[pair.first], rank[pair.second]};
}

Window::Window(Model domain, const RunTree &tree, const InitialTasks &initialTasks,
               ArrayRef<uint32_t> lacking, uint32_t nextLabel)
    : model(std::move(domain)), tree(tree), initialTasks(initialTasks) {
  OpenTasks open(tree, initialTasks, lacking);
  for (uint32_t place : open.places)
    model.network.subtasks.push_back(
        callOf(initialParts.emplace_back(Part{tree.initialTask(place), place})));
  model.network.setOrderings(open.orderings);

  plan.nodes = {PlanNode::of({}, RootMethod)};
  for (SmallVector<Part> pending(llvm::reverse(initialParts)); !pending.empty();) {
    Part part = pending.pop_back_val();
    if (part.node)
      treeLabels.emplace_back(plan.nodes.size(), tree[part.node].label);
    if (isUnderWay(part)) {
      addHelper(part.node);
      plan.nodes.push_back(PlanNode::of(intern(callOf(part)), helpers[part.node].resume));
      llvm::append_range(pending, llvm::reverse(helpers[part.node].parts));
    } else if (part.node) {
      addSubtree(part.node);
    } else {
      TaskCall call = callOf(part);
      plan.nodes.push_back(PlanNode::of(intern(call), addPlaceholder(model, call.task)));
    }
  }
  std::vector<PlanAction> actions(tree.remaining().size());
  for (const PlanNode &node : plan.nodes)
    if (node.isAction())
      actions[node.start] = {node.task, node.label, {}};
  plan.listLeaves(actions);
  plan.linkSubtrees(model);
  plan.deriveStarts();
  plan.labelRest(plan.reservedLabels = nextLabel);
  model.promoteConstants();
}

Plan Window::planWithTreeLabels() const {
  Plan result = plan;
  for (auto [node, label] : treeLabels)
    result.nodes[node].label = label;
  return result;
}

void Window::disguiseHelpers(Plan &repair) {
  llvm::SmallDenseSet<MethodId> restarts;
  for (const Helper &helper : llvm::make_second_range(helpers)) {
    Method &resume = model.methods[helper.resume];
    std::string &name = model.tasks[resume.head.task].name;
    name = model.tasks[tree.tasks().head(helper.task)].name;
    for (ObjectId object : tree.tasks().args(helper.task))
      name += " " + model.objects[object].name;
    resume.name = "under way";
    model.methods[helper.restart].name = "from the start";
    restarts.insert(helper.restart);
  }
  for (auto [place, wrapper] : wrappers)
    model.tasks[wrapper].name = "new task " + std::to_string(place + 1);
  for (PlanNode &node : repair.nodes)
    if (!node.isAction() && node.task && restarts.contains(node.method))
      node.restart = 0;
}

GroundTaskId Window::intern(const TaskCall &call) {
  return plan.tasks.intern(call.task, valuesIn(call.args, nullptr));
}

static TaskCall groundCall(const RunTree &tree, RunNodeId id) {
  ArrayRef<ObjectId> args = tree.tasks().args(tree[id].task);
  return {tree.tasks().head(tree[id].task), Terms(args.begin(), args.end()), {}};
}

/// An action has no method that could stand for "not planned", so it goes into a task of its own.
TaskCall Window::callOfLacking(uint32_t place) {
  TaskCall call{initialTasks[place].call.task, initialTasks[place].call.args, {}};
  if (!model.tasks[call.task].isAction)
    return call;
  TaskId &wrapper = wrappers[place];
  if (!wrapper) {
    wrapper = addTask("task" + Twine(place + 1));
    Method method;
    method.name = model.methods.freshName("run" + Twine(place + 1));
    method.head.task = wrapper;
    method.subtasks = {call};
    model.methods.add(std::move(method));
  }
  return {wrapper, {}, {}};
}

TaskId Window::addTask(const Twine &name) {
  Task task;
  task.name = model.tasks.freshName(name);
  return model.tasks.add(std::move(task));
}

TaskCall Window::callOf(Part part) {
  if (!part.node)
    return callOfLacking(part.place);
  if (!isUnderWay(part))
    return groundCall(tree, part.node);
  TaskId &helper = helperTasks[part.node];
  if (!helper)
    helper = addTask("finish" + Twine(tree[part.node].label));
  return {helper, {}, {}};
}

void Window::addHelper(RunNodeId id) {
  const RunNode &inner = tree[tree[id].shortcut ? tree[id].shortcut : id];
  const Method &original = model.methods[inner.method];
  std::vector<uint32_t> indexOf(original.subtasks.size(), None);
  std::vector<std::pair<unsigned, unsigned>> pairs = original.orderingPairs();
  Helper helper{tree[id].task};
  Method resume, restart;
  for (RunNodeId child : inner.open)
    if (!tree[child].isExecutedAction()) {
      indexOf[tree[child].slot] = helper.parts.size();
      resume.subtasks.push_back(callOf(helper.parts.emplace_back(Part{child})));
    }
  for (auto &pair : pairs)
    pair = {indexOf[pair.first], indexOf[pair.second]};
  llvm::erase_if(pairs, [](auto pair) { return pair.first == None || pair.second == None; });
  resume.setOrderings(pairs);
  restart.subtasks = {groundCall(tree, id)};
  resume.head = restart.head = callOf({id});
  resume.name = model.methods.freshName("resume" + Twine(tree[id].label));
  restart.name = model.methods.freshName("restart" + Twine(tree[id].label));
  helper.resume = model.methods.add(std::move(resume));
  helper.restart = model.methods.add(std::move(restart));
  helpers[id] = std::move(helper);
}

/// A task at the top keeps its label in the tree whatever happens, so no other node may get that.
void Window::addSubtree(RunNodeId top) {
  for (SmallVector<RunNodeId> pending = {top}; !pending.empty();) {
    RunNodeId id = pending.pop_back_val();
    const RunNode &from = tree[id];
    PlanNode node = PlanNode::of(
        plan.tasks.intern(tree.tasks().head(from.task), tree.tasks().args(from.task)), from.method);
    node.label = id == top && !from.isAction() ? None : from.label;
    node.start = from.isAction() ? from.position - tree.executed().size() : 0;
    plan.nodes.push_back(node);
    llvm::append_range(pending, llvm::reverse(from.children));
  }
}

std::vector<RunTree::Graft> Window::prepareGrafts(Plan &repair, uint32_t &nextLabel) const {
  for (PlanAction &action : repair.actions)
    action.label = action.label < nextLabel ? action.label : None;
  for (PlanNode &node : repair.nodes)
    node.label = node.label < nextLabel ? node.label : None;

  TypeIndex types(model);
  Readings readings(model, types, repair);
  std::vector<RunTree::Graft> grafts;
  SmallVector<std::pair<NodeIndex, ArrayRef<Part>>> pending = {{0, initialParts}};
  while (!pending.empty()) {
    auto [parent, parts] = pending.pop_back_val();
    for (auto [child, slot] :
         llvm::zip_equal(repair.children(parent), readings.any(parent).slots)) {
      Part part = parts[slot];
      PlanNode &node = repair.nodes[child];
      if (part.node && !node.isAction())
        node.label = tree[part.node].label;
      if (!isUnderWay(part)) {
        grafts.push_back(
            {child + (!part.node && wrappers.contains(part.place) ? 1 : 0), part.node, part.place});
      } else if (const Helper &helper = helpers.find(part.node)->second;
                 node.method == helper.resume) {
        pending.emplace_back(child, helper.parts);
      } else {
        repair.nodes[child + 1].label = node.label;
        grafts.push_back({child + 1, part.node, part.place, true});
      }
    }
  }
  repair.labelRest(repair.reservedLabels = nextLabel);
  nextLabel = repair.firstUnusedLabel();
  return grafts;
}

} // namespace hddl
