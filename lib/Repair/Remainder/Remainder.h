// What is left to do of a plan: its open tasks, and the orderings among them.
//
// A repair of kind 3 or 4 may change just this. Say that `deliver` is decomposed into `load`,
// `drive` and `unload`, and the van has set off. Then the root and `deliver` are under way, and so
// is `drive`. To *resume* `deliver` is to do its open parts, `drive` and `unload`, in that order.
// To *restart* it is to decompose `deliver` anew.
#pragma once

#include "Execution/Situation.h"

namespace hddl {

struct Remainder {
  /// A subtask of a task that is resumed.
  struct Part {
    /// `None` if the plan has nothing for it, since it is a new task.
    NodeIndex node = None;
    uint32_t slot = 0;
    /// It has begun, but a new task now precedes it. So it cannot keep an executed action.
    bool mustAbandon = false;
    /// It was planned for another, equal subtask. So its actions may be out of order here.
    bool isMoved = false;
    /// Only without a node.
    TaskCall call = {};
  };

  /// One way to go on with a decomposition.
  struct Resumption {
    /// Past for good, in order of their slots.
    std::vector<Part> finished;
    /// Unexecuted or under way; as far as possible in the order of their actions.
    std::vector<Part> open;
    Orderings orderings; ///< Of indices into `open`.
    /// A plan can list the finished parts first, and then the open ones as they are here.
    bool isFinishedFirst = true;
  };

  /// A decomposition that may be resumed, or else be made anew.
  struct Choice {
    NodeIndex node = 0;
    bool isUnderWay = true;
    /// The first is closest to the plan as it stands. There are more if it matters which of two
    /// equal subtasks the executed actions are counted towards.
    std::vector<Resumption> resumptions;
    /// It is the choice for a part that `mustAbandon`.
    bool abandons = false;
  };

  const Plan &tree;
  /// Each comes after those beneath it, so the root is the last. An open part without one is simply
  /// decomposed anew.
  std::vector<Choice> choices = {};
  /// False if there were too many ways to read equal subtasks, so that it may lack repairs.
  bool isComplete = true;
};

/// The unexecuted decompositions that may stay as they are, whatever their preconditions.
enum class Excused {
  Nothing,
  MaybePast,  ///< Those that are past in some reading of the tree, as the verifier has it.
  Everything, ///< As in kind 4.
};

/// The root resumes with the latest initial tasks, whichever ones the plan was made for.
Remainder findRemainder(const Situation &situation, Excused excused);

} // namespace hddl
