// Reads input files and texts, in any order, into the IR.
#pragma once

#include "Execution/Situation.h"
#include "Frontend/PlanReader.h"
#include "IR/Execution.h"

namespace hddl {

/// What a tool takes besides a domain.
struct Wanted {
  enum Need { No, Optional, Required };

  Need problem = Required;
  Need plan = No;
  Need execution = No;
  Need deviations = No;
};

struct Inputs {
  Model model; ///< As the execution has edited it.
  std::optional<Plan> plan;
  /// Set if the plan's tree is no decomposition of the problem. The plan may then be missing.
  std::optional<Fault> planMisfit;
  std::optional<Execution> execution;
  /// Those of the file; without one, the domain's own actions.
  std::vector<Task> deviations;

  /// For inputs with a plan that fits. They must outlive it.
  Situation situation() const {
    return execution ? Situation(model, *plan, *execution) : Situation(model, *plan);
  }
};

/// Splits a text that is not in a file. `name` stands for it in messages. Nothing after an error.
std::optional<Documents> splitText(StringRef text, StringRef name, Diagnostics &diags);

/// Both return nothing after an error.
std::optional<Inputs> buildInputs(const Documents &documents, Wanted wanted, Diagnostics &diags);
std::optional<Inputs> readInputs(ArrayRef<std::string> paths, Wanted wanted, Diagnostics &diags);

/// Null if there is none. Reports several.
const ast::Definition *pickExecution(const Documents &documents, Wanted::Need need,
                                     Diagnostics &diags);
/// For inputs that have their model and their execution, if any. Sets `plan` and `planMisfit`.
void addPlan(const PlanText &text, Inputs &inputs, Diagnostics &diags);

struct PlanFile : PlanReading {
  bool saysUnsolvable = false;
};

/// Reads a file that holds one plan, maybe within a log. If all of the result is empty, an error
/// has been reported.
PlanFile readPlanFile(StringRef path, const Model &model, Diagnostics &diags);

/// Like `readPlanFile`, and the plan must have a tree.
PlanFile readRepairFile(StringRef path, const Model &model, Diagnostics &diags);

/// For inputs that have a plan and no execution yet. False after an error.
bool addExecutionFile(StringRef path, Inputs &inputs, Diagnostics &diags);

} // namespace hddl
