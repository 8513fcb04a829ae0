// Reads HDDL from strings, for tests.
#pragma once

#include "Explain/Flaws.h"
#include "IR/Printer.h"
#include "Search/Portfolio/Planner.h"
#include "Support/TextInput.h"
#include "Toolkit/Load.h"
#include "Verify/PlanCheck.h"

#include "llvm/Support/raw_ostream.h"
#include "gtest/gtest.h"

#include <cstdlib>

namespace hddl::test {

/// Keeps texts alive, and fails the test on any diagnostic error.
class Reader {
public:
  Inputs read(const std::string &text) {
    Documents documents;
    std::optional<StringRef> source = decodeText(copyToBuffer(text, "test"), diags);
    std::optional<Inputs> inputs;
    if (source && splitDocuments(*source, documents, diags))
      inputs = buildInputs(documents,
                           {Wanted::Optional, Wanted::Optional, Wanted::Optional, Wanted::Optional},
                           diags);
    if (!inputs)
      throw std::runtime_error(messages + text);
    return std::move(*inputs);
  }

  Plan readPlan(const std::string &text, const Model &model) {
    Documents documents;
    splitDocuments(diags.addSource(copyToBuffer(text, "plan")), documents, diags);
    PlanReading reading = hddl::readPlan(documents.plans.at(0), model, diags);
    if (!reading.plan)
      throw std::runtime_error(messages + text);
    return std::move(*reading.plan);
  }

  std::string messages;
  llvm::raw_string_ostream stream{messages};
  Diagnostics diags{stream};
};

inline std::string printed(function_ref<void(raw_ostream &)> print) {
  std::string text;
  llvm::raw_string_ostream os(text);
  print(os);
  return text;
}
inline std::string textOf(const Model &model) {
  return printed([&](raw_ostream &os) { printModel(os, model); });
}
inline std::string textOf(const Model &model, const Plan &plan) {
  return printed([&](raw_ostream &os) { printPlan(os, model, plan); });
}
inline std::string messageOf(const std::optional<Fault> &fault) {
  return fault ? fault->message : "";
}

inline std::optional<Fault> solutionFault(const Model &model, const Plan &plan) {
  return explain(Situation(model, plan), checkSolution(model, plan));
}
inline std::optional<Fault> repairFault(const Situation &given, const Plan &repair,
                                        RepairKind kind) {
  return explain(given.withPlan(repair), checkRepair(given, repair, kind));
}

/// How many cases a property test wants; HDDL_PROPERTY_CASES asks for a longer run.
inline uint64_t propertyCases(uint64_t usual) {
  const char *wanted = std::getenv("HDDL_PROPERTY_CASES");
  return wanted ? std::strtoull(wanted, nullptr, 10) : usual;
}

inline PlanningResult solve(const Model &model, uint64_t seed = 0) {
  Limits limits;
  PlanningResult result = findPlan(PlanningTask(model), {&limits, 1, seed});
  result.plan.labelRest(1);
  return result;
}

/// A search that need not end gets a few hundred turns. One that must is not waited for for ever.
inline size_t turnsFor(bool mustEnd) { return mustEnd ? 100'000 : 300; }

inline PlanningResult solveBriefly(const Model &model, SearchSettings settings, bool mustEnd) {
  PlanningResult result = portfolioFor(PlanningTask(model), settings).finish(turnsFor(mustEnd));
  result.plan.labelRest(1);
  return result;
}

} // namespace hddl::test
