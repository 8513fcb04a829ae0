// The typed, interned form of a domain and its problem.
#pragma once

#include "IR/Access.h"
#include "IR/SymbolTable.h"
#include "Support/TupleTable.h"

namespace hddl {

using TaskId = Id<struct TaskTag>;
using MethodId = Id<struct MethodTag>;
using FactId = Id<struct FactTag>;
using GroundTaskId = Id<struct GroundTaskTag>;
using FunctionValueId = Id<struct FunctionValueTag>;

using FactTable = TupleTable<FactId, PredicateId, ObjectId>;
using GroundTaskTable = TupleTable<GroundTaskId, TaskId, ObjectId>;

/// Values of ground function terms. A term that it lacks is undefined.
struct Valuation {
  TupleTable<FunctionValueId, FunctionId, ObjectId> terms;
  IdVector<FunctionValueId, Number> numbers;

  Number find(FunctionId function, ArrayRef<ObjectId> args) const {
    FunctionValueId id = terms.find(function, args);
    return id ? numbers[id] : Number();
  }
  Number find(const FunctionTerm &term, const ObjectId *binding = nullptr) const {
    return find(term.function, valuesIn(term.args, binding));
  }
  /// Whether the two agree on the functions that matter.
  bool isLike(const Valuation &other, function_ref<bool(FunctionId)> matters) const;
  FunctionValueId set(FunctionId function, ArrayRef<ObjectId> args, Number value) {
    FunctionValueId id = terms.intern(function, args);
    numbers.resize(terms.size());
    numbers[id] = value;
    return id;
  }
};

/// The type that every object has. Its name is `object`, unless the model has put that to other
/// use.
constexpr TypeId ObjectType{0};
/// Stands for the initial task network where a method is expected.
constexpr MethodId RootMethod{None - 1};
/// The same, as it was before tasks were added or cancelled: the root of a plan that is outdated.
constexpr MethodId OutdatedRoot{None - 4};

struct Type {
  std::string name;
  SMRange range;
  SmallVector<TypeId, 1> parents;
  SmallVector<TypeId, 2> alternatives; ///< Only of an `either` type, whose name is its spelling.
};

struct Object {
  std::string name;
  SMRange range;
  SmallVector<TypeId, 1> types;
  bool isConstant = false; ///< Declared by the domain.
};

struct Variable {
  std::string name;
  TypeId type;
  SMRange range;
};

/// Anything with a scope of variables. The parameters come first; each later variable belongs to
/// one quantifier.
struct Schema {
  std::string name;
  SMRange range;
  IdVector<VariableId, Variable> variables;
  unsigned arity = 0;

  ArrayRef<Variable> parameters() const { return {variables.data(), arity}; }
  Terms parameterTerms() const;
};

/// A compound task or an action. Only an action has a precondition and effects.
struct Task : Schema {
  bool isAction = false;
  Formula precondition;
  std::vector<Effect> effects;
};

/// Pairs (earlier, later) of indices.
using Orderings = std::vector<std::pair<unsigned, unsigned>>;

struct TaskCall {
  TaskId task;
  Terms args;
  SMRange range;

  // These matter only in an initial task network.
  uint32_t number = None; ///< Its index among the `InitialTasks`.
  uint32_t release = 0;   ///< It starts no earlier than this position.
  /// An event that the plan does not know yet cancels it, or puts a task before it.
  bool isTargeted = false;
};

/// Where a cancelled initial task was.
struct Vacancy {
  TaskId task;
  uint32_t release = 0, cancelledAt = 0;
  SmallVector<uint32_t, 2> earlier; ///< The subtasks that directly preceded it.
};

struct Method : Schema {
  TaskCall head; ///< Empty for the initial task network.
  Formula precondition;
  Formula constraints;
  /// In an order that satisfies `orderings`. An index into these is a *slot*.
  std::vector<TaskCall> subtasks;
  bool isTotallyOrdered = true;
  /// Of slots, sorted. Empty when totally ordered.
  Orderings orderings;

  /// Events have added or cancelled tasks. Such a network never counts as totally ordered, since a
  /// cancelled task leaves actions behind that no restart accounts for.
  bool isEdited = false;
  std::vector<Vacancy> vacancies = {};

  /// Whether the subtasks have just one order, even if that is given by `orderings`.
  bool isChain() const;
  /// `orderings`, spelled out for a total order too.
  Orderings orderingPairs() const;
  /// Sorts the subtasks to satisfy `pairs` and records them. False if they form a cycle.
  bool setOrderings(ArrayRef<std::pair<unsigned, unsigned>> pairs);
};

/// The numbers below `count`, each as early as its size and the pairs (earlier, later) allow. Those
/// on a cycle, or after one, are left out.
std::vector<uint32_t> sortTopologically(size_t count,
                                        ArrayRef<std::pair<unsigned, unsigned>> pairs);

/// Whether `orderings`, each once, put every number below `count` directly before the next.
bool linksAll(ArrayRef<std::pair<unsigned, unsigned>> orderings, size_t count);

/// The orderings of a method, by subtask. Each list is sorted.
struct Neighbours {
  explicit Neighbours(const Method &method);

  std::vector<SmallVector<uint32_t, 2>> earlier, later;
};

struct Goal : Schema {
  Formula condition;
};

struct Metric {
  bool maximizes = false;
  Expression expression; ///< Of the final state.
};

struct Model {
  Model();
  // Out of line, since they are long and nearly every file would compile them.
  Model(const Model &);
  Model(Model &&) noexcept;
  Model &operator=(const Model &);
  Model &operator=(Model &&) noexcept;
  ~Model();

  std::string domainName;
  SymbolTable<TypeId, Type> types;
  SymbolTable<ObjectId, Object> objects;
  SymbolTable<PredicateId, Schema> predicates;
  SymbolTable<FunctionId, Schema> functions;
  SymbolTable<TaskId, Task> tasks;
  SymbolTable<MethodId, Method> methods;
  /// Actions have a `Cost`. A model with numbers has an ordinary function for `total-cost` instead,
  /// but one that starts at 0, and to which adding something undefined adds 0.
  bool hasCosts = false;
  FunctionId costFunction;
  /// It compares or updates functions, or has a metric other than its costs.
  bool hasNumbers = false;

  bool hasProblem = false;
  std::string problemName;
  FactTable init;
  Valuation values; ///< The initial ones.
  std::optional<Metric> metric;
  /// With `hasCosts`: what it costs an action to raise a term by 1. See `turnMetricIntoCosts`.
  Valuation prices;
  Method network;
  Method outdatedNetwork; ///< See `OutdatedRoot`.
  Goal goal;
  SMRange problemDomainName; ///< Where the problem names its domain, if it does.
  /// An order was imposed on it, so that having no solution proves nothing about its source.
  bool mayLackSolutions = false;

  const Method &method(MethodId id) const {
    return methods.contains(id) ? methods[id] : id == RootMethod ? network : outdatedNetwork;
  }
  const Schema &declarationOf(Symbol symbol) const;
  Schema &declarationOf(Symbol symbol) {
    return const_cast<Schema &>(std::as_const(*this).declarationOf(symbol));
  }

  /// Calls `visit` on every condition, the goal last.
  void forEachCondition(function_ref<void(Schema &, Formula &)> visit);
  void forEachCondition(function_ref<void(const Formula &)> visit) const;
  /// Calls `visit` on every method and then on the initial task network.
  void forEachNetwork(function_ref<void(Method &)> visit);
  void forEachNetwork(function_ref<void(const Method &)> visit) const;
  /// The first method, or else the initial task network, that is not totally ordered. A method that
  /// the problem cannot reach does not count.
  const Method *firstPartialOrder() const;
  /// The methods of each task, in order of declaration.
  IdVector<TaskId, SmallVector<MethodId, 4>> methodsByTask() const;
  /// Marks as constants the objects that actions and methods name.
  void promoteConstants();
};

} // namespace hddl
