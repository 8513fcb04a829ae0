// Predicts where the rest of a plan will fail.
#pragma once

#include "State/Interpreter.h"

namespace hddl {

/// Steps are the nodes of a totally ordered plan in preorder, and after them the goal.
class Forecast {
public:
  virtual ~Forecast() = default;

  /// The first step from `from` on that fails if `state` holds there; `None` if none does. Methods
  /// count only before `methodsUntil`.
  virtual uint32_t firstFailure(uint32_t from, StateId state, uint32_t methodsUntil) = 0;
  /// The state before step `to`, if `state` holds before `from` and all in between runs.
  virtual StateId stateBefore(uint32_t from, StateId state, uint32_t to) = 0;
};

/// Runs every step.
class ForwardSimulation final : public Forecast {
public:
  /// Says that an action fails in the current state although the model allows it.
  using Veto = std::function<bool(TaskId, ArrayRef<ObjectId>)>;

  ForwardSimulation(Interpreter &interpreter, const Plan &plan, Veto veto = nullptr)
      : interpreter(interpreter), plan(plan), veto(std::move(veto)) {}

  uint32_t firstFailure(uint32_t from, StateId state, uint32_t methodsUntil) override;
  StateId stateBefore(uint32_t from, StateId state, uint32_t to) override;

private:
  Interpreter &interpreter;
  const Plan &plan;
  Veto veto;
};

} // namespace hddl
