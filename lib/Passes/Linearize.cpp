// --linearize: takes each time the first subtask that nothing speaks against.
#include "Passes/Linearize.h"

#include "Analysis/Needs.h"
#include "IR/Printer.h"
#include "Passes/Passes.h"

namespace hddl {

namespace {

class OrderChooser {
public:
  explicit OrderChooser(const Model &model)
      : model(model), types(model), hierarchy(model, types, SymbolSet(model)),
        needs(model, hierarchy), initialFacts(model.predicates.size()) {
    for (FactId fact : model.init.ids())
      initialFacts[model.init.head(fact)].push_back(fact);
  }

  /// The indices of the subtasks.
  std::vector<unsigned> choose(const Method &method) const {
    // The choice takes cubic time at worst.
    constexpr size_t MaxCompared = 300;
    std::vector<unsigned> order, left;
    llvm::append_range(left, llvm::seq<unsigned>(method.subtasks.size()));
    if (left.size() > MaxCompared)
      return left;
    Neighbours neighbours(method);
    auto isReady = [&](unsigned index) {
      return llvm::none_of(neighbours.earlier[index],
                           [&](unsigned each) { return llvm::binary_search(left, each); });
    };
    while (!left.empty()) {
      auto next = llvm::find_if(left, [&](unsigned index) {
        return isReady(index) && !mustWait(method, index, order, left) &&
               !spoilsAnother(method, index, left);
      });
      next = next == left.end() ? left.begin() : next;
      order.push_back(*next);
      left.erase(next);
    }
    return order;
  }

private:
  /// The needs assume a total order, so they are only a guess here.
  std::vector<Literal> needsOf(const TaskCall &call) const {
    std::vector<Literal> result;
    if (needs.isRefinable(call.task))
      for (const Literal &need : needs.of(call.task))
        if (need.predicate)
          result.push_back({need.predicate, need.positive, substitute(need.args, call.args)});
    return result;
  }

  /// An action's effects are compared argument by argument; different variables count as different.
  bool gives(const Method &method, unsigned index, const Literal &literal) const {
    const TaskCall &call = method.subtasks[index];
    const Task &task = model.tasks[call.task];
    if (!task.isAction)
      return hierarchy.mayAchieve(call.task, literal, method);
    auto matches = [&](Term written, Term wanted) {
      return (written.isVariable() && written.variable().index >= task.arity) ||
             written.substitute(call.args) == wanted;
    };
    return llvm::any_of(task.effects, [&](const Effect &effect) {
      return llvm::any_of(effect.literals(), [&](const Literal &each) {
        return each.predicate == literal.predicate && each.positive == literal.positive &&
               llvm::equal(each.args, literal.args, matches);
      });
    });
  }

  bool mayHoldAtStart(const Method &method, const Literal &literal) const {
    std::vector<Literal> stated;
    collectLiterals(method.precondition, stated);
    if (llvm::is_contained(stated, literal) || llvm::is_contained(stated, literal.negated()))
      return llvm::is_contained(stated, literal);
    if (!model.hasProblem)
      return !literal.positive;
    bool isGround = llvm::none_of(literal.args, [](Term arg) { return arg.isVariable(); });
    bool hasMatch = llvm::any_of(initialFacts[literal.predicate], [&](FactId fact) {
      Objects binding(method.variables.size());
      return types.unify(method, literal.args, model.init.args(fact), binding.data());
    });
    return literal.positive ? hasMatch : !hasMatch || !isGround;
  }

  bool mustWait(const Method &method, unsigned index, ArrayRef<unsigned> placed,
                ArrayRef<unsigned> left) const {
    return llvm::any_of(needsOf(method.subtasks[index]), [&](const Literal &need) {
      auto provides = [&](unsigned other) { return other != index && gives(method, other, need); };
      return llvm::any_of(left, provides) && llvm::none_of(placed, provides) &&
             !mayHoldAtStart(method, need);
    });
  }

  bool spoilsAnother(const Method &method, unsigned index, ArrayRef<unsigned> left) const {
    if (!model.tasks[method.subtasks[index].task].isAction)
      return false;
    return llvm::any_of(left, [&](unsigned other) {
      return other != index &&
             llvm::any_of(needsOf(method.subtasks[other]), [&](const Literal &need) {
               return gives(method, index, need.negated()) &&
                      llvm::none_of(left, [&](unsigned each) {
                        return each != other && gives(method, each, need);
                      });
             });
    });
  }

  const Model &model;
  TypeIndex types;
  Hierarchy hierarchy;
  Needs needs;
  IdVector<PredicateId, std::vector<FactId>> initialFacts;
};

} // namespace

void useWrittenOrder(Model &model) {
  model.forEachNetwork([](Method &method) {
    method.isTotallyOrdered = true;
    method.orderings.clear();
  });
}

bool useInferredOrder(Model &model) {
  OrderChooser chooser(model);
  bool hasDeparted = false;
  model.forEachNetwork([&](Method &method) {
    if (method.isTotallyOrdered)
      return;
    std::vector<unsigned> order = chooser.choose(method);
    hasDeparted |= !llvm::is_sorted(order);
    std::vector<TaskCall> written = method.subtasks;
    for (auto [subtask, index] : llvm::zip(method.subtasks, order))
      subtask = written[index];
  });
  useWrittenOrder(model);
  return hasDeparted;
}

static bool linearize(PassContext &context) {
  Model &model = context.model;
  if (const Method *partial = model.firstPartialOrder()) {
    context.diags.note({}, "--linearize fixes one order, and may lose solutions; " +
                               describeMethod(*partial) + " is the first that it orders");
    model.mayLackSolutions = true;
  }
  useInferredOrder(model);
  return true;
}

const Pass LinearizePass = {
    .name = "linearize", .summary = "Fix a total order; this may lose solutions", .run = linearize};

} // namespace hddl
