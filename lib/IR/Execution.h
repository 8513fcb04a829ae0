// How far a plan has run, and what went otherwise on the way.
#pragma once

#include "IR/InitialTasks.h"

namespace hddl {

/// The parameters of its scope are the variables of a pattern.
struct Event : Schema {
  enum class Kind : uint8_t {
    Disturbance,
    Failed,
    Unplanned,
    Forbid,
    Allow,
    NewObjects,
    NewTask,
    Cancel,
    NewGoal
  };

  uint32_t after = 0;
  std::vector<Effect> effects;
  Kind kind = Kind::Disturbance;
  /// The action, the pattern of actions, or the task that is new or cancelled.
  TaskCall call = {};
  /// The `:while` of a ban, or the new goal.
  Formula condition = {};
  std::vector<ObjectId> objects = {};
  /// The place of the initial task that is cancelled, or that the new one goes before.
  uint32_t target = None;
  bool isUnordered = false;
  /// If `applyEdits` has set it, this takes place instead of `effects`.
  std::optional<std::vector<Effect>> lowered = {};

  ArrayRef<Effect> changes() const { return lowered ? *lowered : effects; }
  /// Whether it changes the state in a way that the prediction leaves out.
  bool isSurprise() const {
    return kind == Kind::Disturbance || kind == Kind::Unplanned || !effects.empty();
  }
  bool editsTasks() const { return kind == Kind::NewTask || kind == Kind::Cancel; }
};

/// ":disturbance", ":failed" and so on.
StringRef keywordOf(Event::Kind kind);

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
  /// Takes note of an event of any kind.
  void apply(const Event &event);

  std::vector<Event> all;
};

/// What a model of the present alone has compiled away, kept for explanations.
struct Omissions {
  std::vector<std::string> editedTasks; ///< In sentences.
  size_t cancelledActions = 0;          ///< Unexecuted ones, which the plan no longer has.
  Bans bans;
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
  /// Whether an event may break a plan without changing the state.
  bool editsProblem() const;
  Bans bans() const;
};

} // namespace hddl
