// Small models are exhausted before the planner would look for dead ends, so this looks at every
// step.
#include "Oracle.h"
#include "RandomModel.h"

#include "Search/Chart/DeadEnds.h"

namespace hddl::test {
namespace {

TEST(DeadEndProperty, NoLessonCostsASolution) {
  unsigned lessonsWithSolution = 0;
  for (uint64_t seed = 0; seed < propertyCases(2000) && !HasFailure(); ++seed) {
    Random random(seed);
    Reader reader;
    std::string text = randomModel(random);
    Model model = reader.read(text).model;
    Workspace workspace(model);
    DeadEnds deadEnds(workspace);
    Tactics tactics{.advisors = {&deadEnds}, .seed = seed};
    Chart search(workspace, {});
    search.startAtRoot(SearchState(workspace.world.initialState()), tactics);

    unsigned lessons = 0;
    SearchProgress progress = SearchProgress::Paused;
    while ((progress = search.run(workspace.world.work + 1 + random.below(60))) ==
           SearchProgress::Paused)
      if (lessons < 20 && deadEnds.learnFrom(search, ~uint64_t(0))) {
        ++lessons;
        search.startAtRoot(SearchState(workspace.world.initialState()), tactics);
      }
    bool isSolved = progress == SearchProgress::Found;
    ASSERT_EQ(isSolved, Oracle(model).bestPlan().has_value()) << "seed " << seed << "\n" << text;
    lessonsWithSolution += isSolved ? lessons : 0;
  }
  EXPECT_GT(lessonsWithSolution, 10U);
}

} // namespace
} // namespace hddl::test
