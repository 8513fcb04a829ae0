// Numbers through the shared library.
#include "hddl/hddl.h"

#include "gtest/gtest.h"

namespace {

using hddl::InputError;
using hddl::Session;

const hddl::Problem &lamp() {
  static const hddl::Problem problem = hddl::Problem::fromText(R"(
    (define (domain lamp) (:functions (oil) (need ?room))
      (:task light :parameters (?room))
      (:method at-once :parameters (?room) :task (light ?room) :subtasks (burn ?room))
      (:method after-filling :parameters (?room) :task (light ?room)
        :ordered-subtasks (and (fill) (burn ?room)))
      (:action fill :effect (assign (oil) 1))
      (:action burn :parameters (?room)
        :precondition (>= (oil) (need ?room)) :effect (decrease (oil) (need ?room))))
    (define (problem evening) (:objects hall attic)
      (:htn :ordered-subtasks (and (light hall) (light attic)))
      (:init (= (oil) 1) (= (need hall) 0.1) (= (need attic) 0.5))))");
  return problem;
}

std::string valuesOf(const Session &session) {
  std::string text;
  for (const hddl::Value &value : session.values())
    text += value.function + (value.arguments.empty() ? "" : "-" + value.arguments.front()) + "=" +
            value.text + " ";
  return text;
}

Session afterTheHall() {
  Session session(lamp());
  EXPECT_TRUE(session.plan());
  session.advance();
  return session;
}

TEST(Numbers, AShortfallIsFoundWhenItIsReported) {
  Session session = afterTheHall();
  EXPECT_EQ(valuesOf(session), "oil=0.9 need-hall=0.1 need-attic=0.5 ");
  session.disturb("(decrease (oil) 0.4)");
  EXPECT_EQ(session.problemClass(), 2);
  session.disturb("(scale-down (oil) 3)");
  EXPECT_EQ(session.values().front().text, "(/ 1 6)");
  EXPECT_DOUBLE_EQ(session.values().front().number, 1.0 / 6);
  EXPECT_EQ(session.problemClass(), 4);
  EXPECT_EQ(session.breakages().at(0).reason,
            "(oil) is (/ 1 6), and 0.5 is needed, since (need attic) is 0.5");
  EXPECT_EQ(session.repair().distance, 1U);
  EXPECT_EQ(session.remaining(0).name, "fill");
}

TEST(Numbers, ObservedValuesAreSavedWithTheSession) {
  Session session = afterTheHall();
  session.observe("(= (oil) 0.9)");
  EXPECT_EQ(session.problemClass(), 1);
  session.observeOnly({"need"}, "(= (need attic) 0.7)");
  EXPECT_EQ(valuesOf(session), "oil=0.9 need-attic=0.7 ");
  Session loaded(lamp());
  loaded.setPlan(session.planText() + session.executionText());
  EXPECT_EQ(valuesOf(loaded), valuesOf(session));
  loaded.forget();
  EXPECT_EQ(valuesOf(loaded), valuesOf(session));
}

TEST(Numbers, AnActionThatRanAnywayHadJustEnough) {
  Session session = afterTheHall();
  session.disturb("(assign (oil) 0)");
  EXPECT_THROW(session.advance(), InputError);
  EXPECT_EQ(session.advanceAnyway(), std::vector<std::string>{"(assign (oil) 0.5)"});
  EXPECT_EQ(session.values().front().text, "0");
}

TEST(Numbers, AnImpossibleEventChangesNothing) {
  Session session = afterTheHall();
  std::string before = valuesOf(session) + session.executionText();
  EXPECT_THROW(session.disturb("(scale-down (oil) 0)"), InputError);
  EXPECT_THROW(session.disturb("(assign (oil) (* 9000000000 9000000000))"), InputError);
  EXPECT_EQ(valuesOf(session) + session.executionText(), before);
}

} // namespace
