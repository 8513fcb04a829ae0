// Runs joins. This is the only code that decides whether a condition holds.
#include "State/Join.h"

#include "State/Ranges.h"
#include "Support/Tuning.h"

namespace hddl {
namespace {

using Op = JoinStep::Op;

struct Runner {
  World &world;
  ObjectId *binding;
  Truth truth;
  SolutionVisitor visit; ///< Null to stop at the first solution.
  const JoinStep *end;

  /// Returns false to stop.
  bool run(const JoinStep *step) {
    for (; step != end; ++step) {
      if (step->op == Op::Scan)
        return scan(*step);
      if (step->op == Op::Enumerate)
        return llvm::all_of(world.types.members(step->type),
                            [&](ObjectId object) { return runWith(*step, object); });
      if (step->op == Op::Assign) {
        ObjectId value = step->terms[1].valueIn(binding);
        return !world.types.has(value, step->type) || runWith(*step, value);
      }
      if ((step->op == Op::Test ? test(*step) : ask(*step)) != step->positive)
        return true;
    }
    return visit && visit();
  }

  bool runWith(const JoinStep &step, ObjectId value) {
    ++world.work;
    ObjectId &slot = binding[step.terms[0].variable().index];
    slot = value;
    bool goOn = run(&step + 1);
    slot = {};
    return goOn;
  }

  bool test(const JoinStep &step) const {
    world.work += 2;
    FactId fact = world.find(step.predicate, step.terms, binding);
    return (step.positive ? truth.mayHold : truth.mustHold)->contains(fact);
  }

  bool ask(const JoinStep &step) const {
    if (step.op == Op::Equal)
      return step.terms[0].valueIn(binding) == step.terms[1].valueIn(binding);
    if (step.op == Op::Sort)
      return world.types.has(step.terms[0].valueIn(binding), step.type);
    if (step.op == Op::Compare)
      return compare(step, step.positive != truth.isNegated);
    Truth inner = step.positive ? truth : truth.underNegation();
    return llvm::any_of(step.branches, [&](const Join &branch) {
      return !Runner{world, binding, inner, nullptr, branch.data() + branch.size()}.run(
          branch.data());
    });
  }

  /// In a relaxation: whether it may hold, or else whether it must.
  bool compare(const JoinStep &step, bool asksIfItMay) const {
    if (!truth.isRelaxed() || !step.dependsOnState)
      return step.comparison->holds(
          [&](const FunctionTerm &term) { return world.read(term, binding); });
    world.work += 6;
    return asksIfItMay &&
           (!truth.ranges || truth.ranges->mayHold(*step.comparison, world, binding));
  }

  bool visitRow(const JoinStep &step, FactId fact) {
    ArrayRef<ObjectId> args = world.facts().args(fact);
    ++world.work;
    for (size_t i = 0; i < args.size(); ++i) {
      if (!step.binds[i]) {
        if (step.terms[i].valueIn(binding) != args[i])
          return true;
      } else if (world.types.has(args[i], step.binds[i])) {
        binding[step.terms[i].variable().index] = args[i];
      } else {
        return true;
      }
    }
    return run(&step + 1);
  }

  bool visitTrueRows(const JoinStep &step, const World::TrueRows &tracked) {
    constexpr unsigned Size = World::TrueRows::BlockSize;
    ArrayRef<FactId> rows = world.rows(step.predicate);
    for (unsigned block : tracked.blocks.set_bits())
      for (int row = tracked.rows.find_first_in(block * Size, (block + 1) * Size); row >= 0;
           row = tracked.rows.find_first_in(row + 1, (block + 1) * Size))
        if (!visitRow(step, rows[row]))
          return false;
    return true;
  }

  /// All three ways go through the rows in the same order.
  bool scan(const JoinStep &step) {
    ArrayRef<FactId> rows = world.rows(step.predicate);
    const FactSet &holding = *truth.mayHold;
    const World::Column *column =
        step.column == None ? nullptr : &world.column(step.predicate, step.column);
    uint32_t object = column ? step.terms[step.column].valueIn(binding).index : 0;
    size_t length = column ? column->length[object] : rows.size();
    bool goOn = true;
    ++world.work;
    if (length > tuning::LongScan && &holding == &world.state() && world.isFluent(step.predicate) &&
        4 * world.trueRows(step.predicate).count < length) {
      goOn = visitTrueRows(step, world.trueRows(step.predicate));
    } else if (column) {
      world.work += length / 8;
      for (uint32_t row = column->first[object]; goOn && row != None; row = column->next[row])
        goOn = !holding.contains(rows[row]) || visitRow(step, rows[row]);
    } else {
      world.work += length / 16;
      for (size_t row = 0; goOn && row < rows.size(); ++row)
        goOn = !holding.contains(rows[row]) || visitRow(step, rows[row]);
    }
    for (size_t i = 0; i < step.terms.size(); ++i)
      if (step.binds[i])
        binding[step.terms[i].variable().index] = {};
    return goOn;
  }
};

} // namespace

bool runJoin(const Join &join, World &world, Truth truth, ObjectId *binding,
             SolutionVisitor visit) {
  return Runner{world, binding, truth, visit, join.data() + join.size()}.run(join.data());
}

} // namespace hddl
