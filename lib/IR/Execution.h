// How far a plan has run, and what went otherwise on the way.
#pragma once

#include "IR/InitialTasks.h"
#include <map>

namespace hddl {

// The kinds of event. docs/events.md says what each means.

struct Disturbance {
  std::vector<Effect> effects;
};
struct FailedAction {
  TaskCall action;
  std::vector<Effect> effects = {};
};
struct UnplannedAction {
  TaskCall action;
};
/// The variables of a pattern are the parameters of its event, numbered as they first occur. So
/// patterns of one shape have equal terms.
struct Ban {
  TaskCall pattern;
  Formula condition = {};
};
struct LiftedBan {
  TaskCall pattern;
};
struct NewObjects {
  std::vector<ObjectId> objects;
};
struct NewTask {
  TaskCall task;
  uint32_t before = None; ///< The number of the initial task that it precedes.
  bool isUnordered = false;
};
struct Cancellation {
  uint32_t number = None;
};
struct NewGoal {
  Formula condition;
};

using EventKind = OneOf<Disturbance, FailedAction, UnplannedAction, Ban, LiftedBan, NewObjects,
                        NewTask, Cancellation, NewGoal>;

/// It is also the scope of its variables.
struct Event : EventKind, Schema {
  Event(uint32_t after = 0, EventKind kind = {}) : EventKind(std::move(kind)), after(after) {}
  static Event disturbance(uint32_t after, Effect effect) {
    return {after, Disturbance{{std::move(effect)}}};
  }

  /// How many actions had run.
  uint32_t after;
  /// If `applyEdits` has set them, these take place instead of the `effects`.
  std::optional<std::vector<Effect>> loweredEffects;

  /// ":disturbance", ":failed" and so on.
  StringRef keyword() const;
  /// As written. Those of an unplanned action are the action's, and not among them.
  ArrayRef<Effect> effects() const;
  ArrayRef<Effect> effectsToApply() const {
    return loweredEffects ? ArrayRef(*loweredEffects) : effects();
  }
  /// Whether it changes the state in a way that the prediction leaves out.
  bool isSurprise() const {
    return is<Disturbance>() || is<UnplannedAction>() || !effects().empty();
  }
  /// Whether it may break a plan without changing the state.
  bool editsProblem() const;
  bool editsTasks() const { return is<NewTask>() || is<Cancellation>(); }
  /// Of such an event: the number of the task that it adds or cancels.
  uint32_t editedTask() const { return is<NewTask>() ? as<NewTask>()->task.number : target(); }
  /// Of such an event: the task that it cancels, or puts the new one before; or `None`.
  uint32_t &target() { return is<NewTask>() ? as<NewTask>()->before : as<Cancellation>()->number; }
  uint32_t target() const { return const_cast<Event *>(this)->target(); }
};

struct Observation {
  FactTable facts;
  /// The predicates whose facts these are. Without it, they are the whole state.
  std::optional<std::vector<PredicateId>> only = {};
  SMRange range = {};
  Valuation values = {};
  /// The functions whose values these are. All others keep theirs.
  std::vector<FunctionId> functions = {};

  bool covers(PredicateId predicate) const { return !only || llvm::is_contained(*only, predicate); }
};

/// The bans in force.
class Bans {
public:
  /// Takes note of an event of any kind. If it throws, nothing has changed.
  void apply(const Event &event);
  /// Their events, in order.
  std::vector<const Event *> all() const;

private:
  /// By pattern, each with its index in the order.
  std::multimap<std::pair<TaskId, Terms>, std::pair<size_t, Event>> byPattern;
  size_t count = 0;
};

/// What the window of a long run has left out, kept for explanations.
struct Omissions {
  std::vector<TaskCall> lackingTasks;
  /// The plan still had them, with so many unexecuted actions.
  size_t cancelledTasks = 0, cancelledActions = 0;
};

struct Execution {
  std::string name;
  uint32_t executed = 0;
  SMRange executedRange;
  /// Sorted by `after`; those at one position apply in the order written.
  std::vector<Event> events;
  /// It overrides what the actions and events lead to.
  std::optional<Observation> observed;
  /// Set if an event adds or cancels a task.
  std::optional<InitialTasks> initialTasks = {};
  /// Set by `applyEdits` if a ban is in force: a fact that becomes true at the current position.
  /// All predicates after it are tables of bans.
  PredicateId banSwitch = {};

  /// It leaves out part of the past, so the plan may have been broken before any of its events.
  bool isExcerpt = false;
  /// Set if it leaves out all of the past. No message may then count actions from the start.
  std::optional<Omissions> omissions = {};

  /// The events, and the observed state as a last one.
  size_t eventCount() const { return events.size() + (observed ? 1 : 0); }
  uint32_t positionOf(size_t event) const {
    return event < events.size() ? events[event].after : executed;
  }
  /// The last of those that is a surprise; `eventCount()` if none is.
  size_t lastSurprise() const;
  bool editsProblem() const { return llvm::any_of(events, std::mem_fn(&Event::editsProblem)); }
  Bans bans() const;
};

} // namespace hddl
