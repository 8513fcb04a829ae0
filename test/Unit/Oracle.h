// A naive, exhaustive solver. On purpose it shares nothing with the product but the IR.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"

#include <map>
#include <set>

namespace hddl::test {

template <typename Table, typename Key> std::vector<uint32_t> atomOf(const Table &table, Key key) {
  std::vector<uint32_t> atom = {table.head(key).index};
  for (ObjectId arg : table.args(key))
    atom.push_back(arg.index);
  return atom;
}

inline std::vector<uint32_t> ground(uint32_t head, ArrayRef<Term> terms,
                                    const std::map<uint32_t, uint32_t> &binding) {
  std::vector<uint32_t> atom = {head};
  for (Term term : terms)
    atom.push_back(term.isVariable() ? binding.at(term.variable().index) : term.object().index);
  return atom;
}

/// A cost as the oracle gives it.
inline double asMinimized(const Model &model, std::optional<double> cost) {
  return !cost                                     ? std::numeric_limits<double>::infinity()
         : model.metric && model.metric->maximizes ? -*cost
                                                   : *cost;
}

/// For total orders.
class Oracle {
public:
  /// Without a plan it plans from scratch. The edits of `execution` must not be applied to `model`.
  explicit Oracle(const Model &model, const Plan *plan = nullptr,
                  const Execution *execution = nullptr);

  /// What the results below count. They are nothing if there is no solution.
  enum class Measure { Nothing, Cost, Distance };
  Measure measure = Measure::Nothing;
  /// Positions of unexecuted actions that a repair must keep. Needs `Measure::Distance`.
  std::vector<uint32_t> commitments;

  std::optional<double> bestPlan();
  /// `kind` is "2", "3", "4" or "replan".
  std::optional<double> bestRepair(StringRef kind);

  unsigned problemClass();
  bool isAsPredicted() const;
  /// Whether all actions of `other` run under the execution and reach the goal, and all methods
  /// hold that start at `methodsFrom` or later.
  bool applies(const Plan &other, uint32_t methodsFrom);

protected:
  using Atom = std::vector<uint32_t>; ///< A predicate or task, then objects.
  using State = std::set<Atom>;
  using Binding = std::map<uint32_t, uint32_t>;
  struct Situation {
    uint32_t position = 0;
    State state;
    std::multiset<Atom> unused; ///< Unexecuted actions of the old plan.

    auto operator<=>(const Situation &) const = default;
  };
  using Outcomes = std::map<Situation, double>;

  bool hasType(uint32_t object, TypeId type) const;
  bool isWithin(TypeId type, TypeId wider) const;
  std::vector<Binding> bindings(const Schema &scope, ArrayRef<Term> variables,
                                const Binding &base) const;
  /// Those in which `variables` have objects that exist in `state`.
  std::vector<Binding> bindingsIn(const State &state, const Schema &scope, ArrayRef<Term> variables,
                                  const Binding &base) const;
  /// A state says by such an atom that an object is still to come.
  static Atom absence(uint32_t object) { return {None, object}; }
  State initialState() const;
  bool goalHolds(const State &state) const;
  bool isForbidden(const Atom &action, const State &state) const;
  bool holds(const Schema &scope, const Formula &formula, const Binding &binding,
             const State &state) const;
  /// The cost; nothing if an update is undefined or contradicts another.
  std::optional<double> apply(const Schema &scope, ArrayRef<Effect> effects, const Binding &binding,
                              State &state) const;

  /// A state holds a value as this mark, the function, its arguments and an id of the number.
  static constexpr uint32_t ValueMark = None - 1;
  using Firings = std::vector<std::pair<const Update *, Binding>>;
  static Number valueIn(const State &state, const Atom &term);
  static void setValue(State &state, const Atom &term, Number value);
  static void setValues(State &state, const Valuation &values);
  /// `missing` stands for an undefined value, and `time` for `total-time`.
  static Number compute(const Expression &expression, const Binding &binding, const State &state,
                        Number missing = {}, Number time = {});
  static bool compare(const Comparison &comparison, const Binding &binding, const State &state);
  bool update(const Firings &firings, const State &before, State &after) const;
  void observe(const Observation &observed, State &state) const;
  bool hasMetric() const { return measure == Measure::Cost && model.hasNumbers; }
  /// Lower is better, and undefined is infinite. More actions must never make it lower.
  double metricAt(const State &end, double actions) const;

  std::optional<double> step(const Atom &action, State &state) const;
  void disturb(uint32_t position, State &state, bool isSurprised = true) const;
  std::vector<State> trace(const Plan &other, bool isDisturbed) const;
  bool nodeApplies(const Plan &other, uint32_t node, const State &state) const;

  Outcomes run(const Atom &task, const Outcomes &from);
  Outcomes runAction(const Atom &action, Situation at) const;
  Outcomes runMethod(const Method &method, const Atom &task, const Situation &at);
  Outcomes runNodes(uint32_t from, uint32_t to, Outcomes at, bool mayKeep);
  std::optional<double> best(function_ref<Outcomes()> solve);
  Situation situationAt(uint32_t position) const;
  /// What a solution that ends here measures, if it is one.
  std::optional<double> totalAt(const Situation &end, double cost) const;

  const Model &model;
  const Plan *plan;
  const Execution *execution;
  uint32_t executed;
  std::map<std::pair<Atom, Situation>, Outcomes> table;
};

} // namespace hddl::test
