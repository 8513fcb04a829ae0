// Draws a plan's tree, its failure and its repair.
#include "Draw/Sketch.h"
#include "Support/Process.h"
#include "Verify/PlanCheck.h"
#include "common/Tool.h"

using namespace hddl;

enum class Format { Dot, Svg, Html };

/// Returns nothing after an error.
static std::optional<Plan> readRepair(Tool &tool, const Inputs &inputs, StringRef path) {
  PlanFile file = readRepairFile(path, inputs.model, tool.diags);
  if (file.plan)
    file.misfit = verifyRepair(inputs.situation(), file, AllRepairKinds).fault;
  if (file.misfit)
    tool.diags.error(file.misfit->range, "this is no repair of the plan: " + file.misfit->message);
  return file.misfit ? std::nullopt : std::move(file.plan);
}

static Exit print(Tool &tool, const Sketch &sketch, Format format) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  (format == Format::Html ? printHtml : printDot)(stream, sketch);
  if (format == Format::Svg)
    if (llvm::Error error = runFilter("dot -Tsvg", "graphviz", text).moveInto(text)) {
      tool.diags.error("--format=svg needs Graphviz: " + llvm::toString(std::move(error)) +
                       "; dot and html need nothing");
      return Exit::BadInput;
    }
  tool.print([&](raw_ostream &os) { os << text; });
  return Exit::Done;
}

int main(int argc, char **argv) {
  Tool tool({"hddl-draw", "Draws a plan's tree, what a disturbance breaks, and the repair.",
             "DOMAIN PROBLEM PLAN [EXECUTION]",
             "hddl-draw d.hddl p.hddl trip.plan cancelled.exec --repair=new.plan -o repair.html"});
  cl::opt<std::string> repairPath("repair", cl::desc("Also draw the repair in FILE"),
                                  cl::value_desc("FILE"));
  cl::opt<Format> format(
      "format", cl::desc("The format (default: by the ending of -o, else dot)"),
      cl::values(clEnumValN(Format::Dot, "dot", "For Graphviz"),
                 clEnumValN(Format::Svg, "svg", "A picture, made by Graphviz"),
                 clEnumValN(Format::Html, "html", "One page, before and after side by side")));
  cl::opt<bool> unfolds("unfold", cl::desc("Show untouched subtrees too"));
  tool.readsFrom(repairPath);
  return tool.run(argc, argv, [&] {
    std::optional<Inputs> inputs =
        tool.read({.plan = Wanted::Required,
                   .execution = repairPath.empty() ? Wanted::Optional : Wanted::Required});
    if (!inputs)
      return Exit::BadInput;
    if (Exit status = tool.requireTree(*inputs); status != Exit::Done)
      return status;
    std::optional<Plan> repair;
    if ((inputs->execution && !assessInputs(*inputs, tool.diags)) ||
        (!repairPath.empty() && !(repair = readRepair(tool, *inputs, repairPath))))
      return Exit::BadInput;
    if (format.getNumOccurrences() == 0)
      format = tool.outputPath().ends_with(".svg")    ? Format::Svg
               : tool.outputPath().ends_with(".html") ? Format::Html
                                                      : Format::Dot;
    size_t unfoldedSize = unfolds ? inputs->plan->nodes.size() + (repair ? repair->nodes.size() : 0)
                          : format == Format::Html && repair ? 0
                                                             : SmallTree;
    return print(tool,
                 makeSketch(inputs->situation(), inputs->execution.has_value(),
                            repair ? &*repair : nullptr, unfoldedSize),
                 format);
  });
}
