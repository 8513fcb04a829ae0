// A run that crashes, hangs or lies costs one row and no more.
#include "Bench/Runner.h"

#include "Frontend/PlanReader.h"
#include "Support/Process.h"
#include "Support/Shell.h"
#include "Support/TextInput.h"

#include "llvm/Support/JSON.h"

#include <cstdio>

namespace hddl {

llvm::Expected<Finished> runCommand(StringRef command, const CaseFiles &files,
                                    const RunLimits &limits) {
  std::string line = substituteQuoted(command, {{"domain", files.domain},
                                                {"problem", files.problem},
                                                {"plan", files.plan},
                                                {"execution", files.execution},
                                                {"stats", files.stats}});
  auto process = Process::start("exec 2>/dev/null\n" + line);
  if (!process)
    return process.takeError();
  Process &child = **process;
  child.closeInput();
  // A tool that keeps the limit itself needs a moment to say so.
  constexpr double Grace = 0.3;
  while (child.pump())
    if (child.seconds() > limits.seconds + Grace || child.output.size() > MaxInputBytes ||
        limits.interruption->reached())
      return Finished{{}, "limit", child.seconds()};
  int status = child.status();
  return Finished{std::move(child.output),
                  status == 0   ? "solved"
                  : status == 1 ? "unsolvable"
                  : status == 3 ? "limit"
                                : "crashed",
                  child.seconds(), child.peakMegabytes()};
}

static void verify(const Contestant &contestant, const Situation &situation, StringRef output,
                   Result &result) {
  llvm::raw_null_ostream nowhere;
  Diagnostics diags(nowhere);
  Documents documents;
  if (std::optional<StringRef> text = decodeText(copyToBuffer(output, "<output>"), diags))
    splitDocuments(*text, documents, diags);
  std::optional<Plan> repair = documents.plans.empty()
                                   ? std::nullopt
                                   : readPlan(documents.plans.back(), situation.model, diags).plan;
  if (repair && repair->isFlat() && !checkFlatRepair(situation, *repair))
    result.kind = "flat";
  if (repair && !repair->isFlat())
    if (KindOfRepair found = findKind(situation, *repair, contestant.kinds); !found.flaw)
      result.kind = nameOf(found.kind);
  if (result.kind.empty())
    result.status = "invalid";
  else
    result.distance = comparePlans(situation.plan, *repair, situation.executed()).distance();
}

llvm::Error runContestant(const Contestant &contestant, const CaseFiles &files,
                          const Situation &situation, const RunLimits &limits, Result &result) {
  std::remove(files.stats.c_str());
  llvm::Expected<Finished> finished = runCommand(contestant.command, files, limits);
  if (!finished)
    return finished.takeError();
  result.status = finished->status;
  result.seconds = finished->seconds;
  if (finished->peakMB > 0)
    result.peakMB = finished->peakMB;
  if (auto file = llvm::MemoryBuffer::getFile(files.stats)) {
    std::optional<llvm::json::Value> stats =
        llvm::expectedToOptional(llvm::json::parse((*file)->getBuffer()));
    if (const llvm::json::Object *values = stats ? stats->getAsObject() : nullptr) {
      result.searchSeconds = values->getNumber("search_seconds");
      if (std::optional<double> own = values->getNumber("peak_mb"))
        result.peakMB = own;
    }
  }
  if (result.status == "solved")
    verify(contestant, situation, finished->output, result);
  return llvm::Error::success();
}

} // namespace hddl
