// The patches of a draft are disjoint, and each lies after those of its parent.
#include "Repair/Local/Drafts.h"

namespace hddl {

DraftId Drafts::latestWith(DraftId draft, NodeIndex node) const {
  if (node < (*this)[draft].firstPatch)
    return Unpatched;
  for (; draft != Unpatched && node < (*this)[draft].resume; draft = (*this)[draft].parent)
    if (node > (*this)[draft].from)
      return {};
  return draft;
}

Drafts::Spliced Drafts::splice(DraftId last, const Plan &plan) const {
  assert(last != Unpatched);
  SmallVector<const Draft *> chain;
  for (DraftId draft = last; draft != Unpatched; draft = (*this)[draft].parent)
    chain.push_back(&(*this)[draft]);

  Spliced result;
  result.nodes.reserve(plan.nodes.size() + chain.front()->patch.size());
  NodeIndex kept = 0;
  auto keepUpTo = [&](NodeIndex end) {
    assert(kept <= end && "patches overlap");
    for (; kept < end; ++kept) {
      result.nodes.push_back(plan.nodes[kept]);
      result.origins.push_back(kept);
    }
  };
  for (const Draft *draft : llvm::reverse(chain)) {
    keepUpTo(draft->from);
    llvm::append_range(result.nodes, draft->patch);
    result.origins.resize(result.nodes.size(), None);
    kept = draft->resume;
  }
  keepUpTo(plan.nodes.size());
  return result;
}

} // namespace hddl
