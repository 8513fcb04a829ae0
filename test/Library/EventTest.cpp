// Events, saving and forgetting, through the shared library.
#include "Courier.h"

#include "gtest/gtest.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

namespace {

using hddl::InputError;
using hddl::Options;
using hddl::Session;
using Names = std::vector<std::string>;

std::string textOf(const hddl::Action &action) {
  std::string text = action.name;
  for (const std::string &argument : action.arguments)
    text += " " + argument;
  return text;
}

Names initialTasksOf(const Session &session) {
  Names tasks;
  for (const hddl::Node &node : session.tree())
    if (!node.parent)
      tasks.push_back(textOf(node));
  return tasks;
}

bool holds(const Session &session, const std::string &predicate, const Names &arguments) {
  return std::ranges::any_of(session.state(), [&](const hddl::Fact &fact) {
    return fact.predicate == predicate && fact.arguments == arguments;
  });
}

void advanceTo(Session &session, const std::string &name) {
  while (session.remaining(0).name != name)
    session.advance();
}

std::string scratchFile() {
  return testing::TempDir() + "hddl-session-" + std::to_string(getpid());
}

TEST(Events, AFailedActionIsTriedAgain) {
  Session session = courier::start(1, false, false);
  advanceTo(session, "put");
  session.fail();
  EXPECT_EQ(session.problemClass(), 1);
  EXPECT_EQ(textOf(session.remaining(0)), "put p0 r4");

  session.fail("(and (not (holds p0)) (lies p0 r4))");
  std::vector<hddl::Breakage> broken = session.breakages();
  ASSERT_EQ(broken.size(), 1U);
  EXPECT_EQ(broken[0].id, session.remaining(0).id);
  EXPECT_EQ(broken[0].reason, "(holds p0) is false");
  EXPECT_TRUE(broken[0].cause.starts_with("the failed (put p0 r4) after 6 actions deleted it"));

  Options options;
  options.explain = true;
  EXPECT_EQ(session.repair(options).distance, 3U);
  const hddl::Changes &changes = session.changes();
  EXPECT_EQ(changes.kind, "3");
  EXPECT_EQ(changes.restarted, std::vector{session.tree().front().id});
  EXPECT_TRUE(changes.dropped.empty());
  EXPECT_EQ(textOf(changes.added.at(2)), "take p0 r4");
  EXPECT_NE(changes.explanation.find("(put p0 r4) was tried, and failed"), std::string::npos);
}

TEST(Events, OrdersAreAddedAndCancelled) {
  Session session = courier::start(2, false, false);
  session.advance();
  session.addObjects("p4 - parcel");
  session.disturb("(lies p4 r5)");
  session.addTask("(deliver p2 r2)");
  session.addTask("(deliver p4 r0)", Session::Place::Next);
  session.addTaskBefore("(deliver p3 r2)", "(deliver p2 r2)");
  EXPECT_THROW(session.addTaskBefore("(deliver p3 r2)", "1"), InputError);
  session.cancelTask("(deliver p1 r4)");
  EXPECT_THROW(session.cancelTask("2"), InputError);
  EXPECT_EQ(session.problemClass(), 4);
  EXPECT_EQ(session.breakages().size(), 4U);
  ASSERT_TRUE(session.repair());
  EXPECT_EQ(initialTasksOf(session),
            (Names{"deliver p0 r4", "deliver p4 r0", "deliver p3 r2", "deliver p2 r2"}));
  while (session.remainingCount() != 0)
    session.advance();
  EXPECT_TRUE(holds(session, "lies", {"p4", "r0"}));
  EXPECT_TRUE(holds(session, "lies", {"p1", "r1"}));
}

TEST(Events, OfEqualOrdersTheUnfinishedOneIsCancelled) {
  Session session = courier::start(1, false, false);
  while (session.remainingCount() != 0)
    session.advance();
  session.addTask("(deliver p0 r4)");
  session.cancelTask("(deliver p0 r4)");
  EXPECT_NE(session.executionText().find("(:cancel :after 7 :task 2)"), std::string::npos);
  EXPECT_EQ(session.problemClass(), 1);
}

TEST(Events, BansGoalsAndOtherAgents) {
  Session session = courier::start(1, false, false);
  session.forbid("(move ?a r3)", "(holds p1)");
  EXPECT_EQ(session.problemClass(), 1);
  session.unplanned("(take p1 r1)");
  EXPECT_EQ(session.problemClass(), 4);
  EXPECT_EQ(session.repair().status, hddl::Outcome::Status::Unsolvable);
  session.allow("(move ?from r3)");
  EXPECT_EQ(session.problemClass(), 2);
  session.setGoal("(at r0)");
  EXPECT_EQ(session.breakages().at(0).reason, "(at r0) is false");
}

TEST(Events, AFallbackStartsOver) {
  Session session = courier::start(1, false, false);
  session.addTask("(look)");
  ASSERT_TRUE(session.repair());
  while (session.remainingCount() != 0)
    session.advance();
  session.disturb("(and (not (lies p0 r4)) (lies p0 r5))");
  session.setGoal("(lies p0 r4)");
  EXPECT_FALSE(session.repair());
  Options options;
  options.fallbacks = {Options::Strategy::Replan};
  EXPECT_TRUE(session.repair(options));
  EXPECT_EQ(session.changes().strategy, Options::Strategy::Replan);
}

TEST(Events, AnActionRanAlthoughItCouldNot) {
  Session session = courier::start(1, false, false);
  advanceTo(session, "move");
  session.disturb("(shut r2)");
  EXPECT_THROW(session.advance(), InputError);
  EXPECT_EQ(session.advanceAnyway(), Names{"(not (shut r2))"});
  EXPECT_TRUE(holds(session, "at", {"r2"}));
  EXPECT_FALSE(holds(session, "shut", {"r2"}));
}

TEST(Events, WarningsAndErrorsAreData) {
  Session session = courier::start(1, false, false);
  session.observeOnly({"at", "shut"}, "(at r1)");
  EXPECT_TRUE(session.warnings().empty());
  while (session.remainingCount() != 0)
    session.advance();
  session.disturb("(not (lies p0 r4))");
  EXPECT_NE(session.warnings().at(0).message.find("the finished task 8 (deliver p0 r4)"),
            std::string::npos);
  session.observe("(at r4)");
  EXPECT_NE(session.warnings().at(0).message.find("every fact of 'door'"), std::string::npos);

  std::string before = session.executionText();
  try {
    session.addObjects("p7 p0 - parcel");
    FAIL();
  } catch (const InputError &error) {
    hddl::Diagnostic first = error.diagnostics().at(0);
    EXPECT_EQ(first.message, "the object 'p0' exists already");
    EXPECT_EQ(std::tuple(first.file, first.line, first.column), std::tuple("<report>", 1, 4));
  }
  EXPECT_THROW(session.disturb("(holds p7)"), InputError);
  EXPECT_EQ(session.executionText(), before);
}

TEST(Saving, SetPlanGoesOnFromAnExecution) {
  Session session = courier::start(1, false, false), other = courier::start(1, false, false);
  advanceTo(session, "put");
  courier::mishap(session);
  ASSERT_TRUE(session.repair());
  other.setPlan(session.planText() + session.executionText());
  EXPECT_EQ(other.executedCount(), 6U);
  EXPECT_EQ(other.planText(), session.planText());
  EXPECT_THROW(other.setPlan(session.planText()), InputError);
  EXPECT_THROW(session.save(testing::TempDir()), std::system_error);
}

/// Long enough for windows, for chains to be shortened, and for repairs to shorten them again.
TEST(Saving, ALongRunGoesOnAsItsSavedTwinDoes) {
  std::string path = scratchFile();
  for (auto [isLoop, isPartial] : {std::pair(false, false), {true, false}, {true, true}}) {
    std::string tasks = "(patrol)";
    for (size_t index = 0; !isLoop && index < 48; ++index)
      tasks = (index == 0 ? "" : tasks) + courier::order(index);
    hddl::Problem problem = courier::problemWith(tasks, isPartial);
    Session session = courier::start(48, isLoop, isPartial),
            twin = courier::start(48, isLoop, isPartial);
    std::mt19937 random(1), same(1);
    while (session.executedCount() < 700) {
      courier::live(twin, same);
      if (!courier::live(session, random))
        continue;
      twin.save(path);
      twin = Session::load(problem, path);
      ASSERT_EQ(twin.problemClass(), session.problemClass());
      ASSERT_TRUE(session.repair());
      ASSERT_TRUE(twin.repair());
      ASSERT_EQ(twin.planText(), session.planText());
      ASSERT_LE(session.problemClass(), 2);
      ASSERT_TRUE(session.breakages().empty());
    }
  }
  std::filesystem::remove(path);
}

TEST(Saving, ForgettingKeepsTheFileSmall) {
  Session session = courier::start(1, false, false);
  std::mt19937 random(2);
  while (session.executedCount() < 5000)
    if (courier::live(session, random))
      ASSERT_TRUE(session.repair());
    else if (session.executedCount() % 50 == 0)
      session.forget();
  EXPECT_LT(session.planText().size() + session.executionText().size(), 4000U);
  EXPECT_GT(session.remaining(0).id, 5000U);
}

/// Saves ever later states. After each save it writes how many steps that had to `pipe`.
[[noreturn]] void saveForEver(const std::string &path, int pipe) {
  Session session = courier::start(40, false, false);
  for (uint32_t steps = 0; session.remainingCount() != 0; ++steps, session.advance()) {
    session.save(path);
    if (write(pipe, &steps, sizeof steps) < 0)
      _exit(1);
  }
  pause();
  _exit(1);
}

TEST(SavingDeathTest, AKilledAgentLoadsTheLastOrThePreviousState) {
  std::string folder = scratchFile(), path = folder + "/session", tasks;
  std::filesystem::create_directory(folder);
  for (size_t index = 0; index < 40; ++index)
    tasks += courier::order(index);
  hddl::Problem problem = courier::problemWith(tasks, false);
  std::mt19937 random(3);
  for (int round = 0; round < 100; ++round) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    pid_t child = fork();
    if (child == 0)
      saveForEver(path, ends[1]);
    close(ends[1]);
    uint32_t saved = 0;
    ASSERT_GT(read(ends[0], &saved, sizeof saved), 0);
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 8000));
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    while (read(ends[0], &saved, sizeof saved) > 0) {
    }
    close(ends[0]);
    EXPECT_LE(Session::load(problem, path).executedCount() - saved, 1U);
  }
  std::filesystem::remove_all(folder);
}

} // namespace
