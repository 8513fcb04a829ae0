// Resolves the names in the AST against a model, and checks arities and types.
#pragma once

#include "Frontend/NumberUse.h"
#include "IR/TypeIndex.h"

#include "llvm/ADT/StringSet.h"

namespace hddl {

/// After an error the results are incomplete, and the caller must discard them. Each unknown name
/// is reported once, and whatever depends on it is not checked.
class Resolver {
public:
  /// Interns the `either` types that it meets in `model`, and changes nothing else.
  /// `known`, if given, is an index of `model` as it is now, and saves making one.
  Resolver(Model &model, Diagnostics &diags, const TypeIndex *known = nullptr)
      : model(model), diags(diags), currentTypes(known) {}

  TypeId type(const ast::Type &written);
  /// Starts the scope of `schema`, with its name and parameters.
  void declare(Schema &schema, const ast::Declaration &written);
  /// The same for a predicate or function. Its parameters bind nothing, so their names may repeat.
  void declareSignature(Schema &schema, const ast::Declaration &written);
  /// Returns to the scope of a schema that was declared earlier.
  void enter(Schema &schema);

  const TypeIndex &types();
  PredicateId predicate(StringRef name);
  Formula formula(const ast::Expr &written);
  std::vector<Effect> effects(const ast::Expr &written);
  TaskCall taskCall(const ast::Call &written);
  FactTable facts(const ast::Facts &written);
  FunctionTerm functionTerm(const ast::Call &written);
  Expression expression(const ast::Expr &written, bool isMetric = false);
  /// The values of `(= (f a) 3)`, but for that of `costName` if it is no function of the model.
  Valuation values(const ast::Facts &written);

  /// Keeps quiet about uses of `name`, whose declaration has had an error.
  void poison(StringRef name) { poisoned.insert(name.lower()); }
  /// Must follow any change to the model's types or objects.
  void invalidateTypes() { currentTypes = nullptr; }

  /// What the model calls the function that its actions add their costs to.
  StringRef costName = TotalCost;
  /// Set for an execution, whose facts may be any that an action can write.
  bool describesRun = false;

private:
  template <typename Table> auto find(const Table &table, StringRef noun, StringRef name);
  Terms declareVariables(const ast::TypedNames &written, bool mayRepeat = false);
  void checkAnnotations(const ast::Call &written);
  std::optional<Term> term(StringRef written);
  Terms arguments(const Schema *callee, StringRef head, ArrayRef<StringRef> written);
  bool isWritable(ObjectId object, const Schema &predicate, unsigned index);
  void checkType(Term value, StringRef written, const Schema &callee, unsigned index);
  Literal literal(const ast::Call &written, bool positive);
  void addEffect(const ast::Expr &written, size_t group, std::vector<Effect> &all);
  bool isObject(const ast::Expr &operand) const;
  Formula unlocatedFormula(const ast::Expr &written);
  Formula equalityOrComparison(const ast::Expr &written);
  Number number(StringRef written);
  Cost cost(const ast::Expr &amount);
  void addUpdate(const ast::Expr &written, Effect &effect);

  Model &model;
  Diagnostics &diags;
  std::unique_ptr<TypeIndex> ownTypes;
  const TypeIndex *currentTypes;
  Schema *scope = nullptr;
  SmallVector<VariableId, 16> visible;
  llvm::StringSet<> reported;
  llvm::StringSet<> reportedVariables;
  llvm::StringSet<> poisoned;
};

} // namespace hddl
