// The syntax tree. Every name is a slice of the source text, and so knows its place.
#pragma once

#include "Support/Diagnostics.h"

#include <optional>
#include <vector>

namespace hddl::ast {

/// One name, or the alternatives of `either`. Empty where no type was written.
using Type = SmallVector<StringRef, 1>;

struct TypedName {
  StringRef name;
  Type type;
};
using TypedNames = SmallVector<TypedName, 0>;

/// `(head arg ...)`: an atom, a task or a function term.
struct Call {
  StringRef head;
  SmallVector<StringRef, 4> args;
  SMRange range;
  /// The types that were written after arguments, as in `(task ?x - t)`. Mostly there are none.
  TypedNames annotations = {};
};

/// A condition, an effect or an arithmetic expression.
struct Expr {
  enum class Kind {
    And,
    Or,
    Not,
    Imply,
    Exists,
    Forall,
    Atom, ///< Or a function term.
    Equal,
    Sort,
    When,
    // The head of `call` is the operator of these three.
    Compare,
    Update,
    Arithmetic,
    Word, ///< An operand without parentheses: a number, a function, an object or a variable.
  };

  Kind kind = Kind::And;
  SMRange range;
  Call call; ///< The atom, or the operand of `sortof`.
  Type sort;
  TypedNames variables;
  /// The operands. Those of `when` are its condition and effect.
  std::vector<Expr> parts;

  /// Whether it is missing, or only a conjunction of nothing.
  bool isEmpty() const {
    return kind == Kind::And &&
           llvm::all_of(parts, [](const Expr &part) { return part.isEmpty(); });
  }
};

struct Subtask {
  StringRef label;
  Call call;
};

struct Ordering {
  StringRef earlier;
  StringRef later;
};

/// A named thing with fields: a predicate, function, task, action, method, deviation, event or
/// initial task network.
struct Declaration {
  StringRef name; ///< The keyword, for those that have no name.
  TypedNames parameters;
  std::optional<Call> task;
  Expr precondition;
  Expr constraints;
  Expr effect;
  std::vector<Subtask> subtasks;
  bool isOrdered = false;
  std::vector<Ordering> orderings;
  StringRef causalLinks; ///< The keyword, if it lists any.
  bool isAction = false;
};

/// Stored flat, since a problem may have millions of facts.
struct Facts {
  StringRef keyword;                          ///< Empty if the section is missing.
  std::optional<std::vector<StringRef>> only; ///< The predicates that were observed.
  std::vector<StringRef> words;
  std::vector<uint32_t> ends; ///< Where the words of each fact end.
  std::vector<Call> negated;
  std::vector<std::pair<Call, Expr>> values;
};

/// Its `name` is its keyword, `task` its task or action, and `precondition` its `:while` or
/// `:goal`.
struct Event : Declaration {
  StringRef after;
  /// The initial task that is cancelled, or that the new one goes before. One that is given by its
  /// number has that as its head, and no range.
  std::optional<Call> target;
  TypedNames objects;
  bool isUnordered = false;
};

/// The parts of an event that can be parsed by themselves.
enum class EventField { Task, Target, Condition, Effect, Objects };

struct Definition {
  enum class Kind { Domain, Problem, Execution, Deviations };

  Kind kind = Kind::Domain;
  StringRef name;
  StringRef domainName;
  StringRef problemName;
  TypedNames types;
  TypedNames objects;
  SmallVector<Declaration, 0> predicates;
  SmallVector<Declaration, 0> functions;
  SmallVector<Declaration, 0> tasks; ///< Compound tasks and actions, or deviations.
  SmallVector<Declaration, 0> methods;
  SmallVector<Event, 0> events;
  std::optional<Declaration> network;
  Facts facts;
  Expr goal;
  std::optional<Expr> metric;
  bool maximizes = false;
  StringRef executed;
  bool isLinearized = false;
};

/// "domain", "problem", "execution" or "deviations".
StringRef nameOf(Definition::Kind kind);

} // namespace hddl::ast
