// gnuplot would run commands and markup in a string, so it sees stand-ins of the same width, and
// the users' names go into its SVG afterwards.
#include "Bench/Plot.h"

#include "Support/Markup.h"
#include "Support/Process.h"

#include <array>

namespace hddl {
namespace {

class StandIns {
public:
  std::string operator()(StringRef name) {
    constexpr size_t MaxWidth = 28;
    names.push_back(name.str());
    std::string standIn = "|" + std::to_string(names.size() - 1);
    standIn.resize(std::clamp(name.size(), standIn.size(), MaxWidth), 'x');
    return "'" + standIn + "|'";
  }

  std::string restore(StringRef svg) const {
    std::string result;
    SmallVector<StringRef> pieces;
    svg.split(pieces, '|');
    for (auto [index, piece] : llvm::enumerate(pieces)) {
      size_t number = 0;
      bool isStandIn =
          index % 2 == 1 && !piece.rtrim('x').getAsInteger(10, number) && number < names.size();
      result += isStandIn ? escapeHtml(names[number]) : piece.str();
    }
    return result;
  }

private:
  std::vector<std::string> names;
};

} // namespace

llvm::Expected<std::string> plotByProblem(const Tally &tally, ArrayRef<StringRef> strategies,
                                          StringRef axis, bool isLogarithmic, unsigned id,
                                          function_ref<PlotPoint(const Summary &)> pointOf) {
  // Okabe and Ito's colours; the markers differ too, for readers without colour.
  constexpr auto Colours = std::to_array<StringRef>(
      {"#000000", "#E69F00", "#0072B2", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"});
  constexpr auto Markers = std::to_array({7, 4, 9, 12, 2, 10, 6, 1});
  constexpr size_t MaxTicks = 40;
  StandIns standIn;
  std::string script, data;
  llvm::raw_string_ostream os(script), rows(data);
  size_t problems = tally.byProblem.size();
  os << "set terminal svg size 960,360 dynamic noenhanced font 'sans-serif,13' name 'plot" << id
     << "'\n"
     << "set key outside right top Left reverse; set grid ytics; set border 3; set tics nomirror; "
        "set bars 0\n"
     << "set ylabel '" << axis << "'; set xrange [-0.7:" << problems << "-0.3]\n"
     << (isLogarithmic ? "set logscale y; set format y '%g'\n" : "set yrange [0:1<*]\n")
     << "set xtics rotate by 45 right (";
  for (auto [index, problem] : llvm::enumerate(tally.byProblem))
    if (index % (problems / MaxTicks + 1) == 0)
      os << (index == 0 ? "" : ", ") << standIn(problem.first) << ' ' << index;
  os << ")\nplot ";

  StringRef comma;
  for (auto [series, strategy] : llvm::enumerate(strategies)) {
    size_t before = data.size();
    double shift =
        0.7 * ((static_cast<double>(series) + 0.5) / static_cast<double>(strategies.size()) - 0.5);
    for (auto [index, problem] : llvm::enumerate(tally.byProblem))
      if (auto found = problem.second.find(strategy); found != problem.second.end())
        if (PlotPoint point = pointOf(found->second); !std::isnan(point.value))
          rows << static_cast<double>(index) + shift << ' ' << point.value << ' ' << point.low
               << ' ' << point.high << '\n';
    if (data.size() == before)
      continue;
    rows << "e\n";
    os << std::exchange(comma, ", ") << "'-' with yerrorbars pt "
       << Markers[series % Markers.size()] << " ps 0.7 lc rgb '" << Colours[series % Colours.size()]
       << "' title " << standIn(strategy);
  }
  if (data.empty())
    return "";
  llvm::Expected<std::string> svg =
      runFilter("gnuplot 2>/dev/null", "gnuplot-nox", script + "\n" + data);
  if (!svg)
    return svg.takeError();
  return standIn.restore(StringRef(*svg).substr(svg->find("<svg")));
}

} // namespace hddl
