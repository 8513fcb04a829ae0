// What a session hides.
#pragma once

#include "API/Sources.h"
#include "Session/Run.h"

namespace hddl {

struct [[gnu::visibility("hidden")]] Session::Data {
  explicit Data(Problem problem) : problem(std::move(problem)) {}

  const Model &model() const { return problem.data->model; }

  Run &requireRun() const {
    if (!run)
      throw InputError("the session has no plan yet");
    return *run;
  }

  void requireNext() const {
    if (!run || run->tree().remaining().empty())
      throw InputError("no action remains");
  }

  void forgetRepair() {
    lastRepair = {};
    changes.reset();
  }

  void start(std::unique_ptr<Run> next) {
    run = std::move(next);
    forgetRepair();
  }

  /// False at a limit.
  bool read(Sources &sources, const Documents &documents, const Options &options) {
    Limits limits;
    std::unique_ptr<Run> next = refusingOverflow(
        [&] { return Run::read(model(), documents, settingsFor(options, limits), sources.diags); });
    sources.check();
    if (!next)
      return false;
    start(std::move(next));
    warnings = std::move(sources.all);
    return true;
  }

  void take(function_ref<void(Run &, Diagnostics &)> call) {
    Sources sources;
    refusingOverflow([&] { call(requireRun(), sources.diags); });
    sources.check();
    warnings = std::move(sources.all);
  }

  void report(const Report &report) {
    take([&](Run &own, Diagnostics &diags) { own.report(report, diags); });
  }

  Problem problem;
  std::unique_ptr<Run> run;
  std::vector<Diagnostic> warnings;
  RunRepair lastRepair;
  std::optional<Changes> changes; ///< Made from `lastRepair` when they are asked for.
};

} // namespace hddl
