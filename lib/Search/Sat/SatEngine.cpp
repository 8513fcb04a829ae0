// Each depth gets a formula of its own. They grow geometrically, so the earlier ones cost little,
// and a new one is far smaller than an extension of the old one would be.
#include "Search/Sat/SatEngine.h"

#include "Search/Sat/TreeEncoder.h"
#include "Support/Tuning.h"

namespace hddl {
namespace {

class SatEngine final : public Engine {
public:
  SatEngine(const PlanningTask &task, const SearchSettings &settings)
      : settings(settings), context(*task.model), depth(context.depthOf(task.model->network)) {}

  Turn takeTurn(const TurnLimits &limits) override {
    uint64_t before = context.world.work;
    Turn turn = advance(limits);
    turn.work = context.world.work - before + 1;
    settings.limits->steps += turn.work;
    turn.work *= 1 + std::max(depth, tuning::SatShallowDepth) - tuning::SatShallowDepth;
    return turn;
  }

private:
  Turn advance(const TurnLimits &limits) {
    if (!encoder)
      encoder.emplace(context, clauses.emplace(context.world.work), depth);
    if (!isEncoded) {
      isEncoded = encoder->encode(context.world.work + settings.slice);
      solveBudget = settings.slice;
      return {.retires = clauses->size() > tuning::SatMaxFormulaSize};
    }
    // A pause makes the solver start over from its clauses, so pauses get rarer.
    solveBudget += solveBudget / 4 + 1;
    Clauses::Answer answer = clauses->solve(solveBudget, limits.isCancelled);
    if (answer == Clauses::Answer::Satisfiable)
      return {.plan = encoder->extractPlan()};
    if (answer == Clauses::Answer::Paused)
      return {};
    if (!encoder->hasCutTrees())
      return {.isProof = true};
    ++depth;
    encoder.reset();
    isEncoded = false;
    return {};
  }

  const SearchSettings settings;
  EncodingContext context;
  uint32_t depth = 0;
  std::optional<Clauses> clauses;
  std::optional<TreeEncoder> encoder;
  bool isEncoded = false;
  uint64_t solveBudget = 0;
};

} // namespace

EngineType satEngine() { return engineType<SatEngine>(0); }

} // namespace hddl
