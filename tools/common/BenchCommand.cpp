// Lists the cases that have no rows yet, runs them, and reports.
#include "common/BenchCommand.h"

#include "Bench/Disturber.h"
#include "Bench/Report.h"
#include "IR/Printer.h"
#include "Support/TextInput.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/xxhash.h"

namespace hddl {

RunLimits BenchCommand::runLimits() const {
  constexpr double PapersLimit = 300;
  return {tool.timeLimit() > 0 ? tool.timeLimit() : PapersLimit, &tool.limits};
}

/// A command for the tool of that name beside this one.
std::string BenchCommand::ownCommand(StringRef name, StringRef arguments) const {
  std::string self = llvm::sys::fs::getMainExecutable(nullptr, nullptr);
  std::string program = (llvm::sys::path::parent_path(self) + "/" + name).str();
  SearchSettings settings = tool.searchSettings();
  return substituteQuoted("exec {program}", {{"program", program}}) +
         llvm::formatv(" --time-limit={0:f3} --seed={1} ", runLimits().seconds, settings.seed)
             .str() +
         (tool.memoryLimit() != 0 ? "--memory-limit=" + std::to_string(tool.memoryLimit()) + " "
                                  : "") +
         arguments.str();
}

bool BenchCommand::chooseContestants() {
  auto addOwn = [&](StringRef name, Strategy strategy, StringRef flags) {
    std::string arguments = llvm::formatv("--strategy={0} --threads={1} {2} ", nameOf(strategy),
                                          tool.searchSettings().threads, flags);
    contestants.push_back(
        {name.str(),
         ownCommand("hddl-repair",
                    arguments + "--stats={stats} -- {domain} {problem} {plan} {execution}"),
         SmallVector<RepairKind, 4>(llvm::reverse(kindsOf(strategy)))});
  };
  std::vector<Strategy> chosen = strategies;
  if (chosen.empty())
    chosen = {Strategy::Auto, Strategy::Rewrite, Strategy::ShopFixer, Strategy::IPyHopper};
  for (Strategy strategy : chosen)
    addOwn(nameOf(strategy), strategy, "");
  if (minimizes)
    addOwn("minimize", Strategy::Auto, "--minimize");
  for (StringRef peer : peers) {
    auto [name, command] = peer.split('=');
    if (name.empty() || command.empty() || name.contains('\n'))
      tool.diags.error("--peer must be NAME=CMD, not '" + peer + "'");
    contestants.push_back(
        {name.str(), command.str(), {AllRepairKinds.begin(), AllRepairKinds.end()}});
  }
  std::set<std::string> names;
  for (const Contestant &contestant : contestants)
    if (!names.insert(contestant.name).second)
      tool.diags.error("'" + contestant.name +
                       "' is to be run twice; each strategy and peer needs its own name");
  return tool.diags.errorCount() == 0;
}

std::optional<std::vector<BenchCommand::Job>>
BenchCommand::listJobs(std::deque<SuiteProblem> &suite) {
  unsigned part = 0, parts = 0;
  auto [partText, partsText] = StringRef(shard).split('/');
  if (partText.getAsInteger(10, part) || partsText.getAsInteger(10, parts) || parts == 0 ||
      part > parts)
    tool.diags.error("--shard must be I/N, with I from 1 to N");
  llvm::Regex pattern(filter.empty() ? ".*" : filter.getValue());
  if (std::string why; !pattern.isValid(why))
    tool.diags.error("--filter: " + why);
  if (tool.diags.errorCount() != 0)
    return std::nullopt;

  std::vector<Job> all;
  size_t number = 0;
  auto add = [&](Job job) {
    if (pattern.match(job.problem->domainName + "/" + job.problem->name + "/" + job.name) &&
        ++number % parts == part % parts)
      all.push_back(std::move(job));
  };
  for (SuiteProblem &problem : suite) {
    for (const SuiteProblem::StoredCase &stored : problem.cases)
      add({&problem, stored.name, &stored});
    for (unsigned batch = 1; !usesStoredCases && batch <= batches; ++batch)
      add({&problem,
           llvm::formatv("{0}{1}-{2:d2}", breaking ? "breaking" : "seed",
                         tool.searchSettings().seed, batch),
           nullptr});
  }
  return all;
}

/// On one thread, so that every shard and every resumed run gets the same plan.
llvm::Error BenchCommand::ensurePlan(SuiteProblem &problem, size_t number) {
  if (!problem.files.plan.empty())
    return llvm::Error::success();
  tool.log() << "planning " << problem.domainName << '/' << problem.name << '\n';
  problem.files.plan = scratch->file(std::to_string(number) + ".plan");
  llvm::Expected<Finished> finished = runCommand(
      ownCommand("hddl-plan", "-o {plan} -- {domain} {problem}"), problem.files, runLimits());
  if (finished && finished->status == "solved")
    problem.inputs.plan = readPlanFile(problem.files.plan, problem.inputs.model, tool.diags).plan;
  return finished.takeError();
}

llvm::Error BenchCommand::runJob(const Job &job, unsigned slot) {
  const SuiteProblem &problem = *job.problem;
  const Inputs &inputs = problem.inputs;
  CaseFiles files = problem.files;
  files.stats = scratch->file(std::to_string(slot) + ".json");
  files.execution = job.stored ? job.stored->path : scratch->file(std::to_string(slot) + ".exec");
  std::optional<Execution> execution =
      job.stored ? std::optional(job.stored->execution) : std::nullopt;
  if (!job.stored && inputs.plan) {
    Random random(llvm::xxh3_64bits(problem.domainName + "/" + problem.name + "/" + job.name));
    execution = disturbAtRandom(inputs.model, *inputs.plan, inputs.deviations, {job.name}, breaking,
                                random);
    if (execution)
      if (llvm::Error error = writeFile(files.execution, [&](raw_ostream &os) {
            printExecution(os, inputs.model, *execution);
          }))
        return error;
  }

  Result common{
      problem.domainName, problem.name, job.name, {}, inputs.plan ? "no-deviation" : "no-plan"};
  if (execution)
    common.problemClass = assess(inputs.model, *inputs.plan, *execution).problemClass;
  for (const Contestant &contestant : contestants) {
    Result result = common;
    result.strategy = contestant.name;
    if (journal.had(result))
      continue;
    if (execution)
      if (llvm::Error error = runContestant(contestant, files, inputs.model, *inputs.plan,
                                            *execution, runLimits(), result))
        return error;
    if (tool.limits.reached())
      break;
    if (llvm::Error error = journal.append(result))
      return error;
  }
  return llvm::Error::success();
}

void BenchCommand::showProgress(size_t finished, size_t total) {
  bool isTerminal = llvm::errs().is_displayed();
  if (finished < total && watch.seconds() < progressShownAt + (isTerminal ? 0.2 : 10))
    return;
  progressShownAt = watch.seconds();
  tool.log() << llvm::formatv("{0}{1} of {2} cases, {3:f0} s{4}", isTerminal ? "\r" : "", finished,
                              total, progressShownAt, isTerminal && finished < total ? "" : "\n");
}

llvm::Error BenchCommand::runAll(ArrayRef<Job> all) {
  std::vector<const Job *> open;
  for (const Job &job : all)
    if (!llvm::all_of(contestants, [&](const Contestant &each) {
          return journal.had({job.problem->domainName, job.problem->name, job.name, each.name});
        }))
      open.push_back(&job);
  for (auto [number, job] : llvm::enumerate(open))
    if (llvm::Error error = ensurePlan(*job->problem, number))
      return error;

  std::mutex mutex;
  std::string failure;
  size_t next = 0, finished = all.size() - open.size();
  showProgress(finished, all.size());
  auto serve = [&](unsigned slot) {
    for (std::unique_lock<std::mutex> lock(mutex);
         next < open.size() && failure.empty() && !tool.limits.reached();) {
      const Job &job = *open[next++];
      lock.unlock();
      llvm::Error error = runJob(job, slot);
      lock.lock();
      if (error)
        failure = llvm::toString(std::move(error));
      showProgress(++finished, all.size());
    }
  };
  std::vector<std::jthread> threads;
  while (threads.size() < std::min<size_t>(jobs, open.size()))
    threads.emplace_back(serve, threads.size());
  threads.clear();
  return failure.empty() ? llvm::Error::success() : llvm::createStringError(failure);
}

Exit BenchCommand::report(ArrayRef<Result> results) {
  std::map<StringRef, size_t> counts;
  for (const Result &result : results)
    ++counts[result.status];
  raw_ostream &os = tool.log() << counted(results.size(), "run");
  for (auto [status, count] : counts)
    os << ", " << count << ' ' << status;
  os << '\n';
  if (reportFolder.empty())
    return Exit::Done;
  tool.outputs.add(reportFolder + "/report.md",
                   [&](raw_ostream &out) { printMarkdownReport(out, results); });
  tool.outputs.add(reportFolder + "/report.html",
                   [&](raw_ostream &out) { printHtmlReport(out, results, tool.diags); });
  return Exit::Done;
}

/// The first row for each run counts.
Exit BenchCommand::merge() {
  std::map<decltype(Result().key()), Result> byKey;
  for (const std::string &path : tool.inputPaths())
    if (std::optional<StringRef> text = readText(path, tool.diags))
      for (const Result &result : parseResults(*text, tool.diags).value_or(std::vector<Result>()))
        byKey.try_emplace(result.key(), result);
  if (tool.diags.errorCount() != 0)
    return Exit::BadInput;
  auto results = llvm::to_vector<0>(llvm::make_second_range(byKey));
  tool.print([&](raw_ostream &os) {
    printResultHeader(os);
    for (const Result &result : results)
      printResult(os, result);
  });
  return report(results);
}

Exit BenchCommand::run() {
  if (jobs == 0 || batches == 0)
    tool.diags.error("--jobs and --batches must be at least 1");
  if (!merges && tool.inputPaths().size() != 1)
    tool.diags.error("expected one suite; --merge combines result files");
  if (std::error_code error = reportFolder.empty()
                                  ? std::error_code()
                                  : llvm::sys::fs::create_directories(reportFolder))
    tool.diags.error("cannot create '" + reportFolder + "': " + error.message());
  if (!chooseContestants())
    return Exit::BadInput;
  if (merges)
    return merge();

  std::optional<std::deque<SuiteProblem>> suite =
      readSuite(tool.inputPaths().front(), usesStoredCases, tool.diags);
  std::optional<std::vector<Job>> all = suite ? listJobs(*suite) : std::nullopt;
  if (!all || !journal.open(tool.outputPath(), tool.diags))
    return Exit::BadInput;
  llvm::Error error = TemporaryDirectory::create().moveInto(scratch);
  if (error || (error = runAll(*all))) {
    tool.diags.error(llvm::toString(std::move(error)));
    return Exit::BadInput;
  }
  scratch.reset();
  return tool.limits.reached() ? Exit::Limit : report(journal.results);
}

} // namespace hddl
