// Ids in range, arities, types, scopes and orderings: all that the reader would refuse.
#include "IR/Verifier.h"

#include "IR/TypeIndex.h"

namespace hddl {
namespace {

class Verifier {
public:
  explicit Verifier(const Model &model) : model(model) {}

  llvm::Error run() {
    for (const Object &object : model.objects) {
      where = object.name;
      require(!object.types.empty(), "has no type");
      for (TypeId type : object.types)
        require(model.types.contains(type) && model.types[type].alternatives.empty(), "bad type");
    }
    if (problem.empty())
      types.emplace(model);
    for (const Schema &predicate : model.predicates)
      enter(predicate, true);
    for (const Task &task : model.tasks)
      check(task);
    for (const Method &method : model.methods)
      check(method, true);
    check(model.network, false);
    enter(model.goal, false);
    check(model.goal.condition);
    where = ":init";
    for (FactId fact : model.init.ids())
      checkCall(model.predicates, model.init.head(fact),
                Terms(model.init.args(fact).begin(), model.init.args(fact).end()));
    return problem.empty() ? llvm::Error::success() : llvm::createStringError(problem);
  }

private:
  bool require(bool condition, StringRef what) {
    if (!condition && problem.empty())
      problem = ("'" + where + "': " + what).str();
    return condition;
  }

  void enter(const Schema &schema, bool isInDomain) {
    where = schema.name;
    scope = &schema;
    inDomain = isInDomain;
    require(schema.arity <= schema.variables.size(), "more parameters than variables");
    for (const Variable &variable : schema.variables)
      require(model.types.contains(variable.type), "a variable has no type");
    scopes.assign(schema.arity, Scope::Open);
    scopes.resize(schema.variables.size(), Scope::Unseen);
  }

  void check(ArrayRef<Term> terms) {
    for (Term term : terms) {
      if (term.isVariable())
        require(scopes.contains(term.variable()) && scopes[term.variable()] == Scope::Open,
                "a variable is out of scope");
      else if (require(model.objects.contains(term.object()), "an object does not exist"))
        require(!inDomain || model.objects[term.object()].isConstant,
                "the domain names an object that is not a constant");
    }
  }

  template <typename Table, typename Head>
  void checkCall(const Table &table, Head head, ArrayRef<Term> args) {
    require(table.contains(head) && table[head].arity == args.size(), "bad name or arity");
    check(args);
    for (size_t i = 0; i < args.size() && problem.empty(); ++i)
      require(types->mayFill(*scope, args[i], table[head].parameters()[i].type),
              "an argument has the wrong type");
  }

  void quantify(ArrayRef<Term> variables, function_ref<void()> body) {
    for (Term term : variables) {
      if (!require(term.isVariable() && scopes.contains(term.variable()) &&
                       scopes[term.variable()] != Scope::Open,
                   "a quantifier binds a variable that is already bound"))
        return;
      scopes[term.variable()] = Scope::Open;
    }
    body();
    for (Term term : variables)
      scopes[term.variable()] = Scope::Unseen;
  }

  void check(const Formula &formula) {
    formula.match(
        [&](const Junction &junction) {
          require(junction.op != Junction::Op::Imply || junction.parts.size() == 2,
                  "an implication has the wrong number of operands");
          for (const Formula &part : junction.parts)
            check(part);
        },
        [&](const Negation &negation) { check(*negation.part); },
        [&](const Quantifier &each) { quantify(each.variables, [&] { check(*each.body); }); },
        [&](const Atom &atom) { checkCall(model.predicates, atom.predicate, atom.args); },
        [&](const Equality &equality) {
          require(equality.args.size() == 2, "an equality has the wrong number of operands");
          check(equality.args);
        },
        [&](const SortTest &test) {
          require(model.types.contains(test.type), "a sort test has no type");
          check(test.term);
        },
        [&](const Comparison &) {
          require(model.hasNumbers, "numbers in a model without them");
          forEachRead(formula, checkAccess());
        });
  }

  std::function<void(Symbol, ArrayRef<Term>)> checkAccess() {
    return [this](Symbol symbol, ArrayRef<Term> args) {
      symbol.match([&](PredicateId id) { checkCall(model.predicates, id, args); },
                   [&](FunctionId id) { checkCall(model.functions, id, args); });
    };
  }

  void check(const Task &task) {
    enter(task, true);
    require(task.isAction || (task.precondition.isTrue() && task.effects.empty()),
            "a compound task has a precondition or an effect");
    check(task.precondition);
    for (const Effect &effect : task.effects)
      quantify(effect.forall, [&] {
        check(effect.when);
        forEachRead(Effect{effect.changes}, checkAccess());
        forEachWrite(effect, checkAccess());
      });
  }

  void check(const Method &method, bool hasHead) {
    enter(method, hasHead);
    if (hasHead) {
      checkCall(model.tasks, method.head.task, method.head.args);
      require(!problem.empty() || !model.tasks[method.head.task].isAction, "decomposes an action");
    }
    check(method.precondition);
    check(method.constraints);
    for (const TaskCall &subtask : method.subtasks)
      checkCall(model.tasks, subtask.task, subtask.args);
    require(!method.isTotallyOrdered || method.orderings.empty(), "a total order lists orderings");
    for (auto [earlier, later] : method.orderings)
      require(earlier < later && later < method.subtasks.size(), "the subtasks are not sorted");
  }

  enum class Scope : uint8_t { Unseen, Open };

  const Model &model;
  std::optional<TypeIndex> types;
  const Schema *scope = nullptr;
  IdVector<VariableId, Scope> scopes;
  StringRef where;
  bool inDomain = false;
  std::string problem;
};

} // namespace

llvm::Error verifyModel(const Model &model) { return Verifier(model).run(); }

} // namespace hddl
