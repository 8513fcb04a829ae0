// The states that an execution has gone through.
#pragma once

#include "Execution/Flaw.h"
#include "State/Interpreter.h"

namespace hddl {

/// Makes the bans of `execution` apply in the current state, or not.
void switchBans(World &world, const Execution &execution, bool apply);

/// Runs a plan's actions with the events of an execution in between.
class Playback {
public:
  /// Starts from the initial state, with the events at position 0 applied.
  Playback(Interpreter &interpreter, const Plan &plan, const Execution &execution,
           function_ref<void(size_t event)> beforeEvent = nullptr);

  /// Of the first event so far that cannot take place.
  std::optional<Flaw> flaw;

  uint32_t position() const { return done; }
  bool canRunNext();
  /// Applies the next action, whether it can run or not, and then the events after it.
  void runNext(function_ref<void(size_t event)> beforeEvent = nullptr);

private:
  void applyEvent(size_t index);
  void applyEvents(function_ref<void(size_t event)> beforeEvent);

  Interpreter &interpreter;
  const Plan &plan;
  const Execution &execution;
  uint32_t done = 0;
  size_t nextEvent = 0;
};

/// A playback of the whole plan.
struct Trace {
  Trace(Interpreter &interpreter, const Plan &plan, const Execution &execution);

  /// At each position, the one after the last action too.
  std::vector<StateId> states;
  /// The position of the first action that cannot run; the last position if only the goal fails.
  uint32_t failing = None;
};

/// Plays the plan up to `position`. After each action or event, with its result as the current
/// state, it calls `onStep` with the latest action's position and the event's index, or `None`.
void watchSteps(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                uint32_t position, function_ref<void(uint32_t action, uint32_t event)> onStep);

class History {
public:
  History(Interpreter &interpreter, const Plan &plan, const Execution &execution);

  /// Set if the execution cannot have happened to this plan. Nothing else is valid then.
  std::optional<Flaw> misfit;
  /// The state at each position up to the current one, disturbances included.
  std::vector<StateId> states;

  StateId current() const { return states.back(); }
  /// What the current state would be had no surprise come after the first `events`.
  StateId currentAfter(size_t events);
  /// Where the executed actions lead without any surprise, if they can all run then.
  std::optional<StateId> predicted();
  /// `total-cost` is not compared.
  bool isAsPredicted();
  /// Without the last surprise: the state that the plan, or its latest repair, was made for.
  StateId expected() { return currentAfter(execution.lastSurprise()); }

  /// The action at `position`, or the goal after the last, will fail. If it would under every
  /// shorter list of events too, then the plan never was a solution or a repair: returns that.
  /// An execution that edits the problem, or is an excerpt, is always to blame itself.
  std::optional<Flaw> blamePlan(uint32_t position);
  /// The same for the first action that will fail, if one will. For plans without a usable tree.
  std::optional<Flaw> checkRemainingActions();

private:
  void runActions(uint32_t from, uint32_t to);
  /// Leaves the state that `currentAfter` names. False if it checks, and an action cannot run.
  bool runUnsurprised(size_t events, bool checksActions);
  bool holdsAt(uint32_t position);

  Interpreter &interpreter;
  const Plan &plan;
  const Execution &execution;
  std::vector<StateId> beforeEvents;
};

} // namespace hddl
