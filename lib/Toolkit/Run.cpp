// Each report is kept as its net change, so that an observation need not be the last event.
#include "Toolkit/Run.h"

#include "Execution/Assessment.h"
#include "Execution/Failure.h"
#include "Frontend/ModelBuilder.h"
#include "IR/Printer.h"
#include "Toolkit/Load.h"

#include "llvm/Support/raw_ostream.h"

namespace hddl {

std::optional<Fault> Run::advance() {
  assert(log.executed < current.actions.size());
  // It is put back only once it is sure to be right.
  std::unique_ptr<Present> now = std::move(present);
  if (!now) {
    now = std::make_unique<Present>(model, log);
    now->interpreter.world.restore(History(now->interpreter, current, log).current());
  }
  Interpreter &interpreter = now->interpreter;
  GroundTaskId task = current.actions[log.executed].task;
  if (!interpreter.canRun(current.tasks.head(task), current.tasks.args(task), interpreter.now()))
    return explainAction(interpreter, current, log, log.executed).asFault();
  interpreter.run(current.tasks.head(task), current.tasks.args(task));
  ++log.executed;
  present = std::move(now);
  return std::nullopt;
}

bool Run::disturb(StringRef effect, Diagnostics &diags) {
  return report(":disturbance :after " + Twine(log.executed) + " :effect", effect, diags);
}

bool Run::observe(StringRef facts, Diagnostics &diags) { return report(":observed", facts, diags); }

bool Run::report(const Twine &section, StringRef text, Diagnostics &diags) {
  auto isUnbalanced = [&] {
    diags.error("the parentheses of the report do not match");
    return false;
  };
  std::optional<Documents> documents =
      splitText(("(define (execution e) (:executed " + Twine(log.executed) + ") (" + section +
                 "\n" + text + "\n))")
                    .str(),
                "<report>", diags);
  if (!documents)
    return false;
  if (documents->definitions.size() != 1 || !documents->plans.empty())
    return isUnbalanced();
  present.reset();
  std::optional<Execution> reported = buildExecution(documents->definitions.front(), model, diags);
  if (!reported)
    return false;
  if (reported->eventCount() != 1)
    return isUnbalanced();

  Execution extended = log;
  llvm::append_range(extended.events, reported->events);
  extended.observed = std::move(reported->observed);
  Present replay(model, extended);
  History history(replay.interpreter, current, extended);
  log.events.push_back(
      {{},
       log.executed,
       {replay.interpreter.world.netChange(history.expected(), history.current())}});
  return true;
}

unsigned Run::problemClass() const { return assess(model, current, log).problemClass; }

std::string Run::planText() const {
  std::string text;
  llvm::raw_string_ostream os(text);
  printPlan(os, model, current);
  return text;
}

std::string Run::executionText() const {
  std::string text;
  llvm::raw_string_ostream os(text);
  printExecution(os, model, log);
  return text;
}

} // namespace hddl
