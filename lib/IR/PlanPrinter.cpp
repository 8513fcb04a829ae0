// Prints plans in the IPC format, and names their parts in messages.
#include "IR/Printer.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

static void printRecord(raw_ostream &os, const Plan &plan) {
  std::string past;
  os << ";; initial-tasks";
  for (auto [child, number, isPast] :
       llvm::zip_equal(plan.children(0), plan.record->numbers, plan.record->isPast)) {
    os << ' ' << plan.nodes[child].label << '=' << number + 1;
    past += isPast ? " " + std::to_string(plan.nodes[child].label) : "";
  }
  os << (past.empty() ? "" : "\n;; past") << past << '\n';
}

void printPlan(raw_ostream &os, const Model &model, const Plan &plan) {
  auto printTask = [&](uint32_t label, GroundTaskId task) {
    os << label << ' ' << model.tasks[plan.tasks.head(task)].name;
    for (ObjectId arg : plan.tasks.args(task))
      os << ' ' << model.objects[arg].name;
  };

  os << "==>\n";
  for (const PlanAction &action : plan.actions) {
    printTask(action.label, action.task);
    os << '\n';
  }
  for (auto [index, node] : llvm::enumerate(plan.nodes)) {
    if (node.isAction())
      continue;
    if (index != 0) {
      printTask(node.label, node.task);
      os << " -> " << model.methods[node.method].name;
    } else if (plan.nodes.size() > 1) {
      os << "root";
    } else { // The official verifier does not read a bare "root".
      uint32_t top = plan.firstUnusedLabel();
      os << "root " << top << '\n' << top << " __top -> __top_method";
    }
    for (uint32_t child = index + 1; child < node.end; child = plan.nodes[child].end)
      os << ' ' << plan.nodes[child].label;
    os << '\n';
  }
  os << "<==\n";
  if (plan.record)
    printRecord(os, plan);
  for (const PlanNode &node : plan.nodes)
    if (node.restart != None)
      os << ";; restart " << (node.task ? std::to_string(node.label) : "root") << ' '
         << node.restart << '\n';
  if ((!plan.hasRestarts() && !model.network.isEdited) || !model.firstPartialOrder() ||
      plan.isFlat() || plan.abandonedActions().empty())
    return;
  os << ";; abandoned";
  for (uint32_t position : plan.abandonedActions())
    os << ' ' << plan.actions[position].label;
  os << '\n';
}

std::string spell(const Model &model, StringRef name, ArrayRef<ObjectId> args) {
  std::string text = ("(" + name).str();
  for (ObjectId arg : args)
    text.append(" ").append(arg ? model.objects[arg].name : "?");
  return text + ")";
}

std::string spell(const Model &model, const FactTable &facts, FactId fact) {
  return spell(model, model.predicates[facts.head(fact)].name, facts.args(fact));
}

std::string spell(const Model &model, const GroundTaskTable &tasks, GroundTaskId task) {
  return spell(model, model.tasks[tasks.head(task)].name, tasks.args(task));
}

static std::string describe(StringRef noun, uint32_t label, const std::string &task) {
  return noun.str() + " " + (label == None ? "" : std::to_string(label) + " ") + task;
}

std::string describeNode(const Model &model, const Plan &plan, uint32_t node) {
  const PlanNode &step = plan.nodes[node];
  if (!step.task)
    return "the initial task network";
  return describe(step.isAction() ? "action" : "task", step.label,
                  spell(model, plan.tasks, step.task));
}

std::string describeAction(const Model &model, const Plan &plan, uint32_t position) {
  const PlanAction &action = plan.actions[position];
  return describe("action", action.label, spell(model, plan.tasks, action.task));
}

std::string describeMethod(const Method &method) {
  return method.head.task ? "method '" + method.name + "'" : "the initial task network";
}

std::string describeDecomposition(const Model &model, const Plan &plan, NodeIndex node) {
  return describeMethod(model.method(plan.nodes[node].method)) +
         (node == 0 ? "" : " of " + describeNode(model, plan, node));
}

} // namespace hddl
