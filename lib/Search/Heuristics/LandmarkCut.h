// Finds disjoint sets of operators of which every plan has to use one.
#pragma once

#include "Search/Heuristics/RelaxedGraph.h"

namespace hddl {

/// LM-cut (Helmert and Domshlak, ICAPS 2009) for costs of 0 and 1. The sets hold only operators
/// that are `costly`, so their number is a lower bound on how many of those a plan has. If
/// `shouldStop` says so, the sets found until then are returned.
std::vector<std::vector<uint32_t>> findLandmarks(RelaxedGraph graph, ArrayRef<uint32_t> initial,
                                                 std::vector<bool> costly,
                                                 function_ref<bool()> shouldStop);

} // namespace hddl
