// Each round prices the nodes by h-max, and cuts in front of those that reach the goal for free.
#include "Search/Heuristics/LandmarkCut.h"

#include "Support/Adjacency.h"

#include <deque>

namespace hddl {
namespace {

class LandmarkCut {
public:
  LandmarkCut(RelaxedGraph given, ArrayRef<uint32_t> initial, std::vector<bool> prices)
      : graph(std::move(given)), start(graph.nodeCount), end(start + 1), costly(std::move(prices)) {
    auto &operators = graph.operators;
    operators.push_back({{}, initial});
    operators.push_back({graph.goal, {end}});
    costly.resize(operators.size());
    for (RelaxedGraph::Operator &each : operators)
      if (each.needs.empty())
        each.needs = {start};
    users = Adjacency(end + 1, operators.size(),
                      [&](uint32_t id) -> ArrayRef<uint32_t> { return operators[id].needs; });
    givers = Adjacency(end + 1, operators.size(),
                       [&](uint32_t id) -> ArrayRef<uint32_t> { return operators[id].gives; });
  }

  /// Empty when the goal is free or cannot be reached.
  std::vector<uint32_t> nextCut() {
    price();
    if (costs[end] == 0 || costs[end] == None)
      return {};
    enum Zone : uint8_t { Unseen, Goal, BeforeCut };
    std::vector<Zone> zones(end + 1, Unseen);
    std::vector<uint32_t> cut, pending;
    auto enter = [&](uint32_t node, Zone zone) {
      if (zones[node] == Unseen) {
        zones[node] = zone;
        pending.push_back(node);
      }
    };
    for (enter(end, Goal); !pending.empty();)
      for (uint32_t id : givers[takeLast(pending)])
        if (!costly[id] && dearestNeed[id] != None)
          enter(dearestNeed[id], Goal);
    for (enter(start, BeforeCut); !pending.empty();) {
      uint32_t node = takeLast(pending);
      for (uint32_t id : users[node]) {
        if (dearestNeed[id] != node)
          continue;
        for (uint32_t given : graph.operators[id].gives) {
          if (zones[given] == Goal && costly[id]) {
            costly[id] = false;
            cut.push_back(id);
          }
          enter(given, BeforeCut);
        }
      }
    }
    return cut;
  }

private:
  static uint32_t takeLast(std::vector<uint32_t> &nodes) {
    uint32_t last = nodes.back();
    nodes.pop_back();
    return last;
  }

  void price() {
    costs.assign(end + 1, None);
    dearestNeed.assign(graph.operators.size(), None);
    std::vector<uint32_t> missing;
    missing.reserve(graph.operators.size());
    for (const RelaxedGraph::Operator &each : graph.operators)
      missing.push_back(each.needs.size());
    for (std::deque<std::pair<uint32_t, uint32_t>> queue = {{start, 0}}; !queue.empty();) {
      auto [node, cost] = queue.front();
      queue.pop_front();
      if (costs[node] != None)
        continue;
      costs[node] = cost;
      for (uint32_t id : users[node]) {
        if (--missing[id] != 0)
          continue;
        dearestNeed[id] = node;
        for (uint32_t given : graph.operators[id].gives)
          if (costs[given] == None)
            queue.insert(costly[id] ? queue.end() : queue.begin(),
                         {given, cost + (costly[id] ? 1 : 0)});
      }
    }
  }

  RelaxedGraph graph;
  uint32_t start, end;
  std::vector<bool> costly;
  Adjacency users, givers;
  std::vector<uint32_t> costs;
  std::vector<uint32_t> dearestNeed;
};

} // namespace

std::vector<std::vector<uint32_t>> findLandmarks(RelaxedGraph graph, ArrayRef<uint32_t> initial,
                                                 std::vector<bool> costly,
                                                 function_ref<bool()> shouldStop) {
  LandmarkCut finder(std::move(graph), initial, std::move(costly));
  std::vector<std::vector<uint32_t>> landmarks;
  for (std::vector<uint32_t> cut; !shouldStop() && !(cut = finder.nextCut()).empty();)
    landmarks.push_back(cut);
  return landmarks;
}

} // namespace hddl
