// Shows the values that a comparison has read, and sums up what changed one of them.
#include "Explain/Shortfall.h"

#include "Execution/History.h"
#include "Explain/EventText.h"
#include "IR/Printer.h"
#include "State/Assumptions.h"

#include <array>

namespace hddl {

static std::string showValues(const World &world, const Schema &scope, ArrayRef<Expression> sides,
                              ArrayRef<ObjectId> binding) {
  std::vector<std::string> parts;
  for (const Expression &side : sides)
    side.forEachFunctionTerm([&](const FunctionTerm &term) {
      std::string text = spell(world.model, scope, Expression(term), binding) + " is " +
                         world.valueOf(term, binding.data()).str();
      if (!llvm::is_contained(parts, text))
        parts.push_back(std::move(text));
    });
  return llvm::join(parts, ", ");
}

std::string explainComparison(World &world, const Schema &scope, const Comparison &comparison,
                              bool wanted, ArrayRef<ObjectId> binding) {
  bool isFlipped =
      !world.dependsOnState(*comparison.left) && world.dependsOnState(*comparison.right);
  const Expression &held = isFlipped ? *comparison.right : *comparison.left,
                   &bound = isFlipped ? *comparison.left : *comparison.right;
  auto valueOf = [&](const FunctionTerm &term) { return world.valueOf(term, binding.data()); };
  Number has = evaluate(held, valueOf), limit = evaluate(bound, valueOf);
  std::string values = showValues(world, scope, {*comparison.left, *comparison.right}, binding);
  if (!has.isDefined() || !limit.isDefined() || held.is<Number>()) {
    std::string text = spell(world.model, scope, Formula(comparison), binding);
    return (wanted ? text : "(not " + text + ")") + " is false" +
           (values.empty() ? "" : ", since " + values);
  }
  constexpr auto Needs =
      std::to_array<StringRef>({"less than ", "at most ", "exactly ", "", "more than "});
  constexpr auto Opposites =
      std::to_array<StringRef>({"", "more than ", "anything but ", "less than ", "at most "});
  auto index = static_cast<size_t>(comparison.relation);
  std::string text =
      spell(world.model, scope, held, binding) + " is " + has.str() + ", and " +
      (wanted ? Needs : Opposites)[isFlipped ? Needs.size() - 1 - index : index].str() +
      limit.str() + " is needed";
  if (values.empty() ||
      (held.is<FunctionTerm>() && showValues(world, scope, bound, binding).empty()))
    return text;
  return text + ", since " +
         (held.is<FunctionTerm>() ? showValues(world, scope, bound, binding) : values);
}

FunctionTerm blameTerm(const World &world, const Comparison &comparison,
                       ArrayRef<ObjectId> binding) {
  std::vector<FunctionTerm> terms = groundTermsOf(comparison, binding.data());
  auto blamed = llvm::find_if(
      terms, [&](const FunctionTerm &term) { return !world.valueOf(term).isDefined(); });
  if (blamed == terms.end())
    blamed = llvm::find_if(terms,
                           [&](const FunctionTerm &term) { return world.isFluent(term.function); });
  return blamed == terms.end() ? FunctionTerm() : *blamed;
}

Number shortfallOf(World &world, const Comparison &comparison, bool wanted,
                   ArrayRef<ObjectId> binding, const FunctionTerm &term) try {
  if (!term.function)
    return {};
  Number has = world.valueOf(term),
         needs = valueThatSatisfies(world, comparison, wanted, binding.data(), term);
  return has.isDefined() ? needs - has : needs;
} catch (const Overflow &) {
  return {};
}

namespace {

/// The changes of one term in one direction, by actions.
struct Balance {
  Number total{0};
  size_t count = 0;
  uint32_t last = None;
};

} // namespace

std::string traceValue(Interpreter &interpreter, const Plan &plan, const Execution &execution,
                       uint32_t position, const FunctionTerm &term, uint32_t &lastEvent) {
  constexpr size_t MaxEvents = 3;
  World &world = interpreter.world;
  world.restore(world.initialState());
  Number first = world.valueOf(term), value = first;
  std::array<Balance, 2> balances;
  std::vector<std::string> events;
  watchSteps(interpreter, plan, execution, position, [&](uint32_t action, uint32_t event) {
    Number now = world.valueOf(term), change = now - value;
    if (now != value && (event != None || !change.isDefined())) {
      lastEvent = event;
      events.push_back((event == None ? describeAction(world.model, plan, action)
                                      : nameEvent(world.model, execution, event)) +
                       " changed it from " + value.str() + " to " + now.str());
    } else if (now != value) {
      Balance &balance = balances[change.isNegative() ? 0 : 1];
      balance = {balance.total + (change.isNegative() ? -change : change), balance.count + 1,
                 action};
    }
    value = now;
  });

  std::string text = spell(world.model, Schema(), Expression(term)) + " was " + first.str() +
                     (execution.omissions ? " at the time of the repair" : " at the start");
  for (auto [balance, verb] : llvm::zip_equal(balances, std::array{" took ", " added "}))
    if (balance.count != 0)
      text += "; " + (balance.count == 1 ? "" : counted(balance.count, "action") + " up to ") +
              describeAction(world.model, plan, balance.last) + verb + balance.total.str();
  for (const std::string &each : ArrayRef(events).take_back(MaxEvents))
    text += "; " + each;
  return "the value of " + text;
}

std::string explainFault(const World &world, const Writes &writes) {
  const Valuation &values = world.values()->current();
  std::string term = spell(world.model, values, writes.faultySlot);
  std::string effect = "its '" + nameOf(writes.fault->op).str() + "' of " + term;
  if (writes.fault->op != Update::Op::Assign && !values.numbers[writes.faultySlot].isDefined())
    return effect + " needs a value, and that is undefined";
  return effect + " reads an undefined value, divides by zero, or contradicts another effect";
}

Fault blameEvent(const World &world, const Event &event, const Writes &writes) {
  return {event.range, "this event cannot take place: " + explainFault(world, writes)};
}

} // namespace hddl
