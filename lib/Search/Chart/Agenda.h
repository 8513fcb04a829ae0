// The order in which a search takes up its items.
#pragma once

#include "Search/Chart/Item.h"

#include <algorithm>

namespace hddl {

/// A stack, so depth first, except within episodes: an episode is one entry of the stack, and gives
/// out its own items by priority. Best-first search is a single episode.
class Agenda {
public:
  EpisodeId startEpisode() { return episodes.add({}); }

  /// Lower priorities come first, and among equals the higher item number.
  void push(ItemId item, EpisodeId episode, double priority) {
    ++count;
    if (!episode)
      return stack.push_back(item.index);
    std::vector<Entry> &heap = episodes[episode];
    Entry entry{priority, item};
    if (front.empty() ? heap.size() > SmallHeap && heap.front() < entry
                      : frontEpisode == episode && front.back() < entry) {
      front.push_back(entry);
      frontEpisode = episode;
    } else {
      heap.push_back(entry);
      std::push_heap(heap.begin(), heap.end());
    }
    if (stack.empty() || stack.back() != (EpisodeBit | episode.index))
      stack.push_back(EpisodeBit | episode.index);
  }

  /// None when there is nothing left.
  ItemId pop() {
    for (; !stack.empty(); stack.pop_back()) {
      uint32_t top = stack.back();
      if ((top & EpisodeBit) == 0) {
        stack.pop_back();
        --count;
        return ItemId(top);
      }
      EpisodeId episode(top & ~EpisodeBit);
      std::vector<Entry> &heap = episodes[episode];
      if (!front.empty() && frontEpisode == episode &&
          (heap.empty() || heap.front() < front.back())) {
        --count;
        return front.pop_back_val().item;
      }
      if (!heap.empty()) {
        std::pop_heap(heap.begin(), heap.end());
        ItemId item = heap.back().item;
        heap.pop_back();
        --count;
        return item;
      }
    }
    return {};
  }

  size_t size() const { return count; }

  void clear() {
    count = 0;
    stack.clear();
    episodes.clear();
    front.clear();
  }

private:
  /// Marks the entries of the stack that are episodes, not items.
  static constexpr uint32_t EpisodeBit = uint32_t(1) << 31;

  static constexpr size_t SmallHeap = 8;

  struct Entry {
    double priority;
    ItemId item;

    bool operator<(const Entry &other) const {
      return priority != other.priority ? priority > other.priority : item < other.item;
    }
  };

  size_t count = 0;
  std::vector<uint32_t> stack;
  IdVector<EpisodeId, std::vector<Entry>> episodes;
  /// Most new items are the next to be taken. They wait here, best last, and are spared the way up
  /// and down a large heap.
  SmallVector<Entry> front;
  EpisodeId frontEpisode;
};

} // namespace hddl
