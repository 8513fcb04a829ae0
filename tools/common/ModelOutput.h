// The flags and the work that `hddl-opt` and `hddl-rewrite` share: passes, printing and decoding.
#pragma once

#include "Toolkit/Export.h"
#include "common/Tool.h"

namespace hddl {

/// A flag for each pass, which may be repeated, and whose order is the order of the passes.
class PassFlags {
public:
  PassFlags();

  PassManager manager() const;

private:
  cl::list<const Pass *> passes;
  cl::opt<bool> printAfterAll{"print-after-all",
                              cl::desc("Print the model to standard error after each pass")};
  cl::opt<bool> timePasses{"time-passes", cl::desc("Print how long each pass took")};
};

class ModelOutput {
public:
  explicit ModelOutput(Tool &tool);

  bool decodes() const { return !solved.empty(); }

  /// Turns a solution of the model before the passes into the result.
  using Finisher = function_ref<Plan(Plan solution)>;

  /// Runs the passes on `model`. Then prints it or, with `--decode`, reads a solution of it and
  /// prints what `finish` makes of that, in the names of `original`.
  Exit run(Model model, const Model &original, Finisher finish);

private:
  enum class Format { Hddl, Panda };

  Exit print(const Model &model);

  Tool &tool;
  PassFlags passes;
  cl::opt<Format> format{
      "emit", cl::desc("The format to print"),
      cl::values(clEnumValN(Format::Hddl, "hddl", "HDDL (default)"),
                 clEnumValN(Format::Panda, "panda", "Grounded, as pandaPIengine reads it"))};
  cl::opt<std::string> domainOut{"domain-out", cl::desc("Write the domain to FILE"),
                                 cl::value_desc("FILE")};
  cl::opt<std::string> problemOut{"problem-out", cl::desc("Write the problem to FILE"),
                                  cl::value_desc("FILE")};
  cl::opt<std::string> solved{
      "decode", cl::desc("Take the plan in FILE, of what these inputs and flags print, back"),
      cl::value_desc("FILE")};
};

} // namespace hddl
