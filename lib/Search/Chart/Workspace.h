// All that searches on one thread share: the world, the compiled model and the ground tasks.
#pragma once

#include "Search/Chart/Rules.h"

namespace hddl {

class Workspace {
public:
  /// Ground tasks are numbered as in `known`, and further ones after them.
  Workspace(const Model &model, const Execution *execution = nullptr, GroundTaskTable known = {})
      : model(model), ownTypes(model), types(*ownTypes),
        ownInterpreter(Interpreter::forSearch(model, types, execution)),
        interpreter(*ownInterpreter), world(interpreter.world), tasks(std::move(known)),
        execution(execution) {}
  /// With an interpreter that has its model compiled already. It must be one for `execution`.
  Workspace(Interpreter &borrowed, const Execution *execution, GroundTaskTable known)
      : model(borrowed.model), types(borrowed.world.types), interpreter(borrowed),
        world(interpreter.world), tasks(std::move(known)), execution(execution) {}
  Workspace(const Workspace &) = delete;
  Workspace &operator=(const Workspace &) = delete;

  const Model &model;
  const std::optional<TypeIndex> ownTypes;
  const TypeIndex &types;
  std::optional<Interpreter> ownInterpreter;
  Interpreter &interpreter;
  World &world;
  /// Also holds calls, whose arguments may still be missing.
  GroundTaskTable tasks;

  /// A search that crosses the executed prefix can infer less, since it meets the disturbances.
  Rules &rules(bool crossesPrefix = false) {
    std::unique_ptr<Rules> &slot = crossesPrefix ? disturbedRules : plainRules;
    if (!slot)
      slot = std::make_unique<Rules>(
          model, types, disturbedPredicates(model, crossesPrefix ? execution : nullptr));
    return *slot;
  }

private:
  const Execution *execution;
  std::unique_ptr<Rules> plainRules;
  std::unique_ptr<Rules> disturbedRules;
};

} // namespace hddl
