// What a picture shows, whatever its format: the trees with their marks, folded to what matters.
#pragma once

#include "Execution/Situation.h"
#include "IR/Plan.h"

namespace hddl {

/// Each has a word and a kind of border, so that none depends on colour.
enum class Mark {
  Unexecuted,
  Executed,
  UnderWay,
  Abandoned,
  Dropped,
  New,
  Replanned,
  Restarted,
  Moved
};

StringRef nameOf(Mark mark);
/// For the legend.
StringRef meaningOf(Mark mark);
constexpr StringRef MeaningOfFailure = "the first that will not work";

struct SketchNode {
  std::string title;  ///< "11 (have-image star5)", or what a group stands for.
  std::string detail; ///< The method, or the size of a folded part.
  Mark mark = Mark::Unexecuted;
  bool isAction = false;
  bool fails = false;
  bool provides = false; ///< It gave the fact that the disturbance took.
  bool isLastExecuted = false;
  /// Nothing within it is touched. A page can still open it.
  bool isFolded = false;
  std::vector<SketchNode> children;
};

struct Sketch {
  std::string title;
  /// What happened, in sentences.
  std::vector<std::string> story;
  /// The latest events and what they changed; empty without any.
  std::vector<std::string> disturbance;
  /// The literal on the causal link that the disturbance cut, if it cut one.
  std::string cutLink;
  SketchNode before;
  std::optional<SketchNode> after;
  bool hasFailure = false;

  std::string disturbanceInOneLine() const;
  /// The marks that occur, in their order. Those within folded parts count only if `opensFolds`.
  std::vector<Mark> marks(bool opensFolds) const;
};

/// The usual value of `unfoldedSize`.
constexpr size_t SmallTree = 20;

/// The trees must have passed their checks. `execution` and `repair` may be null. Trees of at most
/// `unfoldedSize` nodes are not folded.
Sketch makeSketch(const Situation &situation, bool showsExecution, const Plan *repair,
                  size_t unfoldedSize);

void printDot(raw_ostream &os, const Sketch &sketch);
void printHtml(raw_ostream &os, const Sketch &sketch);
/// One element with its own style, for a page of somebody else's.
void printHtmlFragment(raw_ostream &os, const Sketch &sketch);

} // namespace hddl
