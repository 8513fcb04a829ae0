// When the search for the least distance gives an old action up.
#include "TestSupport.h"

#include "Repair/Minimal/LiftedDistance.h"
#include "Verify/Difference.h"

namespace hddl::test {
namespace {

constexpr const char *Errands = R"(
  (define (domain errands)
    (:requirements :hierarchy :method-preconditions)
    (:predicates (sells ?shop ?thing) (is-open ?shop))
    (:task get :parameters (?thing))
    (:task dawdle)
    (:method at-a-shop :parameters (?shop ?thing) :task (get ?thing) :precondition (is-open ?shop)
      :ordered-subtasks (and (enter ?shop) (buy ?shop ?thing)))
    (:method longer :task (dawdle) :ordered-subtasks (and (dawdle) (yawn)))
    (:method enough :task (dawdle) :subtasks (look))
    (:action open :parameters (?shop) :effect (is-open ?shop))
    (:action enter :parameters (?shop))
    (:action buy :parameters (?shop ?thing) :precondition (sells ?shop ?thing))
    (:action look)
    (:action yawn))
  (define (problem morning) (:domain errands)
    (:objects baker grocer bread milk)
    (:htn :ordered-subtasks (and (dawdle) (open grocer) (get milk) (open baker) (get bread)))
    (:init (sells baker bread) (sells grocer bread) (sells grocer milk)))
==>
0 look
1 yawn
2 open grocer
3 enter grocer
4 buy grocer milk
5 open baker
6 enter baker
7 buy baker bread
root 8 2 10 5 11
8 dawdle -> longer 9 1
9 dawdle -> enough 0
10 get milk -> at-a-shop 3 4
11 get bread -> at-a-shop 6 7
<==
  (define (execution start) (:executed 0))
)";

TEST(Expiry, AnActionIsDueWithTheLastTaskThatStaticFactsLetLeadToIt) {
  Reader reader;
  Inputs inputs = reader.read(Errands);
  Plan plan = inputs.plan.value_or(Plan());
  Workspace workspace(inputs.model);
  Producers producers(workspace.world, workspace.rules());
  producers.analyse(inputs.model.network, bindingFor(inputs.model.network).data());
  std::vector<uint32_t> deadlines;
  deadlines.reserve(plan.actions.size());
  for (const PlanAction &action : plan.actions)
    deadlines.push_back(
        producers.deadlineOf(plan.tasks.head(action.task), plan.tasks.args(action.task)));
  // The grocer may be entered for the bread as well. That no shop is open yet says nothing.
  EXPECT_EQ(deadlines, (std::vector<uint32_t>{1, 1, 2, 5, 3, 4, 5, 5}));
}

/// `enough` ends the initial task without a yawn, but not the same task within `longer`.
TEST(Expiry, ARecursiveCallDoesNotPayForTheInitialTask) {
  Reader reader;
  Inputs inputs = reader.read(Errands);
  Plan plan = inputs.plan.value_or(Plan());
  Execution execution = inputs.execution.value_or(Execution());
  for (RepairKind kind : AllRepairKinds) {
    Limits limits;
    RepairOptions options{.search = {.limits = &limits}};
    std::optional<Plan> repair =
        LiftedDistance({inputs.model, plan, execution}, kind, options).takeTurn({1}).plan;
    ASSERT_TRUE(repair) << nameOf(kind).str();
    EXPECT_EQ(comparePlans(plan, repair.value_or(Plan()), 0).distance(), 0U);
  }
}

} // namespace
} // namespace hddl::test
