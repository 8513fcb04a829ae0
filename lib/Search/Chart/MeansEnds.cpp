// A call and an open need weigh the same.
#include "Search/Chart/MeansEnds.h"

#include "Support/Tuning.h"

namespace hddl {

double MeansEnds::surcharge(const Chart &chart, const Item &item) {
  if (item.call == RootCall && !item.parent)
    return 0;
  auto [entry, isNew] = needs.try_emplace(item.rule);
  if (isNew)
    entry->second = rules.needs.ofSubtasks(item.method());
  world.work += 2 * entry->second.size();
  auto open = llvm::count_if(entry->second, [&](const SubtaskNeed &need) {
    const Literal &literal = need.literal;
    Objects args = valuesIn(literal.args, chart.bindingOf(item));
    return literal.predicate && !llvm::is_contained(args, ObjectId()) &&
           world.state().contains(world.facts().find(literal.predicate, args)) != literal.positive;
  });
  bool isNested = !item.parent && rules.hierarchy.isRecursive(item.method().head.task);
  return static_cast<double>(open + (isNested ? 1 : 0));
}

double MeansEnds::estimate(const Chart &, const Item &item) {
  return item.cost - tuning::NestingInitialTaskWeight * item.rootDot;
}

} // namespace hddl
