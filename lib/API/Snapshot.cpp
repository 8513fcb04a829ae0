// Pictures and explanations, which are made only when they are asked for.
#include "API/SessionData.h"

#include "Draw/Sketch.h"
#include "Explain/Repairs.h"

namespace hddl {

struct [[gnu::visibility("hidden")]] Snapshot::Data {
  Problem problem; ///< The scene points into its texts.
  std::shared_ptr<const RepairScene> scene;

  Sketch sketch(bool foldsAll) const {
    bool isRepaired = scene->result && scene->result->verdict == Verdict::Solved;
    return makeSketch(Situation(scene->situation), true,
                      isRepaired ? &scene->result->plan : nullptr,
                      foldsAll && isRepaired ? 0 : SmallTree);
  }
};

Snapshot::Snapshot(std::shared_ptr<const Data> data) : data(std::move(data)) {}

std::string Snapshot::html() const {
  return printToString([&](raw_ostream &os) { printHtml(os, data->sketch(true)); });
}

std::string Snapshot::htmlFragment() const {
  return printToString([&](raw_ostream &os) { printHtmlFragment(os, data->sketch(true)); });
}

std::string Snapshot::dot() const {
  return printToString([&](raw_ostream &os) { printDot(os, data->sketch(false)); });
}

std::string Snapshot::explain(const Options &options) const {
  const RepairScene &scene = *data->scene;
  Situation situation = scene.situation;
  Limits limits;
  return printToString([&](raw_ostream &os) {
    if (scene.result)
      explainRepair(os, situation, scene.strategies, settingsFor(options, limits), *scene.result);
    else
      printAssessment(os, situation);
  });
}

Snapshot Session::snapshot() const {
  auto scene = std::make_shared<RepairScene>(
      RepairScene{refusingOverflow([&] { return data->requireRun().whole(); })});
  return Snapshot(
      std::make_shared<Snapshot::Data>(Snapshot::Data{data->problem, std::move(scene)}));
}

Snapshot Session::latestRepair() const {
  if (!data->lastRepair.scene)
    return snapshot();
  return Snapshot(
      std::make_shared<Snapshot::Data>(Snapshot::Data{data->problem, data->lastRepair.scene}));
}

} // namespace hddl
