// The use case of an agent: a plan that is being executed.
#pragma once

#include "IR/Execution.h"
#include "State/Interpreter.h"
#include "Support/Diagnostics.h"

namespace hddl {

/// A call that fails, or throws, changes nothing.
class Run {
public:
  /// The plan must be a solution. Reports may add `either` types to `model`.
  Run(Model &model, Plan plan) : model(model), current(std::move(plan)) {}

  const Plan &plan() const { return current; }
  const Execution &execution() const { return log; }

  /// The next action has run. Returns why it cannot have, if so.
  std::optional<Fault> advance();
  /// An HDDL effect, and the whole state as HDDL facts. Both return false after an error.
  bool disturb(StringRef effect, Diagnostics &diags);
  bool observe(StringRef facts, Diagnostics &diags);
  /// Goes on with a repair of the plan.
  void adopt(Plan repair) { current = std::move(repair); }

  unsigned problemClass() const;
  std::string planText() const;
  std::string executionText() const;

private:
  /// The model, compiled and in the current state.
  struct Present {
    Present(const Model &model, const Execution &execution)
        : types(model), interpreter(model, types, &execution) {}

    TypeIndex types;
    Interpreter interpreter;
  };

  bool report(const Twine &section, StringRef text, Diagnostics &diags);

  Model &model;
  Plan current;
  Execution log{"session"};
  std::unique_ptr<Present> present; ///< Null until it is needed.
};

} // namespace hddl
