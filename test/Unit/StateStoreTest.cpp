// States are equal exactly if their ids are, at every height of the tree.
#include "State/StateStore.h"
#include "Support/Random.h"

#include "gtest/gtest.h"

#include <map>

namespace hddl {
namespace {

using Leaves = std::map<uint32_t, StateStore::Leaf>;

TEST(StateStore, IdsAreCanonicalAndDifferencesExact) {
  const std::vector<uint32_t> places = {0, 1, 2, 9, 17, 18, 81, 82, 600, 40000, 5000000};
  Random random(7);
  StateStore store;
  std::map<Leaves, StateId> known = {{{}, StateStore::Empty}};
  std::map<StateId, Leaves> contents = {{StateStore::Empty, {}}};
  StateId current = StateStore::Empty;
  for (unsigned round = 0; round < 20000; ++round) {
    Leaves leaves = contents[current];
    uint32_t place = places[random.below(places.size())];
    StateStore::Leaf leaf = {0, 0, random.below(2), 0};
    leaves[place] = leaf;
    if (leaf == StateStore::Leaf{})
      leaves.erase(place);
    current = store.update(current, place, [&](uint32_t) { return leaf; });
    ASSERT_EQ(known.try_emplace(leaves, current).first->second, current);
    ASSERT_EQ(contents.try_emplace(current, leaves).first->second, leaves);

    Leaves listed;
    store.forEachDifference(
        StateStore::Empty, current,
        [&](uint32_t index, const auto &, const auto &to) { listed[index] = to; });
    ASSERT_EQ(listed, leaves);
  }
}

} // namespace
} // namespace hddl
