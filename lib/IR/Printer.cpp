// Prints domains, problems and executions as HDDL.
#include "IR/Printer.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/raw_ostream.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include <array>

namespace hddl {
namespace {

constexpr size_t LineWidth = 100;

std::string list(const Twine &head, ArrayRef<std::string> items) {
  std::string text = ("(" + head).str();
  for (const std::string &item : items)
    text.append(" ").append(item);
  return text + ")";
}

/// Spells the parts of one schema, each on one line.
class Speller {
public:
  Speller(const Model &model, const Schema &scope, ArrayRef<ObjectId> binding = {})
      : model(model), scope(scope), binding(binding), names(scope.variables.size()) {
    for (VariableId variable : scope.variables.ids())
      names[variable] = scope.variables[variable].name;
    parameterText = declare(scope.parameterTerms());
  }

  /// "?a - t ?b - u".
  const std::string &parameters() const { return parameterText; }

  std::string call(StringRef name, ArrayRef<Term> args) const {
    std::string text = ("(" + name).str();
    for (Term arg : args)
      text.append(" ").append(term(arg));
    return text + ")";
  }

  std::string call(const TaskCall &task) const {
    return call(model.tasks[task.task].name, task.args);
  }

  std::vector<std::string> parts(const Formula &whole) {
    std::vector<std::string> texts;
    texts.reserve(whole.parts().size());
    for (const Formula &part : whole.parts())
      texts.push_back(formula(part));
    return texts;
  }

  std::string formula(const Formula &whole) {
    return whole.match(
        [&](const Junction &junction) {
          return list(std::array{"and", "or", "imply"}[static_cast<size_t>(junction.op)],
                      parts(whole));
        },
        [&](const Negation &) { return list("not", parts(whole)); },
        [&](const Quantifier &quantifier) {
          return quantified(quantifier.isUniversal ? "forall" : "exists", quantifier.variables,
                            [&] { return formula(*quantifier.body); });
        },
        [&](const Atom &atom) { return call(model.predicates[atom.predicate].name, atom.args); },
        [&](const Equality &equality) { return call("=", equality.args); },
        [&](const SortTest &test) {
          return list("sortof", {term(test.term).str(), "-", model.types[test.type].name});
        },
        [&](const Comparison &comparison) {
          return list(nameOf(comparison.relation),
                      {expression(*comparison.left), expression(*comparison.right)});
        });
  }

  std::string expression(const Expression &whole) const {
    return whole.match(
        [](Number number) { return number.str(); },
        [&](const FunctionTerm &value) {
          return call(model.functions[value.function].name, value.args);
        },
        [](TotalTime) { return "(total-time)"; },
        [&](const Arithmetic &arithmetic) {
          auto spell = [&](const Expression &operand) { return expression(operand); };
          return list(nameOf(arithmetic.op), llvm::map_to_vector(arithmetic.operands, spell));
        });
  }

  std::vector<std::string> effects(ArrayRef<Effect> all) {
    std::vector<std::string> texts;
    for (const Effect &effect : all) {
      auto body = [&] {
        std::vector<std::string> items = changes(effect);
        std::string text = items.size() == 1 ? items.front() : list("and", items);
        return effect.when.isTrue() ? text : list("when", {formula(effect.when), text});
      };
      if (effect.isUnconditional())
        llvm::append_range(texts, changes(effect));
      else
        texts.push_back(effect.forall.empty() ? body() : quantified("forall", effect.forall, body));
    }
    return texts;
  }

private:
  StringRef term(Term value) const {
    if (!value.isVariable())
      return model.objects[value.object()].name;
    uint32_t index = value.variable().index;
    if (index < binding.size() && binding[index])
      return model.objects[binding[index]].name;
    return names[value.variable()];
  }

  /// Brings variables into scope, under names that hide no other.
  std::string declare(ArrayRef<Term> variables) {
    std::string text;
    for (Term each : variables) {
      const Variable &variable = scope.variables[each.variable()];
      std::string &name = names[each.variable()];
      auto isTaken = [&](VariableId other) {
        return StringRef(name).equals_insensitive(names[other]);
      };
      for (unsigned suffix = 2; llvm::any_of(inScope, isTaken); ++suffix)
        name = variable.name + "_" + std::to_string(suffix);
      inScope.push_back(each.variable());
      text += (text.empty() ? "" : " ") + name + " - " + model.types[variable.type].name;
    }
    return text;
  }

  std::string quantified(StringRef word, ArrayRef<Term> variables,
                         function_ref<std::string()> body) {
    std::string declared = "(" + declare(variables) + ")";
    std::string text = list(word, {declared, body()});
    inScope.pop_back_n(variables.size());
    return text;
  }

  /// The literals come first, then the costs, then the updates.
  std::vector<std::string> changes(const Effect &effect) {
    std::vector<std::string> literals, costs, updates;
    for (const Change &change : effect.changes)
      change.match(
          [&](const Literal &literal) { literals.push_back(formula(Formula::of(literal))); },
          [&](const Cost &cost) {
            costs.push_back(list("increase (total-cost)",
                                 cost.term ? expression(*cost.term) : inDecimals(cost.amount)));
          },
          [&](const Update &update) {
            bool undefines = update.op == Update::Op::Undefine;
            updates.push_back(
                list(nameOf(update.op), {expression(update.target),
                                         undefines ? "undefined" : expression(*update.amount)}));
          });
    llvm::append_range(literals, llvm::concat<std::string>(costs, updates));
    return literals;
  }

  const Model &model;
  const Schema &scope;
  ArrayRef<ObjectId> binding;
  IdVector<VariableId, std::string> names;
  SmallVector<VariableId> inScope;
  std::string parameterText;
};

/// A conjunction goes on the line of its keyword if it fits, else one part a line.
void printField(raw_ostream &os, StringRef keyword, ArrayRef<std::string> conjuncts) {
  std::string line = ("    " + keyword + " " + list("and", conjuncts)).str();
  if (line.size() < LineWidth) {
    os << '\n' << line;
    return;
  }
  os << "\n    " << keyword << " (and";
  for (const std::string &conjunct : conjuncts)
    os << "\n      " << conjunct;
  os << ')';
}

void printCondition(raw_ostream &os, StringRef keyword, Speller &speller, const Formula &formula) {
  if (!formula.asJunction(Junction::Op::And))
    os << "\n    " << keyword << ' ' << speller.formula(formula);
  else if (!formula.isTrue())
    printField(os, keyword, speller.parts(formula));
}

void printNetwork(raw_ostream &os, Speller &speller, const Method &method) {
  printCondition(os, ":precondition", speller, method.precondition);
  auto label = [](size_t index) { return "t" + std::to_string(index + 1); };
  std::vector<std::string> items;
  for (auto [index, subtask] : llvm::enumerate(method.subtasks))
    items.push_back(method.isTotallyOrdered ? speller.call(subtask)
                                            : list(label(index), speller.call(subtask)));
  printField(os, method.isTotallyOrdered ? ":ordered-subtasks" : ":subtasks", items);
  items.clear();
  for (auto [earlier, later] : method.orderings)
    items.push_back(list("<", {label(earlier), label(later)}));
  if (!items.empty())
    printField(os, ":ordering", items);
  printCondition(os, ":constraints", speller, method.constraints);
}

/// Prints `(name, type)` pairs in order, sharing `- type` between neighbours.
void printTypedList(raw_ostream &os, const Model &model, StringRef keyword,
                    ArrayRef<std::pair<StringRef, TypeId>> entries) {
  os << "\n  (" << keyword;
  size_t column = 0;
  for (auto [index, entry] : llvm::enumerate(entries)) {
    os << (column == 0 ? "\n    " : " ") << entry.first;
    column += entry.first.size() + 1;
    if (index + 1 == entries.size() || entries[index + 1].second != entry.second ||
        column > LineWidth * 2 / 3) {
      os << " - " << model.types[entry.second].name;
      column = 0;
    }
  }
  os << ')';
}

std::vector<std::pair<StringRef, TypeId>> typedObjects(const Model &model, bool constants) {
  std::vector<std::pair<StringRef, TypeId>> entries;
  for (const Object &object : model.objects)
    if (object.isConstant == constants)
      for (TypeId type : object.types)
        entries.emplace_back(object.name, type);
  return entries;
}

std::vector<std::pair<StringRef, TypeId>> typedTypes(const Model &model) {
  std::vector<std::pair<StringRef, TypeId>> entries;
  for (const Type &type : llvm::drop_begin(model.types)) {
    if (type.parents.empty() && type.alternatives.empty())
      entries.emplace_back(type.name, ObjectType);
    for (TypeId parent : type.parents)
      entries.emplace_back(type.name, parent);
  }
  return entries;
}

/// The requirements come from what the model uses, so they stay true after any pass.
void printRequirements(raw_ostream &os, const Model &model) {
  llvm::SmallSetVector<StringRef, 12> used;
  model.forEachCondition([&](const Formula &condition) {
    condition.walk([&](const Formula &part) {
      part.match(
          [&](const Junction &junction) {
            if (junction.op != Junction::Op::And)
              used.insert(":disjunctive-preconditions");
          },
          [&](const Negation &) { used.insert(":negative-preconditions"); },
          [&](const Quantifier &each) {
            used.insert(each.isUniversal ? ":universal-preconditions"
                                         : ":existential-preconditions");
          },
          [&](const Equality &) { used.insert(":equality"); }, ignore<Atom, SortTest, Comparison>);
    });
  });
  for (const Task &task : model.tasks)
    if (!llvm::all_of(task.effects, std::mem_fn(&Effect::isUnconditional)))
      used.insert(":conditional-effects");
  model.forEachNetwork([&](const Method &method) {
    if (!method.precondition.isTrue())
      used.insert(":method-preconditions");
  });
  if (model.hasCosts)
    used.insert(":action-costs");
  if (model.hasNumbers)
    used.insert(":numeric-fluents");
  SmallVector<StringRef, 12> sorted = used.takeVector();
  llvm::sort(sorted);
  os << "\n  (:requirements :hierarchy :typing";
  for (StringRef requirement : sorted)
    os << ' ' << requirement;
  os << ')';
}

void printSignature(raw_ostream &os, const Model &model, const Schema &schema) {
  os << "\n    (" << schema.name << (schema.arity != 0 ? " " : "")
     << Speller(model, schema).parameters() << ')';
}

void printFacts(raw_ostream &os, const Model &model, const FactTable &facts) {
  for (FactId fact : facts.ids())
    os << "\n    " << spell(model, facts, fact);
}

void printValues(raw_ostream &os, const Model &model, const Valuation &values) {
  for (FunctionValueId id : values.terms.ids())
    if (Number value = values.numbers[id]; value.isDefined())
      os << "\n    (= " << spell(model, values, id) << ' '
         << (model.hasNumbers ? value.str() : inDecimals(value.toDouble())) << ')';
}

std::string spellTypes(const Model &model, ObjectId object) {
  std::vector<std::string> names;
  for (TypeId type : model.objects[object].types)
    names.push_back(model.types[type].name);
  return names.size() == 1 ? names.front() : list("either", names);
}

void printDeclarations(raw_ostream &os, const Model &model) {
  if (auto types = typedTypes(model); !types.empty())
    printTypedList(os, model, ":types", types);
  if (auto constants = typedObjects(model, true); !constants.empty())
    printTypedList(os, model, ":constants", constants);
  if (!model.predicates.empty()) {
    os << "\n  (:predicates";
    for (const Schema &predicate : model.predicates)
      printSignature(os, model, predicate);
    os << ')';
  }
  if (model.hasCosts || !model.functions.empty()) {
    os << "\n  (:functions" << (model.hasCosts ? "\n    (total-cost) - number" : "");
    for (const Schema &function : model.functions) {
      printSignature(os, model, function);
      os << " - number";
    }
    os << ')';
  }
}

} // namespace

void printDomain(raw_ostream &os, const Model &model) {
  os << "(define (domain " << model.domainName << ')';
  if (model.mayLackSolutions)
    os << "\n  " << LinearizedComment;
  printRequirements(os, model);
  printDeclarations(os, model);

  StringRef gap = "\n";
  for (const Task &task : model.tasks)
    if (!task.isAction)
      os << std::exchange(gap, "") << "\n  (:task " << task.name << " :parameters ("
         << Speller(model, task).parameters() << "))";
  for (const Method &method : model.methods) {
    Speller speller(model, method);
    os << "\n\n  (:method " << method.name << "\n    :parameters (" << speller.parameters() << ")"
       << "\n    :task " << speller.call(method.head);
    printNetwork(os, speller, method);
    os << ')';
  }
  for (const Task &action : model.tasks) {
    if (!action.isAction)
      continue;
    Speller speller(model, action);
    os << "\n\n  (:action " << action.name << "\n    :parameters (" << speller.parameters() << ")";
    printCondition(os, ":precondition", speller, action.precondition);
    if (std::vector<std::string> effects = speller.effects(action.effects); !effects.empty())
      printField(os, ":effect", effects);
    os << ')';
  }
  os << ")\n";
}

void printProblem(raw_ostream &os, const Model &model) {
  os << "(define (problem " << model.problemName << ")\n  (:domain " << model.domainName << ')';
  printTypedList(os, model, ":objects", typedObjects(model, false));
  Speller speller(model, model.network);
  os << "\n  (:htn\n    :parameters (" << speller.parameters() << ')';
  printNetwork(os, speller, model.network);
  os << ")\n  (:init";
  printFacts(os, model, model.init);
  printValues(os, model, model.values);
  os << (model.hasCosts ? "\n    (= (total-cost) 0))" : ")");
  if (const Formula &goal = model.goal.condition; !goal.isTrue()) {
    Speller goalSpeller(model, model.goal);
    os << "\n  (:goal (and";
    goal.forEachConjunct([&](const Formula &part) { os << "\n    " << goalSpeller.formula(part); });
    os << "))";
  }
  if (model.metric)
    os << "\n  (:metric " << (model.metric->maximizes ? "maximize " : "minimize ")
       << spell(model, Schema(), model.metric->expression) << ')';
  else if (model.hasCosts)
    os << "\n  (:metric minimize (total-cost))";
  os << ")\n";
}

void printModel(raw_ostream &os, const Model &model) {
  printDomain(os, model);
  if (model.hasProblem)
    printProblem(os << '\n', model);
}

static void printEventFields(raw_ostream &os, const Model &model, const Event &event) {
  Speller speller(model, event);
  auto printEffects = [&] { os << " :effect " << list("and", speller.effects(event.effects())); };
  event.match([&](const Disturbance &) { printEffects(); },
              [&](const FailedAction &failed) {
                os << " :action " << speller.call(failed.action);
                if (!failed.effects.empty())
                  printEffects();
              },
              [&](const UnplannedAction &unplanned) {
                os << " :action " << speller.call(unplanned.action);
              },
              [&](const Ban &ban) {
                os << " :action " << speller.call(ban.pattern);
                if (!ban.condition.isTrue())
                  os << " :while " << speller.formula(ban.condition);
              },
              [&](const LiftedBan &lifted) { os << " :action " << speller.call(lifted.pattern); },
              [&](const NewObjects &added) {
                llvm::ListSeparator gap(" ");
                os << " :objects (";
                for (ObjectId object : added.objects)
                  os << gap << model.objects[object].name << " - " << spellTypes(model, object);
                os << ')';
              },
              [&](const NewTask &added) {
                os << " :task " << speller.call(added.task)
                   << (added.isUnordered ? " :unordered" : "");
                if (added.before != None)
                  os << " :before " << added.before + 1;
              },
              [&](const Cancellation &cancelled) { os << " :task " << cancelled.number + 1; },
              [&](const NewGoal &goal) { os << " :goal " << speller.formula(goal.condition); });
}

void printExecution(raw_ostream &os, const Model &model, const Execution &execution) {
  os << "(define (execution " << execution.name << ")\n  (:executed " << execution.executed << ')';
  for (const Event &event : execution.events) {
    if (!event.name.empty())
      os << "\n  ; " << event.name;
    os << "\n  (" << event.keyword() << " :after " << event.after;
    printEventFields(os, model, event);
    os << ')';
  }
  if (const std::optional<Observation> &observed = execution.observed) {
    os << "\n  (:observed";
    if (observed->only) {
      llvm::ListSeparator gap(" ");
      os << " :only (";
      for (PredicateId predicate : *observed->only)
        os << gap << model.predicates[predicate].name;
      for (FunctionId function : observed->functions)
        os << gap << model.functions[function].name;
      os << ')';
    }
    printFacts(os, model, observed->facts);
    printValues(os, model, observed->values);
    os << ')';
  }
  os << ")\n";
}

std::string spell(const Model &model, const Valuation &values, FunctionValueId term) {
  return spell(model, model.functions[values.terms.head(term)].name, values.terms.args(term));
}

std::vector<std::string> spell(const Model &model, const Effect &ground) {
  Schema noVariables;
  return Speller(model, noVariables).effects(ground);
}

std::string spell(const Model &model, const Schema &scope, const TaskCall &call) {
  return Speller(model, scope).call(call);
}

std::string spell(const Model &model, const Schema &scope, const Formula &formula,
                  ArrayRef<ObjectId> binding) {
  return Speller(model, scope, binding).formula(formula);
}

std::string spell(const Model &model, const Schema &scope, const Expression &expression,
                  ArrayRef<ObjectId> binding) {
  return Speller(model, scope, binding).expression(expression);
}

} // namespace hddl
