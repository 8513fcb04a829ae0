// Prints the tables of "Long runs" in docs/benchmarks.md. It is no test.
#include "Courier.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <unistd.h>

namespace {

template <typename Call> double microseconds(Call call) {
  auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

double quantile(std::vector<double> &values, double share) {
  std::sort(values.begin(), values.end());
  return values[static_cast<size_t>(share * static_cast<double>(values.size() - 1))];
}

double residentMegabytes() {
  double size = 0, pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * getpagesize() / 1e6;
}

void repair(hddl::Session &session) {
  if (!session.repair())
    throw std::runtime_error("no repair");
}

struct Costs {
  double advance = 1e9, report = 1e9, repair = 1e9;

  void keepBest(const Costs &other) {
    *this = {std::min(advance, other.advance), std::min(report, other.report),
             std::min(repair, other.repair)};
  }
};

/// Over the actions from 550 to 450 before the end: the mean step, and the median report and
/// repair.
Costs measure(size_t steps, bool isLoop, bool isPartial) {
  constexpr size_t ActionsPerEightDeliveries = 74;
  hddl::Session session =
      courier::start(8 * (steps + 550) / ActionsPerEightDeliveries + 1, isLoop, isPartial);
  while (session.remainingCount() > 550)
    session.advance();
  if (session.executedCount() < steps * 9 / 10 || session.executedCount() > steps * 11 / 10)
    throw std::runtime_error(std::to_string(session.executedCount()) + " steps have run");
  std::vector<double> reports, repairs;
  double advancing = 0, count = 0;
  for (bool isRetry = false; session.remainingCount() > 450; ++count) {
    bool fails = !isRetry && session.remaining(0).name == "move";
    if (fails) {
      reports.push_back(microseconds([&] { courier::mishap(session); }));
      repairs.push_back(microseconds([&] { repair(session); }));
    }
    isRetry = fails;
    advancing += microseconds([&] { session.advance(); });
  }
  return {advancing / count, quantile(reports, 0.5), quantile(repairs, 0.5)};
}

void compareLengths() {
  std::printf("| Plan | Steps | Advance | Report | Repair |\n|---|--:|--:|--:|--:|\n");
  for (auto [name, isLoop, isPartial] : {std::tuple("initial tasks", false, false),
                                         {"one loop", true, false},
                                         {"partial order", false, true}}) {
    Costs early, late;
    for (int round = 0; round < 5; ++round) {
      early.keepBest(measure(1000, isLoop, isPartial));
      late.keepBest(measure(100'000, isLoop, isPartial));
    }
    std::printf("| %s | 1,000 | %.2f us | %.1f us | %.0f us |\n", name, early.advance, early.report,
                early.repair);
    std::printf("| | 100,000 | %.2fx | %.2fx | %.2fx |\n", late.advance / early.advance,
                late.report / early.report, late.repair / early.repair);
  }
}

void liveLong() {
  constexpr size_t Steps = 1'000'000, StepsPerForget = 100;
  hddl::Session session = courier::start(1, false, false);
  std::mt19937 random(1);
  std::vector<double> latencies(Steps / 2); // Filled now, so that it does not count as growth.
  size_t repairs = 0;
  double worstForget = 0;
  std::printf("| Steps | Resident |\n|--:|--:|\n");
  while (session.executedCount() < Steps) {
    if (courier::live(session, random)) {
      if (session.problemClass() > 2)
        latencies.at(repairs++) = microseconds([&] { repair(session); });
      continue;
    }
    size_t done = session.executedCount();
    if (done % StepsPerForget == 0)
      worstForget = std::max(worstForget, microseconds([&] { session.forget(); }));
    if (done == 10'000 || done == 100'000 || done == Steps)
      std::printf("| %zu | %.2f MB |\n", done, residentMegabytes());
  }
  latencies.resize(repairs);
  std::printf(
      "%zu repairs: median %.0f us, 99.9%% within %.0f us, worst %.0f us; worst forget %.0f us\n\n",
      repairs, quantile(latencies, 0.5), quantile(latencies, 0.999), quantile(latencies, 1),
      worstForget);
}

} // namespace

int main() {
  try {
    liveLong();
    compareLengths();
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
