// The same tables, as Markdown and as HTML.
#include "Bench/Report.h"

#include "Bench/Plot.h"
#include "Support/Markup.h"

#include "llvm/Support/FormatVariadic.h"

namespace hddl {
namespace {

using Table = std::vector<std::vector<std::string>>; ///< The first row is the heading.

constexpr llvm::StringLiteral Title = "Plan repair results";
constexpr llvm::StringLiteral TotalsCaption =
    "Every repair was verified. Times are geometric means, except the longest. Distances are means "
    "over the repaired "
    "cases of class 3 and 4, so strategies that repair different cases are not directly "
    "comparable.";
constexpr llvm::StringLiteral CountsCaption =
    "For each problem: repaired / proved unsolvable / neither.";

std::string figure(double value, unsigned decimals) {
  std::string text;
  llvm::raw_string_ostream(text) << llvm::format("%.*f", decimals, value);
  return std::isnan(value) ? "" : text;
}

Table totalsTable(const Tally &tally) {
  Table table = {{"Strategy", "Runs", "Repaired", "Proved unsolvable", "Limit", "Other",
                  "Search (ms)", "Process (ms)", "Longest (ms)", "Most memory (MB)", "Distance"}};
  for (const auto &[strategy, own] : tally.total)
    table.push_back(
        {strategy.str(), std::to_string(own.runs), std::to_string(own.solved),
         std::to_string(own.unsolvable), std::to_string(own.limit), std::to_string(own.others()),
         figure(1000 * geometricMean(own.searchSeconds), 3),
         figure(1000 * geometricMean(own.seconds), 1), figure(1000 * quantile(own.seconds, 1), 1),
         figure(quantile(own.peakMB, 1), 1), figure(mean(own.distances), 2)});
  return table;
}

Table countsTable(const Tally &tally) {
  Table table = {{"Problem"}};
  for (const auto &entry : tally.total)
    table.front().push_back(entry.first.str());
  for (const auto &[problem, summaries] : tally.byProblem) {
    table.push_back({problem.str()});
    for (const auto &entry : tally.total) {
      auto found = summaries.find(entry.first);
      const Summary &own = found == summaries.end() ? Summary() : found->second;
      table.back().push_back(
          llvm::formatv("{0} / {1} / {2}", own.solved, own.unsolvable, own.limit + own.others()));
    }
  }
  return table;
}

struct Tallies {
  explicit Tallies(ArrayRef<Result> results) {
    for (const Result &result : results) {
      all.add(result);
      byDomain[result.domain].add(result);
    }
  }

  Tally all;
  std::map<StringRef, Tally> byDomain;
};

std::string escapeMarkdown(StringRef text) {
  std::string result;
  for (char c : text) {
    if (StringRef("\\`*_[]<>|&#~$!").contains(c))
      result += '\\';
    result += c == '\n' ? ' ' : c;
  }
  return result;
}

void printMarkdown(raw_ostream &os, const Table &table) {
  for (auto [index, row] : llvm::enumerate(table)) {
    for (const std::string &cell : row)
      os << "| " << escapeMarkdown(cell) << ' ';
    os << "|\n";
    for (size_t column = 0; index == 0 && column <= row.size(); ++column)
      os << (column == 0 ? "|---" : column < row.size() ? "|--:" : "|\n");
  }
  os << '\n';
}

void printHtml(raw_ostream &os, const Table &table) {
  os << "<table>\n";
  for (auto [index, row] : llvm::enumerate(table)) {
    os << "<tr>";
    for (const std::string &cell : row)
      os << (index == 0 ? "<th>" : "<td>") << escapeHtml(cell) << (index == 0 ? "</th>" : "</td>");
    os << "</tr>\n";
  }
  os << "</table>\n";
}

PlotPoint spread(const std::vector<double> &seconds) {
  auto milliseconds = [&](double share) { return std::max(quantile(seconds, share) * 1000, 1e-3); };
  return {milliseconds(0.5), milliseconds(0), milliseconds(1)};
}

llvm::Error printPlots(raw_ostream &os, const Tally &tally, ArrayRef<StringRef> strategies,
                       unsigned &plots) {
  struct Figure {
    StringRef heading, axis;
    PlotPoint (*pointOf)(const Summary &);
  };
  for (const Figure &each : std::initializer_list<Figure>{
           {"Search time: median and range", "ms",
            [](const Summary &own) { return spread(own.searchSeconds); }},
           {"Time of the whole process: median and range", "ms",
            [](const Summary &own) { return spread(own.seconds); }},
           {"Distance: mean and range", "actions", [](const Summary &own) {
              return PlotPoint{mean(own.distances), quantile(own.distances, 0),
                               quantile(own.distances, 1)};
            }}}) {
    llvm::Expected<std::string> svg =
        plotByProblem(tally, strategies, each.axis, each.axis == "ms", ++plots, each.pointOf);
    if (!svg)
      return svg.takeError();
    if (!svg->empty())
      os << "<h3>" << each.heading << "</h3>\n" << *svg;
  }
  return llvm::Error::success();
}

} // namespace

void printMarkdownReport(raw_ostream &os, ArrayRef<Result> results) {
  Tallies tallies(results);
  os << "# " << Title << "\n\n" << TotalsCaption << "\n\n";
  printMarkdown(os, totalsTable(tallies.all));
  for (const auto &[domain, tally] : tallies.byDomain) {
    os << "## " << escapeMarkdown(domain) << "\n\n";
    if (tallies.byDomain.size() > 1)
      printMarkdown(os, totalsTable(tally));
    printMarkdown(os << CountsCaption << "\n\n", countsTable(tally));
  }
}

void printHtmlReport(raw_ostream &os, ArrayRef<Result> results, Diagnostics &diags) {
  Tallies tallies(results);
  beginPage(os, Title,
            "body { max-width: 1000px; } svg { width: 100%; height: auto; }\n"
            "table { border-collapse: collapse; font-variant-numeric: tabular-nums; }\n"
            "th, td { padding: .15em .7em; text-align: right; border-bottom: 1px solid #ddd; }\n"
            "th:first-child, td:first-child { text-align: left; } th { border-color: #333; }\n");
  printHtml(os << "<p>" << TotalsCaption << "</p>\n", totalsTable(tallies.all));
  auto strategies = llvm::to_vector(llvm::make_first_range(tallies.all.total));
  unsigned plots = 0;
  bool canPlot = true;
  for (const auto &[domain, tally] : tallies.byDomain) {
    os << "<h2>" << escapeHtml(domain) << "</h2>\n";
    if (tallies.byDomain.size() > 1)
      printHtml(os, totalsTable(tally));
    if (llvm::Error error =
            canPlot ? printPlots(os, tally, strategies, plots) : llvm::Error::success()) {
      diags.warning({}, "the report has no plots: " + llvm::toString(std::move(error)));
      canPlot = false;
    }
    printHtml(os << "<h3>Outcomes</h3>\n<p>" << CountsCaption << "</p>\n", countsTable(tally));
  }
  os << "</body>\n</html>\n";
}

} // namespace hddl
