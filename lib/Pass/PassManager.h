// Runs passes in order, and keeps the map back to the model before them.
#pragma once

#include "Pass/PlanMap.h"
#include "Support/Diagnostics.h"

#include <array>

namespace hddl {

struct PassContext {
  Model &model;
  /// From the model after the pass to the model before it. It starts as the identity.
  PlanMap &map;
  Diagnostics &diags;
};

struct Pass {
  StringRef name;
  StringRef summary;
  /// Returns false after reporting why it refuses the model. Null for a pipeline.
  bool (*run)(PassContext &context) = nullptr;
  bool needsProblem = false;
  /// It is left out for a model without numbers.
  bool isForNumbers = false;
  /// The passes that run before it.
  ArrayRef<const Pass *> first = {};
};

class PassManager {
public:
  void add(const Pass &pass);
  bool contains(const Pass &pass) const { return llvm::is_contained(pipeline, &pass); }

  /// Where to print the model after each pass, and how long each took; null for nowhere.
  raw_ostream *printAfterAll = nullptr;
  raw_ostream *timings = nullptr;

  /// Returns the map from the new model to the old, or nothing after an error. The IR is verified
  /// after every pass.
  std::optional<PlanMap> run(Model &model, Diagnostics &diags) const;

private:
  std::vector<const Pass *> pipeline;
};

} // namespace hddl
