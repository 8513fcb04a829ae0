// Repairs that others make: the problem that they get, and the check of what they return.
#include "API/SessionData.h"

#include "Toolkit/PassCatalog.h"
#include "Toolkit/Rewritten.h"
#include "Toolkit/Verify.h"

namespace hddl {

static RepairKind kindNamed(const std::string &name) {
  for (RepairKind kind : AllRepairKinds)
    if (nameOf(kind) == name)
      return kind;
  throw InputError("unknown kind of repair '" + name + "'; there are 2, 3, 4 and replan");
}

static PassManager passesNamed(ArrayRef<std::string> names) {
  auto known =
      llvm::to_vector(llvm::map_range(allPasses(), [](const Pass *pass) { return pass->name; }));
  PassManager passes;
  for (const std::string &name : names) {
    size_t index = llvm::find(known, name) - known.begin();
    if (index == known.size())
      throw InputError("unknown pass '" + name + "'" + didYouMean(name, known));
    passes.add(*allPasses()[index]);
  }
  return passes;
}

struct [[gnu::visibility("hidden")]] Rewriting::Data {
  Problem problem; ///< The rest points into its texts.
  Rewritten rewritten;
};

Rewriting::Rewriting(std::shared_ptr<const Data> data) : data(std::move(data)) {}

std::string Rewriting::domainText() const {
  return printToString([&](raw_ostream &os) { data->rewritten.printDomain(os); });
}

std::string Rewriting::problemText() const {
  return printToString([&](raw_ostream &os) { data->rewritten.printProblem(os); });
}

std::optional<std::string> Rewriting::decode(const std::string &plan,
                                             const Options &options) const {
  Sources sources;
  Limits limits;
  Check check;
  std::string repair = printToString([&](raw_ostream &os) {
    PlanReading reading = readPlanText(sources, plan, data->rewritten.model());
    check = data->rewritten.printRepair(os, reading, settingsFor(options, limits));
  });
  if (check.verdict == Verdict::Unsolvable)
    sources.diags.error(check.fault.range,
                        "the plan to decode is no solution: " + check.fault.message);
  sources.check();
  return check ? std::optional(std::move(repair)) : std::nullopt;
}

Rewriting Session::rewrite(const std::string &kind, const std::vector<std::string> &passes) const {
  return refusingOverflow([&] {
    Sources sources;
    sources.diags.borrowSources(data->problem.data->sources.diags);
    std::shared_ptr<const Rewriting::Data> made(new Rewriting::Data{
        data->problem,
        {data->requireRun().whole(), kindNamed(kind), passesNamed(passes), sources.diags}});
    sources.check();
    return Rewriting(std::move(made));
  });
}

Verification Session::verifyRepair(const std::string &repair, const std::string &kind) const {
  SmallVector<RepairKind, 4> kinds(AllRepairKinds.begin(), AllRepairKinds.end());
  if (!kind.empty())
    kinds = {kindNamed(kind)};
  return refusingOverflow([&]() -> Verification {
    Sources sources;
    Situation whole = data->requireRun().whole();
    PlanReading reading = readPlanText(sources, repair, whole.model);
    if (reading.plan && reading.plan->isFlat())
      throw InputError("the text holds no plan with a tree, which a repair must have");
    RepairCheck found = hddl::verifyRepair(whole, reading, kinds);
    if (found.fault)
      return {Verification::Status::Invalid, found.fault->message};
    return {Verification::Status::Valid, "", nameOf(found.kind).str(), found.distance};
  });
}

} // namespace hddl
