// The oracle's arithmetic, straight from the definitions.
#include "Oracle.h"

namespace hddl::test {

using Op = Update::Op;

static std::vector<Number> &knownNumbers() {
  static std::vector<Number> all;
  return all;
}

template <typename State> static auto findValue(State &state, const std::vector<uint32_t> &key) {
  auto found = state.lower_bound(key);
  return found != state.end() && ArrayRef(*found).drop_back() == ArrayRef(key) ? found
                                                                               : state.end();
}

static std::vector<uint32_t> marked(uint32_t mark, std::vector<uint32_t> term) {
  term.insert(term.begin(), mark);
  return term;
}

Number Oracle::valueIn(const State &state, const Atom &term) {
  auto found = findValue(state, marked(ValueMark, term));
  return found == state.end() ? Number() : knownNumbers()[found->back()];
}

void Oracle::setValue(State &state, const Atom &term, Number value) {
  static std::map<std::string, uint32_t> ids;
  Atom atom = marked(ValueMark, term);
  if (auto found = findValue(state, atom); found != state.end())
    state.erase(found);
  if (!value.isDefined())
    return;
  auto [entry, isNew] = ids.try_emplace(value.str(), ids.size());
  if (isNew)
    knownNumbers().push_back(value);
  atom.push_back(entry->second);
  state.insert(atom);
}

void Oracle::setValues(State &state, const Valuation &values) {
  for (FunctionValueId id : values.terms.ids())
    setValue(state, atomOf(values.terms, id), values.numbers[id]);
}

Number Oracle::compute(const Expression &expression, const Binding &binding, const State &state,
                       Number missing, Number time) {
  return expression.match(
      [](Number number) { return number; },
      [&](const FunctionTerm &term) {
        Number value = valueIn(state, ground(term.function.index, term.args, binding));
        return value.isDefined() ? value : missing;
      },
      [&](TotalTime) { return time; },
      [&](const Arithmetic &arithmetic) {
        auto part = [&](size_t index) {
          return compute(arithmetic.operands.at(index), binding, state, missing, time);
        };
        return arithmetic.operands.size() == 1             ? Number(0) - part(0)
               : arithmetic.op == Arithmetic::Op::Add      ? part(0) + part(1)
               : arithmetic.op == Arithmetic::Op::Subtract ? part(0) - part(1)
               : arithmetic.op == Arithmetic::Op::Multiply ? part(0) * part(1)
                                                           : part(0) / part(1);
      });
}

bool Oracle::compare(const Comparison &comparison, const Binding &binding, const State &state) {
  Number gap =
      compute(*comparison.left, binding, state) - compute(*comparison.right, binding, state);
  StringRef sign = gap.isZero() ? "=" : gap.isNegative() ? "<" : ">";
  return gap.isDefined() && nameOf(comparison.relation).contains(sign);
}

bool Oracle::update(const Firings &firings, const State &before, State &after) const {
  std::map<Atom, Number> set, added;
  for (const auto &[update, binding] : firings) {
    Atom term = ground(update->target.function.index, update->target.args, binding);
    bool adds = update->op == Op::Increase || update->op == Op::Decrease;
    bool isCost = adds && model.functions[update->target.function].name == "total-cost";
    Number old = valueIn(before, term),
           amount = compute(*update->amount, binding, before, isCost ? Number(0) : Number());
    if (adds) {
      Number &sum = added.try_emplace(term, old).first->second;
      sum = update->op == Op::Increase ? sum + amount : sum - amount;
      continue;
    }
    Number value = update->op == Op::Undefine  ? Number()
                   : update->op == Op::Assign  ? amount
                   : update->op == Op::ScaleUp ? old * amount
                                               : old / amount;
    if ((!value.isDefined() && update->op != Op::Undefine) ||
        set.try_emplace(term, value).first->second != value)
      return false;
  }
  for (const auto &[term, sum] : added)
    if (!sum.isDefined() || !set.try_emplace(term, sum).second)
      return false;
  for (const auto &[term, value] : set)
    setValue(after, term, value);
  return true;
}

void Oracle::observe(const Observation &observed, State &state) const {
  std::erase_if(state, [&](const Atom &atom) {
    return atom[0] != ValueMark ? observed.covers(PredicateId(atom[0]))
                                : FunctionId(atom[1]) != model.costFunction &&
                                      llvm::is_contained(observed.functions, FunctionId(atom[1]));
  });
  for (FactId fact : observed.facts.ids())
    state.insert(atomOf(observed.facts, fact));
  setValues(state, observed.values);
}

double Oracle::metricAt(const State &end, double actions) const {
  Number time(static_cast<int64_t>(actions));
  Number value = model.metric         ? compute(model.metric->expression, {}, end, {}, time)
                 : model.costFunction ? valueIn(end, {model.costFunction.index})
                                      : time;
  return asMinimized(model, value.isDefined() ? std::optional(value.toDouble()) : std::nullopt);
}

} // namespace hddl::test
