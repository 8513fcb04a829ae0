// The words that give each feature away.
#include "Frontend/Unsupported.h"

#include "Frontend/Scanner.h"

#include "llvm/ADT/StringExtras.h"

#include <array>

namespace hddl {

namespace {

struct Feature {
  llvm::StringLiteral words;
  llvm::StringLiteral refusal;
};

constexpr auto Features = std::to_array<Feature>({
    {":durative-action :durative-method :duration :process :event",
     "time is not supported; write a plain ':action' or ':method', and a duration as an action "
     "cost"},
    {"oneof probabilistic unknown :observe", "uncertain effects and states are not supported; "
                                             "write the usual outcome, and report any other "
                                             "as a disturbance"},
    {":derived :axiom",
     "derived predicates are not supported; write the condition out where it is used"},
    {":constraints always sometime at-most-once sometime-before sometime-after within hold-before "
     "hold-after hold-between",
     "trajectory constraints are not supported; state them as preconditions of methods or actions"},
    {"preference is-violated", "preferences are not supported; use action costs"},
    {":tihtn :htnti",
     "task insertion is not supported; use ':htn', with a task that may do any action"},
    {":include", "including files is not supported; put their sections into this definition"},
    {"defdomain defproblem def-problem-set in-package :operator",
     "this is the language of SHOP, which is not supported; translate the model to HDDL"},
});

} // namespace

StringRef refusalFor(StringRef text) {
  text.consume_front("(");
  std::string word =
      skipBlanks(text)
          .take_until([](char c) { return llvm::isSpace(c) || c == '(' || c == ')'; })
          .lower();
  for (const Feature &feature : Features)
    if (llvm::is_contained(llvm::split(feature.words, ' '), word))
      return feature.refusal;
  return {};
}

} // namespace hddl
