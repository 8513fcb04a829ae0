// The public interface, through the shared library.
#include <hddl/hddl.h>

#include "gtest/gtest.h"

#include <dlfcn.h>
#include <thread>

namespace {

using hddl::InputError;
using hddl::Options;
using hddl::Problem;
using hddl::Session;
using Status = hddl::Outcome::Status;

Problem kettle() {
  return Problem::fromText(R"(
    (define (domain kettle) (:predicates (hot) (powered)) (:task brew)
      (:method m :task (brew) :ordered-subtasks (and (boil) (pour)))
      (:action boil :precondition (powered) :effect (hot))
      (:action pour :precondition (hot)))
    (define (problem p) (:htn :subtasks (brew)) (:init (powered))))");
}

TEST(Session, ReordersAPartialOrder) {
  Session session(Problem::fromText(R"(
    (define (domain study) (:predicates (light))
      (:action read :precondition (light)) (:action switch-on :effect (light)))
    (define (problem p) (:htn :subtasks (and (read) (switch-on))) (:init (light))))"));
  ASSERT_TRUE(session.plan());
  EXPECT_EQ(session.remaining(0).name, "read");
  session.disturb("(not (light))");
  EXPECT_EQ(session.problemClass(), 4);
  EXPECT_EQ(session.repair().distance, 0U);
  EXPECT_EQ(session.remaining(0).name, "switch-on");
}

void brewThroughMishaps(const Problem &problem) {
  Session session(problem);
  ASSERT_TRUE(session.plan());
  for (size_t round = 1; round <= 20; ++round) {
    EXPECT_EQ(session.remaining(0).name, "boil");
    session.advance();
    if (round % 2 == 0)
      session.disturb("(not (hot))");
    else
      session.observe("(powered)");
    EXPECT_EQ(session.problemClass(), 4);
    EXPECT_EQ(session.repair().distance, 1U);
    EXPECT_EQ(session.executedCount(), round);
  }
  EXPECT_NE(session.planText().find(";; restart 3 20"), std::string::npos);
}

TEST(Session, ComesFromTheSharedLibrary) {
  Dl_info place = {};
  ASSERT_NE(dladdr(reinterpret_cast<void *>(&Problem::fromText), &place), 0);
  EXPECT_NE(std::string(place.dli_fname).find("libhddl.so"), std::string::npos);
}

TEST(Session, ThreadsShareAProblemAndRepairManyTimes) {
  Problem problem = kettle();
  std::jthread other(brewThroughMishaps, problem);
  brewThroughMishaps(problem);
}

TEST(Session, AFailedCallChangesNothing) {
  Session session(kettle());
  EXPECT_THROW(session.repair(), InputError);
  EXPECT_THROW(session.setPlan("(pour)"), InputError);
  session.setPlan("(boil)\n(pour)");
  std::string plan = session.planText(), execution = session.executionText();
  for (const char *effect : {"(hott)", "(hot", "(hot)) (:observed", ""})
    EXPECT_THROW(session.disturb(effect), InputError) << effect;
  EXPECT_THROW(session.remaining(2), InputError);
  EXPECT_EQ(session.executionText(), execution);

  session.disturb("(not (powered))");
  EXPECT_THROW(session.advance(), InputError);
  EXPECT_EQ(session.repair().status, Status::Unsolvable);
  EXPECT_EQ(session.planText(), plan);
  session.disturb("(powered)");
  session.advance();
  EXPECT_EQ(session.remainingCount(), 1U);
}

TEST(Session, ErrorsAreLocated) {
  try {
    Problem::fromText("(define (domain d))\n(define (problem p) (:htn :subtasks (fly)))");
    FAIL();
  } catch (const InputError &error) {
    EXPECT_TRUE(std::string(error.what()).starts_with("<text>:2:38: error: unknown task 'fly'"));
  }
}

TEST(Session, CancellationStopsASearchThatWouldNotEnd) {
  // Flipping lamps in pairs never lights an odd number of them, and no relaxation sees that.
  std::string lamps;
  for (int i = 0; i < 61; ++i)
    lamps += " l" + std::to_string(i);
  Session session(Problem::fromText(R"(
    (define (domain parity) (:predicates (on ?x)) (:task all)
      (:method done :task (all) :precondition (forall (?x) (on ?x)))
      (:method two :parameters (?x ?y) :task (all) :constraints (not (= ?x ?y))
        :ordered-subtasks (and (light ?x) (light ?y) (all)))
      (:action light :parameters (?x) :precondition (not (on ?x)) :effect (on ?x)))
    (define (problem p) (:objects)" +
                                    lamps + ") (:htn :subtasks (all)))"));
  Options options;
  options.isCancelled = [polls = 0]() mutable { return ++polls > 5; };
  EXPECT_EQ(session.plan(options).status, Status::Stopped);
}

} // namespace
