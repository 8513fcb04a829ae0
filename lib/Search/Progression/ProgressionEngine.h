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

EngineType progressionEngine(const ProgressionRecipe &recipe);

} // namespace hddl
