// Lists the cases that have no rows yet, and runs them.
#include "Bench/Campaign.h"

#include "Bench/Disturber.h"
#include "IR/Printer.h"
#include "Support/Shell.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/xxhash.h"

#include <thread>

namespace hddl {

/// A command for the tool of that name beside the running one.
static std::string ownCommand(const CampaignOptions &options, StringRef name, StringRef arguments) {
  std::string self = llvm::sys::fs::getMainExecutable(nullptr, nullptr);
  std::string program = (llvm::sys::path::parent_path(self) + "/" + name).str();
  return substituteQuoted("exec {program}", {{"program", program}}) +
         llvm::formatv(" --time-limit={0:f3} --seed={1} ", options.limits.seconds, options.seed)
             .str() +
         (options.memoryLimit != 0 ? "--memory-limit=" + std::to_string(options.memoryLimit) + " "
                                   : "") +
         arguments.str();
}

Contestant ownContestant(const CampaignOptions &options, StringRef name, Strategy strategy,
                         const Twine &flags) {
  std::string arguments = ("--strategy=" + nameOf(strategy) + " " + flags +
                           " --stats={stats} -- {domain} {problem} {plan} {execution}")
                              .str();
  return {name.str(), ownCommand(options, "hddl-repair", arguments),
          SmallVector<RepairKind, 4>(llvm::reverse(kindsOf(strategy)))};
}

std::vector<Campaign::Job> Campaign::listJobs(std::deque<SuiteProblem> &suite) const {
  llvm::Regex pattern(options.filter);
  std::vector<Job> all;
  size_t number = 0;
  auto add = [&](Job job) {
    if (pattern.match(job.problem->domainName + "/" + job.problem->name + "/" + job.name) &&
        ++number % options.shards == options.shard % options.shards)
      all.push_back(std::move(job));
  };
  for (SuiteProblem &problem : suite) {
    for (const SuiteProblem::StoredCase &stored : problem.cases)
      add({&problem, stored.name, &stored});
    for (unsigned batch = 1; batch <= options.batches; ++batch)
      add({&problem,
           llvm::formatv("{0}{1}-{2:d2}", options.isBreaking ? "breaking" : "seed", options.seed,
                         batch),
           nullptr});
  }
  return all;
}

/// On one thread, so that every shard and every resumed run gets the same plan.
llvm::Error Campaign::ensurePlan(SuiteProblem &problem, size_t number) {
  if (!problem.files.plan.empty())
    return llvm::Error::success();
  options.onPlanning(problem);
  problem.files.plan = scratch->file(std::to_string(number) + ".plan");
  llvm::Expected<Finished> finished =
      runCommand(ownCommand(options, "hddl-plan", "-o {plan} -- {domain} {problem}"), problem.files,
                 options.limits);
  if (finished && finished->status == "solved")
    problem.inputs.plan = readPlanFile(problem.files.plan, problem.inputs.model, diags).plan;
  return finished.takeError();
}

llvm::Error Campaign::runJob(const Job &job, unsigned slot) {
  const SuiteProblem &problem = *job.problem;
  const Inputs &inputs = job.stored && job.stored->edited ? *job.stored->edited : problem.inputs;
  CaseFiles files = problem.files;
  files.stats = scratch->file(std::to_string(slot) + ".json");
  files.execution = job.stored ? job.stored->path : scratch->file(std::to_string(slot) + ".exec");
  std::optional<Execution> execution =
      job.stored ? std::optional(job.stored->execution) : std::nullopt;
  if (!job.stored && inputs.plan) {
    Random random(llvm::xxh3_64bits(problem.domainName + "/" + problem.name + "/" + job.name));
    execution = disturbAtRandom(inputs.model, *inputs.plan, inputs.deviations, {job.name},
                                options.isBreaking, random);
    if (execution)
      if (llvm::Error error = writeFile(files.execution, [&](raw_ostream &os) {
            printExecution(os, inputs.model, *execution);
          }))
        return error;
  }

  Result common{
      problem.domainName, problem.name, job.name, {}, inputs.plan ? "no-deviation" : "no-plan"};
  if (execution)
    common.problemClass =
        Situation(inputs.model, *inputs.plan, *execution).assessment().problemClass;
  for (const Contestant &contestant : contestants) {
    Result result = common;
    result.strategy = contestant.name;
    if (journal.had(result))
      continue;
    if (execution)
      if (llvm::Error error =
              runContestant(contestant, files, Situation(inputs.model, *inputs.plan, *execution),
                            options.limits, result))
        return error;
    if (options.limits.interruption->reached())
      break;
    if (llvm::Error error = journal.append(result))
      return error;
  }
  return llvm::Error::success();
}

llvm::Error Campaign::run(std::deque<SuiteProblem> &suite) {
  if (llvm::Error error = TemporaryDirectory::create().moveInto(scratch))
    return error;
  std::vector<Job> all = listJobs(suite);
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
  options.onProgress(finished, all.size());
  auto serve = [&](unsigned slot) {
    for (std::unique_lock<std::mutex> lock(mutex);
         next < open.size() && failure.empty() && !options.limits.interruption->reached();) {
      const Job &job = *open[next++];
      lock.unlock();
      llvm::Error error = runJob(job, slot);
      lock.lock();
      if (error)
        failure = llvm::toString(std::move(error));
      options.onProgress(++finished, all.size());
    }
  };
  std::vector<std::jthread> threads;
  while (threads.size() < std::min<size_t>(options.jobs, open.size()))
    threads.emplace_back(serve, threads.size());
  threads.clear();
  return failure.empty() ? llvm::Error::success() : llvm::createStringError(failure);
}

} // namespace hddl
