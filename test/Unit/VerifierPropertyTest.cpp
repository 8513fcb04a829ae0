// The verifier against trying every match, on one network of a few similar subtasks.
#include "TestSupport.h"

#include "Support/Random.h"
#include "Verify/PlanCheck.h"

#include <numeric>

namespace hddl::test {
namespace {

/// A subtask is `(a ?)` with a variable or an object, or `(wait)`, whose empty method needs `(p)`.
/// `(a on)` adds that fact, and `(a off)` deletes it.
class Network {
public:
  explicit Network(Random &random) : size(2 + random.below(5)), listing(size) {
    for (unsigned slot = 0; slot < size; ++slot) {
      terms.push_back(random.below(4) == 0 ? Wait : random.below(random.below(2) == 0 ? 2 : 5));
      children.push_back(terms.back() == Wait ? Wait : terms.back() % 2);
      for (unsigned earlier = 0; earlier < slot; ++earlier)
        if (random.below(4) == 0)
          orderings.emplace_back(earlier, slot);
    }
    needsDistinct = random.below(3) == 0;
    std::iota(listing.begin(), listing.end(), 0);
    std::swap(listing[random.below(size)], listing[random.below(size)]);
    std::swap(listing[random.below(size)], listing[random.below(size)]);
    for (unsigned child = 0; child < size; ++child)
      if (children[child] != Wait)
        actions.push_back(child);
    random.shuffle(MutableArrayRef(actions).take_back(random.below(size + 1)));
  }

  std::string text() const {
    constexpr std::array Names = {"on", "off", "?x", "?y", "?z"};
    std::string subtasks, pairs, lines, root = "root";
    for (auto [slot, term] : llvm::enumerate(terms))
      subtasks += "(s" + std::to_string(slot) +
                  (term == Wait ? " (wait))" : std::string(" (a ") + Names[term] + "))");
    for (auto [earlier, later] : orderings)
      pairs += "(< s" + std::to_string(earlier) + " s" + std::to_string(later) + ")";
    for (unsigned child : actions)
      lines += std::to_string(child) + " a " + Names[children[child]] + "\n";
    for (unsigned child : listing) {
      root += " " + std::to_string(child);
      lines += children[child] == Wait ? std::to_string(child) + " wait -> seen\n" : "";
    }
    return "(define (domain d) (:constants on off) (:predicates (p)) (:task wait)"
           " (:method seen :task (wait) :precondition (p)) (:action a :parameters (?v)"
           " :effect (and (when (= ?v on) (p)) (when (= ?v off) (not (p))))))\n"
           "(define (problem p) (:htn :parameters (?x ?y ?z) :subtasks (and " +
           subtasks + ") :ordering (and " + pairs + ")" +
           (needsDistinct ? " :constraints (not (= ?x ?y))" : "") + "))\n==>\n" + lines + root +
           "\n<==\n";
  }

  bool isValid() const {
    std::vector<unsigned> slots(size);
    std::iota(slots.begin(), slots.end(), 0);
    do
      if (fits(slots))
        return true;
    while (std::next_permutation(slots.begin(), slots.end()));
    return false;
  }

private:
  static constexpr unsigned Wait = 9;

  /// `slots` has the subtask of each listed child.
  bool fits(ArrayRef<unsigned> slots) const {
    std::array<uint32_t, 5> values = {0, 1, None, None, None};
    std::vector<uint32_t> ends(size, None);
    for (auto [child, slot] : llvm::zip(listing, slots)) {
      uint32_t at = 0;
      for (auto [earlier, later] : orderings)
        at = later == slot ? std::max(at, ends[earlier]) : at;
      if (at == None || (terms[slot] == Wait) != (children[child] == Wait))
        return false;
      if (children[child] == Wait) {
        while (at <= actions.size() && (at == 0 || children[actions[at - 1]] != 0))
          ++at;
        if ((ends[slot] = at) > actions.size())
          return false;
        continue;
      }
      uint32_t &value = values[terms[slot]];
      ends[slot] = llvm::find(actions, child) - actions.begin() + 1;
      if (ends[slot] <= at || (value != None && value != children[child]))
        return false;
      value = children[child];
    }
    return !needsDistinct || values[2] == None || values[2] != values[3];
  }

  unsigned size;
  std::vector<unsigned> terms, children, listing, actions;
  Orderings orderings;
  bool needsDistinct = false;
};

TEST(VerifierProperty, AgreesWithTryingEveryMatch) {
  uint64_t cases = propertyCases(5000), valid = 0;
  for (uint64_t seed = 0; seed < cases; ++seed) {
    Random random(seed);
    Network network(random);
    Reader reader;
    Inputs inputs = reader.read(network.text());
    std::string fault = messageOf(solutionFault(inputs.model, inputs.plan.value()));
    ASSERT_EQ(fault.empty(), network.isValid()) << network.text() << fault;
    valid += fault.empty() ? 1 : 0;
  }
  EXPECT_GT(valid, cases / 5);
  EXPECT_LT(valid, cases - cases / 5);
}

} // namespace
} // namespace hddl::test
