// A naive solver for partial orders: it tries every step on every network, cheapest first.
#pragma once

#include "Oracle.h"

#include "Verify/PlanCheck.h"

namespace hddl::test {

class InterleavingOracle : private Oracle {
public:
  using Oracle::applies;
  using Oracle::commitments;
  using Oracle::isAsPredicted;
  using Oracle::Measure;
  using Oracle::measure;
  using Oracle::Oracle;

  /// How many of the events that add or cancel a task the plan was made after.
  size_t knownEdits = 0;

  struct Answer {
    std::optional<double> best;
    /// False if networks grew too large, or if equal subtasks can be read in several ways. Then
    /// `best` is only an upper bound.
    bool isExact = true;
  };
  /// `kind` is "2", "3", "4" or "replan". Without a plan, "2" plans from scratch.
  Answer solve(StringRef kind);
  /// The best over several kinds.
  Answer solveAny(ArrayRef<RepairKind> kinds);

private:
  struct Item {
    Atom task;
    uint32_t old = None; ///< The node of the plan that it stands for.
    std::set<size_t> before;
    uint32_t release = 0;
    /// It waits for a task that the plan lacks, so none of its executed actions can stay.
    bool followsNew = false;

    auto operator<=>(const Item &) const = default;
  };
  using Network = std::vector<Item>;
  using Node = std::pair<Situation, Network>;

  struct InitialTask {
    TaskCall call;
    std::set<size_t> before; ///< All of them, not only the nearest.
    uint32_t release = 0;
    uint32_t cancelledAt = None;
    bool isPlanned = true;
  };

  std::vector<InitialTask> initialTasks() const;
  static Network networkOf(ArrayRef<InitialTask> tasks, const std::vector<size_t> &chosen,
                           const Binding &binding);
  Network plannedTasks() const;
  Network resumedTasks() const;
  uint32_t reached(uint32_t node) const;
  void markBeforeCancelled();
  static Network replace(const Network &network, size_t index, const Network &parts);
  static void order(const Method &method, Network &parts);
  Network childrenOf(uint32_t node) const;
  uint32_t firstAction(uint32_t node) const;
  uint32_t endOfActions(uint32_t node) const;
  bool hasBegun(uint32_t node) const;
  void markPast(uint32_t node, bool isOvertaken);
  bool isUnderWay(uint32_t node) const;
  std::vector<Network> decompositions(const Item &item, const State &state) const;
  std::vector<Network> waysFor(const Item &item, const State &state, bool mayKeep) const;

  std::set<uint32_t> past, over;
};

} // namespace hddl::test
