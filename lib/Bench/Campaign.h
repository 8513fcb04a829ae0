// Runs every contestant on every case of a suite.
#pragma once

#include "Bench/Journal.h"
#include "Bench/Suite.h"
#include "Repair/Repair.h"
#include "Support/TemporaryDirectory.h"

namespace hddl {

struct CampaignOptions {
  /// For each run. The memory limit is in MB, and 0 for none.
  RunLimits limits;
  unsigned memoryLimit = 0;
  uint64_t seed = 0;
  /// Random disturbances for each problem, besides its stored cases.
  unsigned batches = 0;
  bool isBreaking = false;
  /// A valid regular expression for DOMAIN/PROBLEM/CASE.
  std::string filter;
  /// Counts from 1 to `shards`.
  unsigned shard = 1, shards = 1;
  unsigned jobs = 1;

  std::function<void(const SuiteProblem &)> onPlanning;
  /// Called by one thread at a time.
  std::function<void(size_t finished, size_t total)> onProgress;
};

/// A strategy of `hddl-repair`, with further `flags`.
Contestant ownContestant(const CampaignOptions &options, StringRef name, Strategy strategy,
                         const Twine &flags);

class Campaign {
public:
  Campaign(const CampaignOptions &options, ArrayRef<Contestant> contestants, Journal &journal,
           Diagnostics &diags)
      : options(options), contestants(contestants), journal(journal), diags(diags) {}

  /// Appends a row to the journal for each run that has none. It plans where a plan is missing.
  llvm::Error run(std::deque<SuiteProblem> &suite);

private:
  /// One case, for all contestants that lack a row for it.
  struct Job {
    SuiteProblem *problem;
    std::string name;
    const SuiteProblem::StoredCase *stored;
  };

  std::vector<Job> listJobs(std::deque<SuiteProblem> &suite) const;
  llvm::Error ensurePlan(SuiteProblem &problem, size_t number);
  llvm::Error runJob(const Job &job, unsigned slot);

  const CampaignOptions &options;
  ArrayRef<Contestant> contestants;
  Journal &journal;
  Diagnostics &diags;
  std::unique_ptr<TemporaryDirectory> scratch;
};

} // namespace hddl
