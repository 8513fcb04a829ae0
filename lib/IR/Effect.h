// Effects, and what the updates of one action come to.
#pragma once

#include "IR/Formula.h"

namespace hddl {

/// What an action adds to `total-cost` in a model without numbers: `amount`, or else a value.
struct Cost {
  double amount = 0;
  std::optional<FunctionTerm> term = {};
};

/// A change of the value of a function.
struct Update {
  /// `Undefine` is `(assign (f) undefined)`, which is what an observation may come to.
  enum class Op : uint8_t { Assign, Increase, Decrease, ScaleUp, ScaleDown, Undefine };

  Op op;
  FunctionTerm target;
  Box<Expression> amount;
  SMRange range = {}; ///< Of the target.

  bool isAdditive() const { return op == Op::Increase || op == Op::Decrease; }
  bool readsTarget() const { return op != Op::Assign && op != Op::Undefine; }
  /// In what is added to `total-cost`, an undefined value counts as 0.
  Number evaluateAmount(FunctionId costFunction,
                        function_ref<Number(const FunctionTerm &)> valueOf) const;
};

/// "assign", "increase" and so on.
StringRef nameOf(Update::Op op);

using Change = OneOf<Literal, Cost, Update>;

/// For every binding of `forall` under which `when` holds, the changes take place.
struct Effect {
  std::vector<Change> changes;
  Terms forall = {};
  Formula when = {};

  bool isEmpty() const { return changes.empty(); }
  bool isUnconditional() const { return forall.empty() && when.isTrue(); }

  /// The changes of one kind.
  template <typename Kind> auto all() const {
    return llvm::map_range(
        llvm::make_filter_range(changes, [](const Change &each) { return each.is<Kind>(); }),
        [](const Change &each) -> const Kind & { return *each.as<Kind>(); });
  }
  template <typename Kind> bool has() const { return !all<Kind>().empty(); }
  template <typename Kind> void drop() {
    llvm::erase_if(changes, [](const Change &each) { return each.is<Kind>(); });
  }

  /// The facts that it adds and deletes. Every analysis of facts goes by these, so this is where a
  /// kind of change has to say whether it writes one.
  auto literals() const {
    auto writesFact = [](const Change &change) {
      return change.match([](const Literal &) { return true; }, [](const Cost &) { return false; },
                          [](const Update &) { return false; });
    };
    return llvm::map_range(
        llvm::make_filter_range(changes, writesFact),
        [](const Change &each) -> const Literal & { return *each.as<Literal>(); });
  }
};

/// The new value of one term, under all the updates of one action.
class NewValue {
public:
  explicit NewValue(Number old) : old(old), value(old) {}

  /// False if the update is undefined, or contradicts an earlier one.
  bool add(Update::Op op, Number amount);
  Number before() const { return old; }
  Number get() const { return value; }

private:
  Number old, value;
  bool isSet = false, isAddedTo = false;
};

} // namespace hddl
