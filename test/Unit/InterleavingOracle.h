// A naive solver for partial orders: it tries every step on every network, cheapest first.
#pragma once

#include "Oracle.h"

namespace hddl::test {

class InterleavingOracle : private Oracle {
public:
  using Oracle::applies;
  using Oracle::commitments;
  using Oracle::Measure;
  using Oracle::measure;
  using Oracle::Oracle;

  struct Answer {
    std::optional<double> best;
    /// False if networks grew too large, or if equal subtasks can be read in several ways. Then
    /// `best` is only an upper bound.
    bool isExact = true;
  };
  /// `kind` is "2", "3", "4" or "replan". Without a plan, "2" plans from scratch.
  Answer solve(StringRef kind);

private:
  struct Item {
    Atom task;
    uint32_t old = None; ///< The node of the plan that it stands for.
    std::set<size_t> before;

    auto operator<=>(const Item &) const = default;
  };
  using Network = std::vector<Item>;
  using Node = std::pair<Situation, Network>;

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

  std::set<uint32_t> past;
};

} // namespace hddl::test
