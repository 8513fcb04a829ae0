// Runs a repair experiment on a suite.
#include "Bench/Campaign.h"
#include "Bench/Report.h"
#include "common/FlagValues.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace hddl;

namespace {

class BenchCommand {
public:
  explicit BenchCommand(Tool &tool) : tool(tool) {}

  Exit run() {
    CampaignOptions options = readOptions();
    std::vector<Contestant> contestants = chooseContestants(options);
    if (std::error_code error = reportFolder.empty()
                                    ? std::error_code()
                                    : llvm::sys::fs::create_directories(reportFolder))
      tool.diags.error("cannot create '" + reportFolder + "': " + error.message());
    if (tool.diags.errorCount() != 0)
      return Exit::BadInput;
    if (merges)
      return merge();

    std::optional<std::deque<SuiteProblem>> suite =
        readSuite(tool.inputPaths().front(), usesStoredCases, tool.diags);
    Journal journal;
    if (!suite || !journal.open(tool.outputPath(), tool.diags))
      return Exit::BadInput;
    if (llvm::Error error = Campaign(options, contestants, journal, tool.diags).run(*suite)) {
      tool.diags.error(llvm::toString(std::move(error)));
      return Exit::BadInput;
    }
    return tool.limits.reached() ? Exit::Limit : report(journal.results);
  }

private:
  CampaignOptions readOptions() {
    constexpr double PapersLimit = 300;
    CampaignOptions options{
        .limits = {tool.timeLimit() > 0 ? tool.timeLimit() : PapersLimit, &tool.limits},
        .memoryLimit = tool.memoryLimit(),
        .seed = tool.searchSettings().seed,
        .batches = usesStoredCases ? 0 : batches.getValue(),
        .isBreaking = breaking,
        .filter = filter.empty() ? ".*" : filter.getValue(),
        .jobs = jobs};
    options.onPlanning = [this](const SuiteProblem &problem) {
      tool.log() << "planning " << problem.domainName << '/' << problem.name << '\n';
    };
    options.onProgress = std::bind_front(&BenchCommand::showProgress, this);

    if (jobs == 0 || batches == 0)
      tool.diags.error("--jobs and --batches must be at least 1");
    if (!merges && tool.inputPaths().size() != 1)
      tool.diags.error("expected one suite; --merge combines result files");
    auto [part, parts] = StringRef(shard).split('/');
    if (part.getAsInteger(10, options.shard) || parts.getAsInteger(10, options.shards) ||
        options.shards == 0 || options.shard > options.shards)
      tool.diags.error("--shard must be I/N, with I from 1 to N");
    if (std::string why; !llvm::Regex(options.filter).isValid(why))
      tool.diags.error("--filter: " + why);
    return options;
  }

  std::vector<Contestant> chooseContestants(const CampaignOptions &options) {
    std::vector<Contestant> contestants;
    std::string threads = "--threads=" + std::to_string(tool.searchSettings().threads);
    std::vector<Strategy> chosen = strategies;
    if (chosen.empty())
      chosen = {Strategy::Auto, Strategy::Rewrite, Strategy::ShopFixer, Strategy::IPyHopper};
    contestants.reserve(chosen.size());
    for (Strategy strategy : chosen)
      contestants.push_back(ownContestant(options, nameOf(strategy), strategy, threads));
    if (minimizes)
      contestants.push_back(
          ownContestant(options, "minimize", Strategy::Auto, threads + " --minimize"));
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
    return contestants;
  }

  void showProgress(size_t finished, size_t total) {
    bool isTerminal = llvm::errs().is_displayed();
    if (finished < total && watch.seconds() < progressShownAt + (isTerminal ? 0.2 : 10))
      return;
    progressShownAt = watch.seconds();
    tool.log() << llvm::formatv("{0}{1} of {2} cases, {3:f0} s{4}", isTerminal ? "\r" : "",
                                finished, total, progressShownAt,
                                isTerminal && finished < total ? "" : "\n");
  }

  Exit merge() {
    std::optional<std::vector<Result>> results = mergeResults(tool.inputPaths(), tool.diags);
    if (!results)
      return Exit::BadInput;
    tool.print([&](raw_ostream &os) {
      printResultHeader(os);
      for (const Result &result : *results)
        printResult(os, result);
    });
    return report(*results);
  }

  Exit report(ArrayRef<Result> results) {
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

  Tool &tool;
  cl::list<Strategy> strategies{"strategy",
                                cl::desc("The strategies to run (default: all but replan)"),
                                strategyValues(), cl::CommaSeparated};
  cl::opt<bool> minimizes{"minimize", cl::desc("Also run the default strategy with --minimize")};
  cl::list<std::string> peers{"peer", cl::desc("Also run this shell command on each case"),
                              cl::value_desc("NAME=CMD")};
  cl::opt<unsigned> batches{"batches",
                            cl::desc("Random disturbances for each problem (default 50)"),
                            cl::value_desc("N"), cl::init(50)};
  cl::opt<bool> breaking{"breaking", cl::desc("Use only disturbances that make the plan fail")};
  cl::opt<bool> usesStoredCases{"cases", cl::desc("Run the stored cases, not random ones")};
  cl::opt<std::string> filter{"filter", cl::desc("Run only where DOMAIN/PROBLEM/CASE matches"),
                              cl::value_desc("REGEX")};
  cl::opt<unsigned> jobs{"jobs", cl::desc("Run this many cases at once (default 1)"),
                         cl::value_desc("N"), cl::init(1)};
  cl::opt<std::string> shard{"shard", cl::desc("Run only part I of N"), cl::value_desc("I/N"),
                             cl::init("1/1")};
  cl::opt<bool> merges{"merge", cl::desc("Run nothing: the inputs are result files to combine")};
  cl::opt<std::string> reportFolder{
      "report", cl::desc("Write report.html and report.md to this folder"), cl::value_desc("DIR")};

  Stopwatch watch;
  double progressShownAt = 0;
};

} // namespace

int main(int argc, char **argv) {
  Tool tool(
      {"hddl-bench",
       "Disturbs, repairs and verifies each problem of a suite, and appends a CSV row for each "
       "run.\n"
       "Run it again to resume. The limits are for each run.",
       "SUITE", "hddl-bench docs/examples/courier --jobs=2 -o results.csv --report=report", false});
  BenchCommand command(tool);
  return tool.run(argc, argv, [&] { return command.run(); });
}
