// Sorts documents by kind, and says which are missing or doubled.
#include "Toolkit/Load.h"

#include "Execution/Edits.h"
#include "Explain/Flaws.h"
#include "Explain/Traps.h"
#include "Frontend/ModelBuilder.h"
#include "Support/TextInput.h"
#include "Verify/TreeCheck.h"
#include "Verify/Versions.h"

namespace hddl {

using DefinitionKind = ast::Definition::Kind;

/// The index of the one document of a kind, or `None`. `places` has the start of each.
static uint32_t pickOne(ArrayRef<std::pair<uint32_t, StringRef>> places, StringRef noun,
                        Wanted::Need need, Diagnostics &diags) {
  if (places.empty()) {
    if (need == Wanted::Required)
      diags.error("no " + noun + " among the inputs");
    return None;
  }
  if (need == Wanted::No) {
    diags.warning(rangeOf(places.front().second), "this tool does not use the " + noun);
    return None;
  }
  if (places.size() > 1) {
    diags.error(rangeOf(places[1].second), "more than one " + noun + " among the inputs");
    diags.note(rangeOf(places[0].second), "the first is here");
  }
  return places.front().first;
}

static const ast::Definition *pickDefinition(const Documents &documents, DefinitionKind kind,
                                             Wanted::Need need, Diagnostics &diags) {
  SmallVector<std::pair<uint32_t, StringRef>> places;
  for (auto [index, definition] : llvm::enumerate(documents.definitions))
    if (definition.kind == kind)
      places.emplace_back(index, definition.name);
  uint32_t index = pickOne(places, nameOf(kind), need, diags);
  return index == None ? nullptr : &documents.definitions[index];
}

static const PlanText *pickPlan(const Documents &documents, Wanted::Need need, Diagnostics &diags) {
  SmallVector<std::pair<uint32_t, StringRef>> places;
  for (auto [index, plan] : llvm::enumerate(documents.plans))
    places.emplace_back(index, plan.marker.empty() ? plan.body.take_front() : plan.marker);
  uint32_t index = pickOne(places, "plan", need, diags);
  return index == None ? nullptr : &documents.plans[index];
}

const ast::Definition *pickExecution(const Documents &documents, Wanted::Need need,
                                     Diagnostics &diags) {
  return pickDefinition(documents, DefinitionKind::Execution, need, diags);
}

/// Sets `planMisfit`, and tells the plan which initial tasks it was made for.
static void fitPlan(Inputs &inputs, Diagnostics &diags) {
  Plan &plan = *inputs.plan;
  bool hadRecord = plan.record.has_value();
  std::optional<Flaw> flaw = inputs.execution
                                 ? fitToVersion(inputs.model, *inputs.execution, plan)
                                 : checkTree(inputs.model, TypeIndex(inputs.model), plan);
  inputs.planMisfit = explain(inputs.situation(), flaw);
  if (hadRecord && !plan.record && !flaw)
    diags.advise(
        wordAt(plan.loc),
        "the ';; initial-tasks' line of this plan does not fit the events, and is ignored");
}

void addPlan(const PlanText &text, Inputs &inputs, Diagnostics &diags) {
  PlanReading reading = readPlan(text, inputs.model, diags);
  inputs.plan = std::move(reading.plan);
  inputs.planMisfit = reading.misfit;
  if (!inputs.plan)
    return;
  if (inputs.execution)
    inputs.execution->isExcerpt = inputs.plan->forgotten != 0;
  fitPlan(inputs, diags);
  if (inputs.execution && !inputs.planMisfit)
    warnOfTraps(inputs.model, *inputs.plan, *inputs.execution, diags);
}

std::optional<Inputs> buildInputs(const Documents &documents, Wanted wanted, Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  const auto *domain = pickDefinition(documents, DefinitionKind::Domain, Wanted::Required, diags);
  const auto *problem = pickDefinition(documents, DefinitionKind::Problem, wanted.problem, diags);
  const auto *execution =
      pickDefinition(documents, DefinitionKind::Execution, wanted.execution, diags);
  const auto *deviations =
      pickDefinition(documents, DefinitionKind::Deviations, wanted.deviations, diags);
  const PlanText *plan = pickPlan(documents, wanted.plan, diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  std::optional<Model> model = buildModel(*domain, problem, diags);
  if (!model)
    return std::nullopt;

  Inputs inputs;
  inputs.model = std::move(*model);
  if (execution && !(inputs.execution = buildExecution(*execution, inputs.model, diags)))
    return std::nullopt;
  if (deviations)
    inputs.deviations =
        buildDeviations(*deviations, inputs.model, diags).value_or(std::vector<Task>());
  else if (wanted.deviations == Wanted::Optional)
    llvm::copy_if(inputs.model.tasks, std::back_inserter(inputs.deviations),
                  [](const Task &task) { return !task.effects.empty(); });
  if (inputs.execution)
    applyEdits(inputs.model, *inputs.execution);
  if (plan)
    addPlan(*plan, inputs, diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return inputs;
}

std::optional<Documents> splitText(StringRef text, StringRef name, Diagnostics &diags) {
  Documents documents;
  std::optional<StringRef> decoded = decodeText(copyToBuffer(text, name), diags);
  if (!decoded || !splitDocuments(*decoded, documents, diags))
    return std::nullopt;
  return documents;
}

static bool readDocuments(StringRef path, Documents &documents, Diagnostics &diags) {
  std::optional<StringRef> text = readText(path, diags);
  size_t before = documents.definitions.size() + documents.plans.size();
  if (!text || !splitDocuments(*text, documents, diags))
    return false;
  if (documents.saysUnsolvable || documents.definitions.size() + documents.plans.size() > before)
    return true;
  diags.error(rangeOf(text->take_front(0)),
              (path == "-" ? "standard input" : "this file") + Twine(" is empty"));
  return false;
}

std::optional<Inputs> readInputs(ArrayRef<std::string> paths, Wanted wanted, Diagnostics &diags) {
  Documents documents;
  bool isReadable = true;
  for (const std::string &path : paths)
    isReadable &= readDocuments(path, documents, diags);
  return isReadable ? buildInputs(documents, wanted, diags) : std::nullopt;
}

PlanFile readPlanFile(StringRef path, const Model &model, Diagnostics &diags) {
  Documents documents;
  if (!readDocuments(path, documents, diags))
    return {};
  if (documents.saysUnsolvable)
    return {{}, true};
  if (documents.plans.size() == 1)
    return {readPlan(documents.plans.front(), model, diags), false};
  diags.error("expected one plan in '" + path + "', found " + Twine(documents.plans.size()));
  return {};
}

PlanFile readRepairFile(StringRef path, const Model &model, Diagnostics &diags) {
  PlanFile file = readPlanFile(path, model, diags);
  if (!file.saysUnsolvable && !(file.plan && file.plan->isFlat()))
    return file;
  diags.error("'" + path + "' holds no plan with a tree, which a repair must have");
  return {};
}

bool addExecutionFile(StringRef path, Inputs &inputs, Diagnostics &diags) {
  Documents documents;
  if (!readDocuments(path, documents, diags))
    return false;
  const ast::Definition *written =
      pickDefinition(documents, DefinitionKind::Execution, Wanted::Required, diags);
  if (!written || !(inputs.execution = buildExecution(*written, inputs.model, diags)))
    return false;
  applyEdits(inputs.model, *inputs.execution);
  fitPlan(inputs, diags);
  return true;
}

} // namespace hddl
