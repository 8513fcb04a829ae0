// RFC 4180, with a guard against spreadsheets that take a name for a formula.
#include "Bench/Results.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <cmath>
#include <map>

namespace hddl {
namespace {

struct Column {
  StringRef name;
  std::string Result::*text = nullptr;
  std::optional<double> Result::*number = nullptr;
};

const auto Columns = std::to_array<Column>({
    {"domain", &Result::domain},
    {"problem", &Result::problem},
    {"case", &Result::name},
    {"strategy", &Result::strategy},
    {"class", nullptr, &Result::problemClass},
    {"status", &Result::status},
    {"kind", &Result::kind},
    {"seconds", nullptr, &Result::seconds},
    {"search_seconds", nullptr, &Result::searchSeconds},
    {"peak_mb", nullptr, &Result::peakMB},
    {"distance", nullptr, &Result::distance},
});

const auto Statuses = std::to_array<StringRef>(
    {"solved", "unsolvable", "limit", "invalid", "crashed", "no-plan", "no-deviation"});

bool needsGuard(StringRef text) {
  return !text.empty() && StringRef("=+-@\t\r '").contains(text.front());
}

void printText(raw_ostream &os, StringRef text) {
  StringRef quote =
      text.find_first_of(",;\"\t\r\n") != StringRef::npos || text.ends_with(" ") ? "\"" : "";
  os << quote << (needsGuard(text) ? "'" : "");
  for (char c : text)
    os << (c == '"' ? "\"" : "") << c;
  os << quote;
}

struct Cell {
  std::string text;
  StringRef source;
};

/// Takes one record off `text`. Returns nothing if a quote is left open.
std::optional<std::vector<Cell>> takeRecord(StringRef &text, char separator) {
  for (std::vector<Cell> cells; true;) {
    Cell &cell = cells.emplace_back(Cell{{}, text = text.ltrim(' ')});
    for (bool isFirst = true; text.consume_front("\""); isFirst = false) {
      size_t close = text.find('"');
      if (close == StringRef::npos)
        return std::nullopt;
      cell.text += (isFirst ? "" : "\"") + text.take_front(close).str();
      text = text.drop_front(close + 1);
    }
    StringRef bare = text.take_until([&](char c) { return c == separator || c == '\n'; });
    cell.text += bare.rtrim();
    text = text.drop_front(bare.size());
    cell.source = cell.source.drop_back(text.size());
    if (!text.consume_front(StringRef(&separator, 1))) {
      text = text.substr(1);
      return cells;
    }
  }
}

void store(const Column &column, Cell cell, char separator, Result &result, Diagnostics &diags) {
  if (column.text) {
    bool isGuarded = cell.text.starts_with('\'') && needsGuard(StringRef(cell.text).drop_front());
    result.*column.text = cell.text.substr(isGuarded ? 1 : 0);
    return;
  }
  if (separator == ';')
    std::replace(cell.text.begin(), cell.text.end(), ',', '.');
  double value = 0;
  if (cell.text.empty())
    return;
  if (!llvm::to_float(cell.text, value) || !std::isfinite(value) || value < 0)
    diags.error(rangeOf(cell.source), "expected a number in the column '" + column.name + "'");
  result.*column.number = value;
}

} // namespace

void printResultHeader(raw_ostream &os) {
  llvm::interleave(Columns, os, [&](const Column &column) { os << column.name; }, ",");
  os << '\n';
}

void printResult(raw_ostream &os, const Result &result) {
  auto printCell = [&](const Column &column) {
    if (column.text)
      printText(os, plainText(result.*column.text));
    else if (std::optional<double> value = result.*column.number)
      os << llvm::format(*value == std::floor(*value) ? "%.0f" : "%.6g", *value);
  };
  llvm::interleave(Columns, os, printCell, ",");
  os << '\n';
}

std::optional<std::vector<Result>> parseResults(StringRef text, Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  StringRef firstLine = (text = text.ltrim()).split('\n').first;
  char separator = firstLine.contains(',') ? ',' : firstLine.contains(';') ? ';' : '\t';
  std::vector<Cell> header = takeRecord(text, separator).value_or(std::vector<Cell>());
  SmallVector<size_t> places;
  for (const Column &column : Columns) {
    auto found = llvm::find_if(
        header, [&](const Cell &cell) { return column.name.equals_insensitive(cell.text); });
    if (found == header.end()) {
      diags.error(rangeOf(firstLine),
                  "this is no header of results: it lacks the column '" + column.name + "'");
      return std::nullopt;
    }
    places.push_back(found - header.begin());
  }

  std::vector<Result> results;
  while (!text.empty() && !diags.isSaturated()) {
    StringRef line = text.split('\n').first;
    std::optional<std::vector<Cell>> cells = takeRecord(text, separator);
    if (cells && llvm::all_of(*cells, [](const Cell &cell) { return cell.text.empty(); }))
      continue;
    if (!cells || cells->size() < header.size()) {
      diags.error(rangeOf(line),
                  cells ? "this row has too few fields" : "a quote in this row is not closed");
      break;
    }
    if (StringRef((*cells)[places.back()].text).equals_insensitive(Columns.back().name))
      continue; // The header again, where shards were concatenated.
    Result &result = results.emplace_back();
    for (auto [column, place] : llvm::zip(Columns, places))
      store(column, (*cells)[place], separator, result, diags);
    result.status = StringRef(result.status).lower();
    if (!llvm::is_contained(Statuses, result.status))
      diags.error(rangeOf(line), "unknown status '" + result.status + "'; expected one of " +
                                     llvm::join(Statuses, ", "));
  }
  return diags.errorCount() == errorsBefore ? std::optional(std::move(results)) : std::nullopt;
}

std::optional<std::vector<Result>> mergeResults(ArrayRef<std::string> paths, Diagnostics &diags) {
  unsigned errorsBefore = diags.errorCount();
  std::map<decltype(Result().key()), Result> byKey;
  for (const std::string &path : paths)
    if (std::optional<StringRef> text = readText(path, diags))
      for (const Result &result : parseResults(*text, diags).value_or(std::vector<Result>()))
        byKey.try_emplace(result.key(), result);
  if (diags.errorCount() != errorsBefore)
    return std::nullopt;
  std::vector<Result> results;
  llvm::append_range(results, llvm::make_second_range(byKey));
  return results;
}

} // namespace hddl
