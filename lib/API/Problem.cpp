// Problems, and the errors of all inputs.
#include "API/Sources.h"

#include "Explain/Unsolvable.h"
#include "Toolkit/Verify.h"

namespace hddl {

InputError::InputError(const std::string &text, std::vector<Diagnostic> diagnostics)
    : std::runtime_error(text),
      all(std::make_shared<const std::vector<Diagnostic>>(std::move(diagnostics))) {}

std::vector<Diagnostic> InputError::diagnostics() const {
  return all ? *all : std::vector<Diagnostic>{{Diagnostic::Severity::Error, what(), {}}};
}

Sources::Sources() {
  throwWhenOutOfMemory();
  diags.setListener([this](const llvm::SMDiagnostic &message) {
    using Severity = Diagnostic::Severity;
    Diagnostic &added = all.emplace_back();
    added.severity = message.getKind() == llvm::SourceMgr::DK_Error     ? Severity::Error
                     : message.getKind() == llvm::SourceMgr::DK_Warning ? Severity::Warning
                                                                        : Severity::Note;
    added.message = message.getMessage();
    if (!message.getLoc().isValid())
      return;
    added.file = message.getFilename();
    added.line = message.getLineNo();
    added.column = message.getColumnNo() + 1;
  });
}

void Sources::check() const {
  if (diags.errorCount() != 0)
    throw InputError(messages, all);
}

Documents Sources::split(const std::string &text, StringRef name) {
  std::optional<Documents> documents = splitText(text, name, diags);
  check();
  return std::move(*documents);
}

SearchSettings settingsFor(const Options &options, Limits &limits) {
  if (options.timeLimitSeconds > 0)
    limits.setTimeLimit(options.timeLimitSeconds);
  if (options.memoryLimitMegabytes > 0)
    limits.setMemoryLimit(std::min<size_t>(options.memoryLimitMegabytes, UINT32_MAX) << 20);
  limits.setCancellation(options.isCancelled);
  return {&limits, options.threads, options.seed};
}

PlanReading readPlanText(Sources &sources, const std::string &text, const Model &model) {
  Documents documents = sources.split(text, "<plan>");
  if (documents.plans.size() != 1)
    throw InputError("expected one plan, found " + std::to_string(documents.plans.size()));
  PlanReading reading = readPlan(documents.plans.front(), model, sources.diags);
  sources.check();
  return reading;
}

Problem::Problem(std::shared_ptr<const Data> data) : data(std::move(data)) {}

Problem Problem::fromFiles(const std::vector<std::string> &paths) {
  auto data = std::make_shared<Data>();
  std::optional<Inputs> inputs =
      refusingOverflow([&] { return readInputs(paths, {}, data->sources.diags); });
  data->sources.check();
  data->model = std::move(inputs->model);
  return Problem(std::move(data));
}

Problem Problem::fromText(const std::string &text) {
  auto data = std::make_shared<Data>();
  std::optional<Inputs> inputs = refusingOverflow(
      [&] { return buildInputs(data->sources.split(text, "<text>"), {}, data->sources.diags); });
  data->sources.check();
  data->model = std::move(inputs->model);
  return Problem(std::move(data));
}

const std::string &Problem::warnings() const { return data->sources.messages; }

const std::vector<Diagnostic> &Problem::diagnostics() const { return data->sources.all; }

Verification Problem::verify(const std::string &plan, const Options &options) const {
  return refusingOverflow([&]() -> Verification {
    Sources sources;
    Limits limits;
    PlanReading reading = readPlanText(sources, plan, data->model);
    Check check = verifyPlan(data->model, reading, settingsFor(options, limits));
    if (check.verdict == Verdict::Unsolvable)
      return {Verification::Status::Invalid, check.fault.message};
    return {check ? Verification::Status::Valid : Verification::Status::Stopped};
  });
}

std::string Problem::explainUnsolvable(const Options &options) const {
  Limits limits;
  return printToString([&](raw_ostream &os) {
    hddl::explainUnsolvable(os, data->model, settingsFor(options, limits));
  });
}

} // namespace hddl
