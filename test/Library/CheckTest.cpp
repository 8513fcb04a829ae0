// Checks, rewriting, snapshots and callbacks, through the shared library.
#include "Courier.h"

#include "gtest/gtest.h"

namespace {

using Validity = hddl::Verification::Status;

/// The parcel is dropped on the way.
hddl::Session brokenRun() {
  hddl::Session session = courier::start(1, false, false);
  while (session.remaining(0).name != "put")
    session.advance();
  session.disturb("(and (not (holds p0)) (lies p0 r4))");
  return session;
}

TEST(Checks, ARewritingDecodesToARepair) {
  hddl::Session session = brokenRun();
  hddl::Rewriting rewriting = session.rewrite("3", {"simplify"});
  hddl::Problem problem = hddl::Problem::fromText(rewriting.domainText() + rewriting.problemText());
  hddl::Session solver(problem);
  ASSERT_TRUE(solver.plan());
  EXPECT_TRUE(problem.verify(solver.planText()));

  std::string repair = rewriting.decode(solver.planText()).value();
  EXPECT_EQ(session.verifyRepair(repair).kind, "3");
  EXPECT_EQ(session.verifyRepair(repair, "2").status, Validity::Invalid);
  EXPECT_EQ(session.verifyRepair(session.planText()).status, Validity::Invalid);
  EXPECT_THROW(session.rewrite("5"), hddl::InputError);
}

TEST(Checks, ASnapshotOutlivesItsSession) {
  std::optional<hddl::Session> session = brokenRun();
  hddl::Snapshot before = session->snapshot();
  ASSERT_TRUE(session->repair());
  hddl::Snapshot after = session->latestRepair();
  session.reset();
  EXPECT_NE(before.explain().find("(holds p0) is false"), std::string::npos);
  EXPECT_EQ(before.dot().find("restarted"), std::string::npos);
  EXPECT_NE(after.html().find("restarted"), std::string::npos);
  EXPECT_TRUE(after.explain().ends_with("Its distance is 3.\n"));
}

TEST(Checks, WhatASimulatorThrowsIsPassedOn) {
  hddl::Session session = brokenRun();
  std::string plan = session.planText();
  hddl::Options options;
  options.simulator = [](const hddl::Simulation &) -> std::optional<hddl::Refusal> {
    throw std::domain_error("no answer");
  };
  EXPECT_THROW(session.repair(options), std::domain_error);
  options.simulator = [](const hddl::Simulation &asked) {
    return std::optional(hddl::Refusal{asked.actions.size()});
  };
  EXPECT_THROW(session.repair(options), hddl::InputError);
  EXPECT_EQ(session.planText(), plan);
}

} // namespace
