// Everything is read before anything runs, so that a mistake does not show hours later.
#include "Bench/Suite.h"

#include "Explain/Flaws.h"
#include "Frontend/ModelBuilder.h"
#include "Toolkit/Verify.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

namespace hddl {

static std::vector<std::string> entriesOf(const Twine &folder) {
  std::vector<std::string> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error))
    if (!path::filename(entry->path()).starts_with("."))
      entries.push_back(entry->path());
  llvm::sort(entries, [](StringRef a, StringRef b) { return a.compare_numeric(b) < 0; });
  return entries;
}

/// A case belongs to the problem with the longest name that, with a dash, starts its own.
static void readCases(const std::string &folder,
                      llvm::iterator_range<std::deque<SuiteProblem>::iterator> problems,
                      Diagnostics &diags) {
  for (const std::string &file : entriesOf(folder + "/cases")) {
    if (path::extension(file) != ".exec")
      continue;
    SuiteProblem *owner = nullptr;
    for (SuiteProblem &problem : problems)
      if ((path::stem(file) + "-").str().starts_with(problem.name + "-") &&
          (!owner || problem.name.size() > owner->name.size()))
        owner = &problem;
    if (!owner || !owner->inputs.plan) {
      diags.error("the case '" + file + "' has no problem, or no plan, of its name");
      continue;
    }
    auto inputs = std::make_unique<Inputs>(owner->inputs);
    if (!addExecutionFile(file, *inputs, diags) || !assessInputs(*inputs, diags))
      continue;
    SuiteProblem::StoredCase stored{path::stem(file).str(), file, std::move(*inputs->execution)};
    if (stored.execution.editsProblem() ||
        inputs->model.types.size() != owner->inputs.model.types.size())
      stored.edited = std::move(inputs);
    owner->cases.push_back(std::move(stored));
  }
}

static bool isModelFile(StringRef file) {
  return path::extension(file) == ".hddl" || path::extension(file) == ".pddl";
}

static bool isDomainFile(StringRef file) {
  return isModelFile(file) && path::stem(file).ends_with_insensitive("domain");
}

/// As in the IPC: the domain that is named after the problem, else the one that all share.
static std::string domainFor(StringRef problem, const std::string &folder,
                             ArrayRef<std::string> domains) {
  for (const std::string &stem : {(path::stem(problem) + "-domain").str(), std::string("domain")})
    for (const std::string &domain : domains)
      if (path::stem(domain) == stem)
        return domain;
  return domains.size() == 1 ? domains.front() : folder + "/domain.hddl";
}

static void readDomain(const std::string &folder, ArrayRef<std::string> domains,
                       bool usesStoredCases, std::deque<SuiteProblem> &suite, Diagnostics &diags) {
  llvm::SmallString<128> real;
  std::string domainName =
      path::filename(fs::real_path(folder, real) ? StringRef(folder) : real.str()).str();
  std::string deviations = folder + "/deviations.hddl";
  size_t first = suite.size();
  for (const std::string &file :
       entriesOf(fs::exists(folder + "/problems") ? folder + "/problems" : folder)) {
    if (!isModelFile(file) || llvm::is_contained(domains, file) || file == deviations)
      continue;
    std::string name = path::stem(file).str(), plan = folder + "/plans/" + name + ".plan";
    CaseFiles files{domainFor(file, folder, domains), file, fs::exists(plan) ? plan : ""};
    std::vector<std::string> paths = {files.domain, files.problem, files.plan,
                                      usesStoredCases || !fs::exists(deviations) ? "" : deviations};
    llvm::erase(paths, "");
    std::optional<Inputs> inputs = readInputs(
        paths,
        {.plan = Wanted::Optional, .deviations = usesStoredCases ? Wanted::No : Wanted::Optional},
        diags);
    if (!inputs)
      return;
    if (!inputs->planMisfit && inputs->plan && !usesStoredCases)
      inputs->planMisfit = explain(inputs->situation(), inputs->situation().assessment().misfit);
    if (inputs->plan && inputs->plan->isFlat())
      inputs->planMisfit =
          Fault{wordAt(inputs->plan->loc),
                "a plan of a suite needs its tree; hddl-verify --print-tree finds it"};
    if (inputs->planMisfit)
      return diags.error(*inputs->planMisfit);
    suite.push_back({domainName, name, files, std::move(*inputs)});
  }
  if (usesStoredCases)
    readCases(folder, llvm::drop_begin(suite, first), diags);
}

static void readFolder(const std::string &folder, unsigned levelsLeft, bool usesStoredCases,
                       std::deque<SuiteProblem> &suite, Diagnostics &diags) {
  std::vector<std::string> entries = entriesOf(folder), domains;
  llvm::copy_if(entries, std::back_inserter(domains), isDomainFile);
  size_t before = suite.size();
  if (!domains.empty())
    readDomain(folder, domains, usesStoredCases, suite, diags);
  if (suite.size() == before && levelsLeft > 0)
    for (const std::string &entry : entries)
      readFolder(entry, levelsLeft - 1, usesStoredCases, suite, diags);
}

std::optional<std::deque<SuiteProblem>> readSuite(StringRef folder, bool usesStoredCases,
                                                  Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  std::deque<SuiteProblem> suite;
  readFolder(folder.str(), 1, usesStoredCases, suite, diags);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  if (llvm::any_of(
          suite, [&](const SuiteProblem &each) { return !usesStoredCases || !each.cases.empty(); }))
    return suite;
  diags.error("'" + folder + "' is no suite: expected domain.hddl and " +
              (usesStoredCases ? "problems/*.hddl and cases/*.exec"
                               : "problems, beside it or in problems/") +
              ", in it or in its folders");
  return std::nullopt;
}

} // namespace hddl
