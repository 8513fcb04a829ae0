// Builds executions and deviations against a finished model.
#include "Frontend/ModelBuilder.h"

#include "Frontend/Resolver.h"

namespace hddl {

static void checkName(StringRef written, StringRef actual, StringRef noun, Diagnostics &diags) {
  if (!written.empty() && !written.equals_insensitive(actual))
    diags.error(rangeOf(written), "this is for the " + noun + " '" + written + "', but the " +
                                      noun + " given is '" + actual + "'");
}

static std::optional<uint32_t> actionCount(StringRef written, Diagnostics &diags) {
  uint32_t count = 0;
  if (!written.getAsInteger(10, count))
    return count;
  diags.error(rangeOf(written), "expected a number of actions, found '" + written + "'");
  return std::nullopt;
}

std::optional<Execution> buildExecution(const ast::Definition &written, Model &model,
                                        Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  checkName(written.domainName, model.domainName, "domain", diags);
  checkName(written.problemName, model.problemName, "problem", diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;

  Execution execution;
  execution.name = written.name;
  execution.executedRange = rangeOf(written.executed);
  std::optional<uint32_t> executed;
  if (written.executed.empty())
    diags.error(rangeOf(written.name), "execution '" + written.name + "' has no '(:executed N)'");
  else
    executed = actionCount(written.executed, diags);
  execution.executed = executed.value_or(0);

  Resolver resolver(model, diags);
  resolver.describesRun = true;
  for (const ast::Declaration &each : written.disturbances) {
    Disturbance &disturbance = execution.disturbances.emplace_back();
    disturbance.range = rangeOf(each.name);
    resolver.enter(disturbance);
    disturbance.effects = resolver.effects(each.effect);
    if (each.after.empty() || !each.effect.range.isValid()) {
      diags.error(disturbance.range, "a disturbance needs both ':after' and ':effect'");
      continue;
    }
    disturbance.after = actionCount(each.after, diags).value_or(0);
    if (executed && disturbance.after > *executed)
      diags.error(rangeOf(each.after), "this disturbance comes after action " + each.after +
                                           ", but only " + counted(*executed, "action") + " ran");
  }
  llvm::stable_sort(execution.disturbances,
                    [](const Disturbance &a, const Disturbance &b) { return a.after < b.after; });

  if (!written.facts.keyword.empty())
    execution.observed = resolver.facts(written.facts);
  for (const auto &value : written.facts.values)
    diags.error(value.first.range, "an observed state holds facts only");
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return execution;
}

std::optional<std::vector<Task>> buildDeviations(const ast::Definition &written, Model &model,
                                                 Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  checkName(written.domainName, model.domainName, "domain", diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;

  Resolver resolver(model, diags);
  std::vector<Task> deviations;
  for (const ast::Declaration &each : written.tasks) {
    Task &deviation = deviations.emplace_back();
    deviation.isAction = true;
    resolver.declare(deviation, each);
    deviation.precondition = resolver.formula(each.precondition);
    deviation.effects = resolver.effects(each.effect);
  }
  if (deviations.empty())
    diags.error(rangeOf(written.name), "'" + written.name + "' declares no '(:deviation ...)'");
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  return deviations;
}

} // namespace hddl
