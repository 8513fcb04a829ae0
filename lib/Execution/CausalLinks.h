// Finds threatened steps through what each step reads and writes.
#pragma once

#include "Execution/Forecast.h"

namespace hddl {

/// The atoms that a step's conditions mention, negated and quantified ones too.
SmallVector<const Atom *, 8> atomsReadBy(const Model &model, const Plan &plan, uint32_t step);

/// Records one run of the unexecuted steps: what each action writes, and which steps hold. A link
/// runs from a write to each later step that reads the fact; a quantified condition reads every
/// fact that matches it.
///
/// From another state, only the facts that differ are followed. A write mends the link, so a fact
/// that is restored in time raises no alarm, and only a step that reads a differing fact is
/// evaluated again.
class CausalLinks final : public Forecast {
public:
  CausalLinks(Interpreter &interpreter, const Plan &plan, uint32_t first, StateId expected);

  uint32_t firstFailure(uint32_t from, StateId state, uint32_t methodsUntil) override {
    return follow(from, state, plan.nodes.size() + 1, true, methodsUntil);
  }
  StateId stateBefore(uint32_t from, StateId state, uint32_t to) override {
    follow(from, state, to, false, 0);
    return interpreter.world.save();
  }

private:
  struct Reads {
    SmallVector<const Atom *, 8> atoms;
    uint64_t predicates = 0; ///< A quick filter: a bit for each predicate, modulo 64.
    bool isKnown = false;
  };

  uint32_t follow(uint32_t from, StateId state, uint32_t to, bool checks, uint32_t methodsUntil);
  bool isThreatened(uint32_t step, ArrayRef<FactId> differing);
  void runAction(uint32_t step, bool isThreatened, SmallVector<FactId> &differing);
  bool counts(uint32_t step, uint32_t methodsUntil) const {
    return step < methodsUntil || step == plan.nodes.size() || plan.nodes[step].isAction();
  }
  uint32_t offsetOf(uint32_t step) const {
    return (step < plan.nodes.size() ? plan.nodes[step].start : plan.actions.size()) -
           firstPosition;
  }

  Interpreter &interpreter;
  const Plan &plan;
  uint32_t firstPosition;
  std::vector<StateId> states;                 ///< By position.
  std::vector<std::pair<FactId, bool>> writes; ///< Of all actions, in order.
  std::vector<uint32_t> writesBefore;          ///< By position.
  std::vector<uint32_t> broken;                ///< The steps that fail in the recorded run.
  std::vector<Reads> reads; ///< By task, then by method, then of the root and of the goal.
};

} // namespace hddl
