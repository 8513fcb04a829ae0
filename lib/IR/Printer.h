// Writes the IR as text that the front end reads back to the same thing.
#pragma once

#include "IR/Execution.h"
#include "IR/Plan.h"

namespace hddl {

/// Carries `Model::mayLackSolutions` through text. It is a comment, so that other tools read on.
constexpr llvm::StringLiteral LinearizedComment = "; linearized: solutions may have been lost";

void printDomain(raw_ostream &os, const Model &model);
void printProblem(raw_ostream &os, const Model &model);
/// The domain, then the problem if there is one.
void printModel(raw_ostream &os, const Model &model);
void printExecution(raw_ostream &os, const Model &model, const Execution &execution);
/// Every action and task must have a label.
void printPlan(raw_ostream &os, const Model &model, const Plan &plan);

/// "(name arg ...)".
std::string spell(const Model &model, StringRef name, ArrayRef<ObjectId> args);
std::string spell(const Model &model, const FactTable &facts, FactId fact);
std::string spell(const Model &model, const GroundTaskTable &tasks, GroundTaskId task);
std::string spell(const Model &model, const Schema &scope, const TaskCall &call);
std::string spell(const Model &model, const Valuation &values, FunctionValueId term);
/// Each literal and update by itself.
std::vector<std::string> spell(const Model &model, const Effect &ground);
/// On one line, with the variables that `binding` binds replaced by their objects.
std::string spell(const Model &model, const Schema &scope, const Formula &formula,
                  ArrayRef<ObjectId> binding = {});
std::string spell(const Model &model, const Schema &scope, const Expression &expression,
                  ArrayRef<ObjectId> binding = {});

/// "action 5 (name arg ...)", "task 7 (name arg ...)" or "the initial task network".
std::string describeNode(const Model &model, const Plan &plan, uint32_t node);
std::string describeAction(const Model &model, const Plan &plan, uint32_t position);
/// "method 'name'" or "the initial task network".
std::string describeMethod(const Method &method);
/// "method 'name' of task 7 (name arg ...)" or "the initial task network".
std::string describeDecomposition(const Model &model, const Plan &plan, NodeIndex node);

} // namespace hddl
