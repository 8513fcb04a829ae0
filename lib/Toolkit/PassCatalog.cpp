// The list of passes, in the order of `--help`.
#include "Passes/Passes.h"

#include <array>

namespace hddl {

ArrayRef<Pass> allPasses() {
  static const auto passes = std::to_array<Pass>({
      {"lint", "Warn of likely modelling mistakes; changes nothing", lint},
      {"normalize", "Negation normal form, flat and without trivial parts", normalize},
      {"fold-static", "Replace what the initial state decides for good", foldStatic, true},
      {"prune", "Remove what is unreachable or cannot be refined", prune},
      {"infer-preconditions", "Add to each method what its subtasks need at its start",
       inferPreconditions, true},
      {"simplify", "Pipeline: fold-static, prune", nullptr, true, "fold-static prune"},
      {"lower-effects", "Remove `when` and `forall` from effects", lowerEffects, false,
       "normalize"},
      {"lower-conditions", "Remove `or`, `imply`, `exists`, `sortof` and hard `forall`",
       lowerConditions, false, "normalize"},
      {"lower-types", "Remove `either`, and objects of several types", lowerTypes},
      {"lower-heads", "Give each method's task distinct variables only", lowerHeads},
      {"lower-names", "Rename to lower-case identifiers, unique across all kinds", lowerNames},
      {"shield-recursion", "Hide recursion that provably ends from cycle checks", shieldRecursion},
      {"drop-costs", "Remove action costs", dropCosts},
      {"portable", "Pipeline: lower to what pandaPI, Lilotane and HyperTensioN read", nullptr, true,
       "drop-costs simplify lower-effects lower-conditions lower-heads prune shield-recursion "
       "lower-types lower-names"},
      {"split-parameters", "Move variables that only one subtask uses into a helper task",
       splitParameters},
      {"ground", "Instantiate what state and hierarchy reachability leave", ground, true,
       "normalize prune split-parameters"},
      {"linearize", "Fix a total order; this may lose solutions", linearize},
  });
  return passes;
}

} // namespace hddl
