// The life of a command, from its arguments to its exit status.
#include "common/Tool.h"

#include "Support/Memory.h"
#include "Support/Tuning.h"
#include "common/Signals.h"

#include "llvm/Support/FormatVariadic.h"

#include <unistd.h>

namespace hddl {

struct Tool::Flags {
  Flags(StringRef inputNames, StringRef example)
      : inputs(cl::Positional, cl::desc(inputNames)),
        footer(("\nInputs may come in any order, several in a file; '-' is standard input.\n"
                "Exit status: 0 done, 1 a definite no, 2 bad input, 3 a limit was reached.\n"
                "\nEXAMPLE:\n  " +
                example + "\n")
                   .str()),
        help(footer) {}

  cl::list<std::string> inputs;
  cl::opt<std::string> output{"o", cl::desc("Write the result to FILE, whole or not at all"),
                              cl::value_desc("FILE"), cl::init("-")};
  cl::opt<bool> warningsAreErrors{"Werror", cl::desc("Treat warnings as errors")};
  cl::opt<Diagnostics::Format> format{
      "diagnostics", cl::desc("How to print errors and warnings"),
      cl::values(clEnumValN(Diagnostics::Format::Text, "text", "With the source line (default)"),
                 clEnumValN(Diagnostics::Format::Json, "json", "One JSON object a line"))};
  cl::opt<double> timeLimit{"time-limit", cl::desc("Give up after this much wall-clock time"),
                            cl::value_desc("SECONDS")};
  cl::opt<unsigned> memoryLimit{"memory-limit", cl::desc("Give up at this much resident memory"),
                                cl::value_desc("MB")};
  cl::opt<unsigned> threads{"threads", cl::desc("Search on this many threads (default 1)"),
                            cl::value_desc("N"), cl::init(1)};
  cl::opt<uint64_t> seed{"seed", cl::desc("Seed for random choices (default 0)"),
                         cl::value_desc("N")};
  cl::list<std::string> tunings{"tune", cl::desc("Override a value of lib/Support/Tuning.def"),
                                cl::value_desc("NAME=VALUE"), cl::Hidden};
  cl::opt<bool> traces{"trace", cl::desc("Tell on standard error which search runs when"),
                       cl::Hidden};
  cl::opt<std::string> stats{"stats", cl::desc("Write statistics to FILE as JSON"),
                             cl::value_desc("FILE")};
  std::string footer;
  cl::extrahelp help;
};

Tool::Tool(Description description)
    : diags(llvm::errs(), description.name), description(description) {
  // LLVM registers flags of its own, and one of them is called `stats`.
  SmallVector<cl::Option *, 16> foreign;
  for (const auto &entry : cl::getRegisteredOptions())
    if (!llvm::is_contained<StringRef>({"help", "h", "version"}, entry.first()))
      foreign.push_back(entry.second);
  for (cl::Option *option : foreign)
    option->removeArgument();
  cl::getRegisteredOptions()["help"]->setDescription("Display available options");
  cl::SetVersionPrinter(
      [name = description.name](raw_ostream &os) { os << name << " " HDDL_VERSION "\n"; });
  flags = std::make_unique<Flags>(description.inputs, description.example);
  writesTo(flags->output);
  writesTo(flags->stats);
}

Tool::~Tool() = default;

ArrayRef<std::string> Tool::inputPaths() const { return *&flags->inputs; }
StringRef Tool::outputPath() const { return flags->output; }
SearchSettings Tool::searchSettings() { return {&limits, flags->threads, flags->seed}; }

double Tool::timeLimit() const { return flags->timeLimit; }
unsigned Tool::memoryLimit() const { return flags->memoryLimit; }

raw_ostream &Tool::log() {
  if (watchdog)
    watchdog->hold();
  return llvm::errs();
}

bool Tool::checkFlags() {
  constexpr unsigned MaxThreads = 256;
  diags.setFormat(flags->format);
  diags.setWarningsAreErrors(flags->warningsAreErrors);
  if (flags->inputs.empty())
    diags.error("expected " + description.inputs + "; see --help");
  if (flags->timeLimit.getNumOccurrences() != 0 && !(flags->timeLimit > 0))
    diags.error("--time-limit must be more than 0 seconds");
  if (flags->memoryLimit.getNumOccurrences() != 0 && flags->memoryLimit == 0)
    diags.error("--memory-limit must be at least 1 MB");
  if (flags->threads == 0 || flags->threads > MaxThreads)
    diags.error("--threads must be from 1 to " + Twine(MaxThreads));

  std::vector<std::string> read(flags->inputs.begin(), flags->inputs.end()), written;
  for (auto [options, paths] : {std::pair(&inputFlags, &read), {&outputFlags, &written}})
    for (const cl::opt<std::string> *flag : *options) {
      if (flag->getNumOccurrences() != 0 && flag->empty())
        diags.error("--" + flag->ArgStr + " needs the name of a file");
      paths->push_back(*flag);
    }
  if (llvm::count(read, "-") > 1)
    diags.error("standard input can be read only once");
  return checkOutputPaths(written, read, diags) && diags.errorCount() == 0;
}

int Tool::run(int argc, char **argv, function_ref<Exit()> body) {
  guardStandardStreams(description.name);
  if (!cl::ParseCommandLineOptions(argc, argv, description.overview, &llvm::errs()) ||
      !checkFlags())
    return int(Exit::BadInput);
  for (const std::string &assignment : flags->tunings)
    if (!tuning::set(assignment)) {
      diags.error("--tune takes a name of Tuning.def and a positive number, not '" + assignment +
                  "'");
      return int(Exit::BadInput);
    }
  tuning::trace = flags->traces ? &llvm::errs() : nullptr;
  if (flags->timeLimit > 0 && description.limitsItself)
    limits.setTimeLimit(flags->timeLimit);
  throwWhenOutOfMemory();
  catchSignals();

  Exit status = Exit::Limit;
  try {
    watchdog.emplace(limits, description.limitsItself ? memoryLimit() : 0,
                     isatty(STDERR_FILENO) != 0, [this] { return giveUp(); });
    startedAt = limits.elapsed();
    status = body();
  } catch (const Overflow &overflow) {
    diags.error(overflow.what());
    status = Exit::BadInput;
  } catch (const std::bad_alloc &) {
    limits.stop(Limits::Reason::Memory);
  } catch (const std::system_error &) { // No room for a thread.
    limits.stop(Limits::Reason::Memory);
  }
  watchdog.reset();
  status = status == Exit::Limit && !stats.get("status") ? Exit(giveUp()) : finish(status);
  honourSignal();
  return int(status);
}

Exit Tool::finish(Exit status) {
  if (status == Exit::BadInput || (status == Exit::Done && diags.errorCount() != 0))
    return Exit::BadInput;
  if (!stats.get("status"))
    conclude(status == Exit::Done ? Verdict::Solved : Verdict::Unsolvable, 0, "");
  addStats(outputs, stats);
  return outputs.commit(diags) ? status : Exit::BadInput;
}

/// The main thread may be anywhere, so this touches nothing that it uses without `hold`.
int Tool::giveUp() {
  Diagnostics own(llvm::errs(), description.name);
  own.setFormat(flags->format);
  Exit status = bestSoFar.empty() ? Exit::Limit : Exit::Done;
  own.note({},
           describeLimit() + (status == Exit::Done ? "; this is the best so far, unproved" : ""));
  llvm::json::Object values = std::move(bestStats);
  double now = limits.elapsed(), read = readAt == 0 ? now : readAt.load();
  values["status"] = status == Exit::Done ? "solved" : "limit";
  values["read_seconds"] = read - startedAt;
  values["search_seconds"] = now - read;
  values.try_emplace("actions", 0);
  addStats(bestSoFar, std::move(values));
  return int(bestSoFar.commit(own) ? status : Exit::BadInput);
}

void Tool::setBestSoFar(function_ref<void(raw_ostream &)> printer) {
  Outputs best;
  best.add(outputPath(), printer);
  llvm::json::Object values = stats;
  std::unique_lock<std::mutex> lock = watchdog->hold();
  bestSoFar = std::move(best);
  bestStats = std::move(values);
}

void Tool::addStats(Outputs &to, llvm::json::Object values) const {
  if (flags->stats.empty())
    return;
  values["peak_mb"] = peakResidentMegabytes();
  // Syncing takes a third as long as a whole repair, and would distort what is being measured.
  to.add(
      flags->stats, [&](raw_ostream &os) { os << llvm::json::Value(std::move(values)) << '\n'; },
      false);
}

std::string Tool::describeLimit() const {
  if (limits.reason() == Limits::Reason::Time)
    return llvm::formatv("the time limit of {0} s was reached", flags->timeLimit.getValue());
  if (limits.reason() == Limits::Reason::ProcessorTime)
    return "the limit on CPU time was reached";
  if (limits.reason() == Limits::Reason::Cancelled)
    return "interrupted";
  if (limits.reason() == Limits::Reason::None)
    return limits.hasOverflowed ? std::string("gave up: ") + Overflow().what()
                                : "gave up without a proof";
  return flags->memoryLimit == 0
             ? "out of memory"
             : "the memory limit of " + std::to_string(flags->memoryLimit) + " MB was reached";
}

std::optional<Inputs> Tool::read(Wanted wanted) {
  std::optional<Inputs> inputs = readInputs(inputPaths(), wanted, diags);
  isLinearized = inputs && inputs->model.mayLackSolutions;
  readAt = limits.elapsed();
  stats["read_seconds"] = readAt - startedAt;
  return inputs;
}

Exit Tool::conclude(Verdict verdict, size_t actions, const Twine &whyUnsolvable) {
  if (verdict == Verdict::Limit && isLinearized && limits.reason() == Limits::Reason::None)
    diags.note({}, "nothing was found in the order that --linearize fixed; another order may work");
  stats["search_seconds"] = limits.elapsed() - readAt;
  stats["status"] = nameOf(verdict);
  stats["actions"] = actions;
  log();
  if (verdict == Verdict::Solved)
    return Exit::Done;
  if (verdict == Verdict::Limit)
    diags.note({}, describeLimit());
  else if (!whyUnsolvable.isTriviallyEmpty())
    diags.note({}, "unsolvable: " + whyUnsolvable);
  return verdict == Verdict::Limit ? Exit::Limit : Exit::No;
}

Exit Tool::require(const Check &check) {
  if (check.verdict == Verdict::Limit)
    return conclude(Verdict::Limit, 0, "");
  if (!check)
    diags.error(check.fault);
  return check ? Exit::Done : Exit::BadInput;
}

Exit Tool::requireTree(Inputs &inputs) {
  if (inputs.planMisfit)
    return require({Verdict::Unsolvable, *inputs.planMisfit});
  return require(ensureTree(inputs.model, *inputs.plan,
                            inputs.execution ? &*inputs.execution : nullptr, searchSettings()));
}

} // namespace hddl
