// Name and type errors in terms, formulas, effects and facts.
#include "Frontend/Resolver.h"

namespace hddl {

using Kind = ast::Expr::Kind;

template <typename Table> auto Resolver::find(const Table &table, StringRef noun, StringRef name) {
  auto id = table.lookup(name);
  if (!id && reported.insert((noun + " " + name.lower()).str()).second)
    diags.error(rangeOf(name), "unknown " + noun + " '" + name + "'" +
                                   (diags.isSaturated() ? "" : didYouMean(name, table.names())));
  return id;
}

const TypeIndex &Resolver::types() {
  if (!currentTypes)
    currentTypes = (ownTypes = std::make_unique<TypeIndex>(model)).get();
  return *currentTypes;
}

PredicateId Resolver::predicate(StringRef name) {
  return find(model.predicates, "predicate", name);
}

TypeId Resolver::type(const ast::Type &written) {
  Type either{"(either", {}, {}, {}};
  for (StringRef name : written) {
    TypeId id = find(model.types, "type", name);
    if (!id || written.size() == 1)
      return id ? id : ObjectType;
    either.alternatives.push_back(id);
    either.name += " " + model.types[id].name;
  }
  if (written.empty())
    return ObjectType;
  either.name += ")";
  if (TypeId known = model.types.lookup(either.name))
    return known;
  invalidateTypes();
  either.range = rangeOf(written.front());
  return model.types.add(std::move(either));
}

void Resolver::declare(Schema &schema, const ast::Declaration &written) {
  schema.name = written.name;
  schema.range = rangeOf(written.name);
  enter(schema);
  schema.arity = declareVariables(written.parameters).size();
}

void Resolver::declareSignature(Schema &schema, const ast::Declaration &written) {
  schema.name = written.name;
  schema.range = rangeOf(written.name);
  enter(schema);
  schema.arity = declareVariables(written.parameters, true).size();
}

void Resolver::enter(Schema &schema) {
  scope = &schema;
  reportedVariables.clear();
  visible.clear();
  for (unsigned i = 0; i < schema.arity; ++i)
    visible.push_back(VariableId(i));
}

Terms Resolver::declareVariables(const ast::TypedNames &written, bool mayRepeat) {
  constexpr size_t MaxVariables = 2000;
  Terms declared;
  for (const ast::TypedName &each : written) {
    if (scope->variables.size() == MaxVariables) {
      diags.error(rangeOf(each.name), "more variables than the limit of " + Twine(MaxVariables));
      break;
    }
    if (llvm::any_of(declared, [&](Term other) {
          return each.name.equals_insensitive(scope->variables[other.variable()].name);
        })) {
      std::string message = ("duplicate parameter '" + each.name + "'").str();
      mayRepeat ? diags.warning(rangeOf(each.name), message + "; it still counts as an argument")
                : diags.error(rangeOf(each.name), message);
    }
    visible.push_back(scope->variables.add({each.name.str(), type(each.type), rangeOf(each.name)}));
    declared.push_back(visible.back());
  }
  return declared;
}

std::optional<Term> Resolver::term(StringRef written) {
  if (!written.starts_with("?")) {
    if (ObjectId object = model.objects.lookup(written))
      return object;
    auto meant = llvm::find_if(visible, [&](VariableId variable) {
      return written.equals_insensitive(StringRef(scope->variables[variable].name).drop_front());
    });
    if (meant == visible.end())
      find(model.objects, "object", written);
    else
      diags.error(rangeOf(written),
                  "unknown object '" + written + "'; did you mean '?" + written + "'?");
    return std::nullopt;
  }
  SmallVector<StringRef> candidates;
  for (VariableId variable : llvm::reverse(visible)) {
    if (written.equals_insensitive(scope->variables[variable].name))
      return variable;
    candidates.push_back(scope->variables[variable].name);
  }
  if (reportedVariables.insert(written.lower()).second)
    diags.error(rangeOf(written), "undeclared variable '" + written + "'" +
                                      (written.size() > 2 ? didYouMean(written, candidates) : ""));
  return std::nullopt;
}

/// An action with a parameter of a wider type can put an object where the predicate would not.
bool Resolver::isWritable(ObjectId object, const Schema &predicate, unsigned index) {
  return llvm::any_of(model.tasks, [&](const Task &action) {
    return llvm::any_of(action.effects, [&](const Effect &effect) {
      return llvm::any_of(effect.literals(), [&](const Literal &literal) {
        return &model.predicates[literal.predicate] == &predicate &&
               literal.args[index].isVariable() &&
               types().has(object, action.variables[literal.args[index].variable()].type);
      });
    });
  });
}

void Resolver::checkType(Term value, StringRef written, const Schema &callee, unsigned index) {
  TypeId wanted = callee.parameters()[index].type;
  TypeId given = value.isVariable() ? scope->variables[value.variable()].type
                                    : model.objects[value.object()].types.front();
  if (types().mayFill(*scope, value, wanted) ||
      (describesRun && !value.isVariable() && isWritable(value.object(), callee, index)))
    return;
  if (!poisoned.contains(written.lower()))
    diags.error(rangeOf(written), "'" + written + "' is of type '" + model.types[given].name +
                                      "', but argument " + Twine(index + 1) + " of '" +
                                      callee.name + "' must be of type '" +
                                      model.types[wanted].name + "'");
}

Terms Resolver::arguments(const Schema *callee, StringRef head, ArrayRef<StringRef> written) {
  if (callee && !poisoned.empty() && poisoned.contains(head.lower()))
    callee = nullptr;
  if (callee && callee->arity != written.size()) {
    diags.error(rangeOf(head), "'" + callee->name + "' takes " +
                                   counted(callee->arity, "argument") + ", not " +
                                   Twine(written.size()));
    diags.note(callee->range, "declared here");
    callee = nullptr;
  }
  Terms result;
  for (auto [index, text] : llvm::enumerate(written)) {
    std::optional<Term> value = term(text);
    if (value && callee)
      checkType(*value, text, *callee, index);
    result.push_back(value.value_or(Term()));
  }
  return result;
}

/// A type after an argument may only repeat what is known.
void Resolver::checkAnnotations(const ast::Call &written) {
  for (const ast::TypedName &each : written.annotations) {
    TypeId stated = type(each.type);
    std::optional<Term> value = term(each.name);
    if (value &&
        !(value->isVariable() ? types().isSubtype(scope->variables[value->variable()].type, stated)
                              : types().has(value->object(), stated)))
      diags.error(rangeOf(each.type.front()), "'" + each.name +
                                                  "' is not declared to be of type '" +
                                                  model.types[stated].name + "'");
  }
}

Literal Resolver::literal(const ast::Call &written, bool positive) {
  checkAnnotations(written);
  PredicateId id = find(model.predicates, "predicate", written.head);
  return {id, positive, arguments(id ? &model.predicates[id] : nullptr, written.head, written.args),
          written.range};
}

TaskCall Resolver::taskCall(const ast::Call &written) {
  checkAnnotations(written);
  TaskId id = find(model.tasks, "task", written.head);
  return {id, arguments(id ? &model.tasks[id] : nullptr, written.head, written.args),
          written.range};
}

FunctionTerm Resolver::functionTerm(const ast::Call &written) {
  checkAnnotations(written);
  FunctionId id = find(model.functions, "function", written.head);
  return {id, arguments(id ? &model.functions[id] : nullptr, written.head, written.args)};
}

Formula Resolver::formula(const ast::Expr &written) {
  Formula result = unlocatedFormula(written);
  result.range = written.range;
  return result;
}

Formula Resolver::unlocatedFormula(const ast::Expr &written) {
  auto junction = [&](Junction::Op op) {
    Junction result{op};
    result.parts.reserve(written.parts.size());
    for (const ast::Expr &part : written.parts)
      result.parts.push_back(formula(part));
    return result;
  };
  switch (written.kind) {
  case Kind::And:
    return junction(Junction::Op::And);
  case Kind::Or:
    return junction(Junction::Op::Or);
  case Kind::Imply:
    return junction(Junction::Op::Imply);
  case Kind::Not:
    return Formula::negation(formula(written.parts.front()));
  case Kind::Exists:
  case Kind::Forall: {
    size_t outerVariables = visible.size();
    Quantifier quantifier{written.kind == Kind::Forall, declareVariables(written.variables),
                          formula(written.parts.front())};
    visible.truncate(outerVariables);
    return quantifier;
  }
  case Kind::Atom: {
    Literal atom = literal(written.call, true);
    return Atom{atom.predicate, std::move(atom.args)};
  }
  case Kind::Sort:
    return SortTest{arguments(nullptr, {}, written.call.args).front(), type(written.sort)};
  case Kind::Equal:
  case Kind::Compare:
    return equalityOrComparison(written);
  case Kind::When:
  case Kind::Update:
  case Kind::Arithmetic:
  case Kind::Word:
    break;
  }
  llvm_unreachable("the grammar allows no such condition");
}

/// Each `forall` and `when` starts a group that inherits the variables and condition around it.
void Resolver::addEffect(const ast::Expr &written, size_t group, std::vector<Effect> &all) {
  if (written.kind == Kind::Atom || written.kind == Kind::Not)
    return all[group].changes.push_back(literal(written.call, written.kind == Kind::Atom));
  if (written.kind == Kind::Update)
    return addUpdate(written, all[group]);
  if (written.kind == Kind::And) {
    for (const ast::Expr &part : written.parts)
      addEffect(part, group, all);
    return;
  }
  size_t outerVariables = visible.size();
  Effect inner{{}, all[group].forall, all[group].when};
  if (written.kind == Kind::When)
    inner.when.conjoin(formula(written.parts.front()));
  else
    inner.forall.append(declareVariables(written.variables));
  if (!inner.isUnconditional()) {
    group = all.size();
    all.push_back(std::move(inner));
  }
  addEffect(written.parts.back(), group, all);
  visible.truncate(outerVariables);
}

std::vector<Effect> Resolver::effects(const ast::Expr &written) {
  std::vector<Effect> all(1);
  addEffect(written, 0, all);
  llvm::erase_if(all, std::mem_fn(&Effect::isEmpty));
  return all;
}

FactTable Resolver::facts(const ast::Facts &written) {
  Schema noVariables;
  enter(noVariables);
  FactTable table;
  table.reserve(written.ends.size());
  uint32_t start = 0;
  for (uint32_t end : written.ends) {
    ArrayRef<StringRef> words = ArrayRef(written.words).slice(start, end - start);
    start = end;
    PredicateId id = find(model.predicates, "predicate", words.front());
    Terms args = arguments(id ? &model.predicates[id] : nullptr, words.front(), words.drop_front());
    table.intern(id, valuesIn(args, nullptr));
  }
  for (const ast::Call &negated : written.negated) {
    unsigned errorsBefore = diags.errorCount();
    Literal atom = literal(negated, false);
    if (diags.errorCount() == errorsBefore &&
        table.find(atom.predicate, valuesIn(atom.args, nullptr)))
      diags.error(negated.range, "this fact is listed as both true and false");
  }
  scope = nullptr;
  visible.clear();
  return table;
}

} // namespace hddl
