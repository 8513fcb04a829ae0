// Progression as an engine of the portfolio.
#pragma once

#include "Search/Engine.h"

namespace hddl {

struct ProgressionRecipe {
  enum class Order {
    SmallestFirst, ///< By the least size of the trees that remain.
    RelaxedCosts,  ///< Needs a ground model.
    CheapestFirst,
  };

  Order order = Order::SmallestFirst;
};

/// The task must have no execution.
std::unique_ptr<Engine> makeProgressionEngine(const PlanningTask &task,
                                              const SearchSettings &settings,
                                              const ProgressionRecipe &recipe);

} // namespace hddl
