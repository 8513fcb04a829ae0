// The IPC plan format and the flat formats. They are made of lines, so they need no grammar.
#include "Frontend/PlanReader.h"

#include "IR/Printer.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"

namespace hddl {
namespace {

using Words = SmallVector<StringRef, 16>;

void splitWords(StringRef line, Words &words) {
  auto isSeparator = [](char c) {
    return c == ' ' || c == '\t' || c == ',' || c == '(' || c == ')' || c == '[' || c == ']';
  };
  words.clear();
  for (const char *at = line.begin(); at != line.end();) {
    const char *start = std::find_if_not(at, line.end(), isSeparator);
    at = std::find_if(start, line.end(), isSeparator);
    if (at != start)
      words.emplace_back(start, at - start);
  }
}

void forEachLine(StringRef text, function_ref<void(StringRef)> visit) {
  while (!text.empty()) {
    auto [line, rest] = text.split('\n');
    visit(line);
    text = rest;
  }
}

/// One line of a plan block.
struct Entry {
  PlanNode node;
  uint32_t firstChild = 0;
  uint32_t childCount = 0;
  bool isTop = false;
  bool isUsed = false;
};

class PlanReader {
public:
  PlanReader(const Model &model, Diagnostics &diags) : model(model), diags(diags) {}

  PlanReading read(const PlanText &text) {
    unsigned errorsBefore = diags.errorCount();
    plan.loc = rangeOf(text.marker.empty() ? text.body : text.marker).Start;
    isFlat = text.marker.empty() || !text.body.contains_insensitive("root");
    forEachLine(text.body, [&](StringRef line) {
      if (!diags.isSaturated())
        text.marker.empty() ? readFlatLine(line) : readBlockLine(line);
    });
    forEachLine(text.trailer, [&](StringRef line) { readTrailerLine(line); });
    if (diags.errorCount() != errorsBefore)
      return {};
    if (root != None)
      linkTree();
    else if (entries.size() != plan.actions.size() && !text.marker.empty())
      noteMisfit(plan.loc, "this plan decomposes tasks, but has no 'root' line");
    if (!misfit && recordLine.isValid() && root != None)
      attachRecord();
    if (diags.errorCount() != errorsBefore)
      return {};
    if (misfit)
      return {std::nullopt, std::move(misfit)};
    return {std::move(plan), std::nullopt};
  }

private:
  /// Some planners print '_' for '-'; that is accepted where only one name can be meant.
  template <typename Table> auto find(const Table &table, StringRef noun, StringRef name) {
    auto id = table.lookup(name);
    if (id)
      return id;
    auto [known, isFirst] = respelled.try_emplace((noun + " " + name).str(), None);
    if (!isFirst)
      return decltype(id)(known->second);
    unsigned matches = 0;
    for (auto other : table.ids())
      if (llvm::equal(table[other].name, name, [](char declared, char written) {
            return llvm::toLower(declared) == llvm::toLower(written) ||
                   (declared == '-' && written == '_');
          })) {
        id = other;
        ++matches;
      }
    if (matches == 1) {
      known->second = id.index;
      return id;
    }
    std::string message =
        ("unknown " + noun + " '" + name + "'" + (misfit ? "" : didYouMean(name, table.names())))
            .str();
    // A bare sequence claims nothing about any problem: with foreign objects it is just no
    // solution.
    if (isFlat && noun == "object")
      noteMisfit(rangeOf(name).Start, message);
    else
      diags.error(rangeOf(name), message);
    return decltype(id)();
  }

  GroundTaskId readTask(ArrayRef<StringRef> call, bool isAction) {
    TaskId id = find(model.tasks, isAction ? "action" : "task", call.front());
    if (!id)
      return {};
    const Task &task = model.tasks[id];
    if (task.isAction != isAction)
      diags.error(rangeOf(call.front()),
                  "'" + task.name +
                      (isAction ? "' is a compound task, so '->' and a method must follow it"
                                : "' is an action, and cannot be decomposed"));
    else if (task.arity != call.size() - 1)
      diags.error(rangeOf(call.front()), "'" + task.name + "' takes " +
                                             counted(task.arity, "argument") + ", not " +
                                             Twine(call.size() - 1));
    Objects args;
    for (StringRef arg : call.drop_front())
      args.push_back(find(model.objects, "object", arg));
    return plan.tasks.intern(id, args);
  }

  uint32_t readNumber(StringRef word, StringRef what) {
    uint32_t number = 0;
    if (!word.getAsInteger(10, number) && number <= uint32_t(INT32_MAX))
      return number;
    diags.error(rangeOf(word), "expected " + what + " (a number below 2^31), found '" + word + "'");
    return 0;
  }

  void readFlatLine(StringRef line) {
    auto addAction = [&](StringRef call) {
      splitWords(call, words);
      if (!words.empty())
        plan.actions.push_back({readTask(words, true), uint32_t(plan.actions.size() + 1),
                                rangeOf(words.front()).Start});
    };
    StringRef code = line.split(';').first.trim();
    if (code.contains('[') && !code.contains('(')) {
      for (StringRef call : llvm::split(line, ';'))
        addAction(call);
      return;
    }
    for (code = code.ltrim("0123456789.: \t"); !code.empty() && code.front() != '[';) {
      size_t close = code.find(')');
      if (code.front() != '(' || close == StringRef::npos)
        return diags.error(rangeOf(code), "expected an action, as in '(name arg ...)'");
      addAction(code.take_front(close));
      code = code.drop_front(close + 1).ltrim();
    }
  }

  void readBlockLine(StringRef line) {
    splitWords(line.split(';').first, words);
    if (words.empty())
      return;
    Entry entry;
    entry.node.loc = rangeOf(words.front()).Start;
    ArrayRef<StringRef> rest = ArrayRef(words).drop_front();
    if (words.front().equals_insensitive("root")) {
      if (std::exchange(root, entries.size()) != None)
        diags.error(rangeOf(words.front()), "a second 'root' line");
      entry.node.method = RootMethod;
    } else if (!readNode(entry, rest)) {
      return;
    }
    entry.firstChild = childLabels.size();
    entry.childCount = rest.size();
    for (StringRef child : rest)
      childLabels.push_back(readNumber(child, "the id of a subtask"));
    entries.push_back(entry);
  }

  /// Leaves the ids of the subtasks in `rest`.
  bool readNode(Entry &entry, ArrayRef<StringRef> &rest) {
    unsigned errorsBefore = diags.errorCount();
    PlanNode &node = entry.node;
    node.label = readNumber(words.front(), "an id or 'root'");
    if (diags.errorCount() != errorsBefore)
      return false;
    ArrayRef<StringRef> call = rest.take_until([](StringRef word) { return word == "->"; });
    if (call.empty() || call.size() + 1 == rest.size()) {
      diags.error(rangeOf(words.back().take_back(0)),
                  call.empty() ? "expected an action or a task" : "expected a method after '->'");
      return false;
    }
    if (!byLabel.try_emplace(node.label, entries.size()).second)
      noteMisfit(node.loc, "id " + words.front() + " is defined twice");

    if (call.size() == rest.size()) {
      node.task = readTask(call, true);
      node.start = plan.actions.size();
      plan.actions.push_back({node.task, node.label, node.loc});
      rest = {};
      return true;
    }
    entry.isTop = call.front().equals_insensitive("__top") && !model.tasks.lookup("__top");
    node.task = entry.isTop ? GroundTaskId() : readTask(call, false);
    node.method = entry.isTop ? RootMethod : find(model.methods, "method", rest[call.size() + 1]);
    rest = rest.drop_front(call.size() + 2);
    return true;
  }

  /// A comment that merely begins with one of the keywords stays a comment.
  void readTrailerLine(StringRef line) {
    if (!line.ltrim().starts_with(";"))
      return;
    splitWords(line.ltrim("; \t"), words);
    // Only an execution that edits the tasks says what their numbers are.
    if (!words.empty() && model.network.isEdited)
      readRecordLine();
    if (words.size() < 2)
      return;
    if (words[0].equals_insensitive("restart") &&
        (words[1].equals_insensitive("root") || llvm::isDigit(words[1].front())))
      readRestart();
    else if (words[0].equals_insensitive("abandoned"))
      readAbandoned();
    else if (words.size() == 2 && words[0].equals_insensitive("forgotten"))
      words[1].getAsInteger(10, plan.forgotten);
    else if (words.size() == 2 && words[0].equals_insensitive("next-id") &&
             llvm::isDigit(words[1].front()))
      plan.reservedLabels = readNumber(words[1], "an id");
  }

  void readRecordLine() {
    bool listsNumbers = words[0].equals_insensitive("initial-tasks");
    if ((!listsNumbers && !words[0].equals_insensitive("past")) ||
        !llvm::all_of(llvm::drop_begin(words),
                      [](StringRef word) { return llvm::isDigit(word.front()); }))
      return;
    recordLine = listsNumbers ? rangeOf(words[0]) : recordLine;
    for (StringRef word : llvm::drop_begin(words))
      (listsNumbers ? numberWords : pastWords).push_back(word);
  }

  void attachRecord() {
    SmallVector<NodeIndex, 8> children = plan.children(0);
    RootRecord record{std::vector(children.size(), None), std::vector<bool>(children.size())};
    llvm::DenseMap<uint32_t, uint32_t> childWith;
    for (auto [index, child] : llvm::enumerate(children))
      childWith[plan.nodes[child].label] = index;
    auto findChild = [&](StringRef id) {
      auto found = childWith.find(readNumber(id, "an id"));
      if (found != childWith.end())
        return found->second;
      diags.error(rangeOf(id), "'" + id + "' is not on the 'root' line");
      return None;
    };
    for (StringRef word : numberWords) {
      auto [id, number] = word.split('=');
      if (number.empty())
        return diags.error(rangeOf(word), "expected ID=NUMBER, found '" + word + "'");
      if (uint32_t child = findChild(id); child != None)
        record.numbers[child] = readNumber(number, "the number of an initial task") - 1;
    }
    for (StringRef id : pastWords)
      if (uint32_t child = findChild(id); child != None)
        record.isPast[child] = true;
    if (numberWords.size() != children.size() || llvm::is_contained(record.numbers, None))
      diags.error(recordLine, "this line must give each id of the 'root' line a number, from 1 on");
    plan.record = std::move(record);
  }

  void readAbandoned() {
    std::vector<uint32_t> labels = plan.listedAsAbandoned.value_or(std::vector<uint32_t>());
    for (StringRef word : llvm::drop_begin(words))
      if (word.getAsInteger(10, labels.emplace_back()))
        return;
    plan.listedAsAbandoned = std::move(labels);
  }

  void readRestart() {
    if (words.size() < 3)
      return diags.error(rangeOf(words[0]), "expected ';; restart TASK POSITION'");
    uint32_t index = root, position = readNumber(words[2], "a number of actions");
    if (!words[1].equals_insensitive("root")) {
      auto found = byLabel.find(readNumber(words[1], "the id of a task"));
      index = found == byLabel.end() ? None : found->second;
    }
    if (index >= entries.size() || entries[index].node.isAction())
      diags.error(rangeOf(words[1]), "'" + words[1] + "' is not a decomposed task of this plan");
    else if (position > plan.actions.size())
      diags.error(rangeOf(words[2]), "the plan has only " + counted(plan.actions.size(), "action"));
    else
      entries[index].node.restart = position;
  }

  void noteMisfit(SMLoc loc, const Twine &message) {
    if (!misfit)
      misfit = Fault{wordAt(loc), message.str()};
  }

  /// The entry that holds the initial tasks: `root`, or the `__top` below it.
  uint32_t topEntry() {
    Entry &written = entries[root];
    auto only =
        written.childCount == 1 ? byLabel.find(childLabels[written.firstChild]) : byLabel.end();
    if (only == byLabel.end() || !entries[only->second].isTop)
      return root;
    written.isUsed = true;
    PlanNode &top = entries[only->second].node;
    top.label = None;
    top.restart = std::min(top.restart, written.node.restart);
    return only->second;
  }

  void linkTree() {
    plan.nodes.reserve(entries.size());
    uint32_t cursor = 0;
    for (std::vector<uint32_t> pending = {topEntry()}; !pending.empty() && !misfit;) {
      Entry &entry = entries[pending.back()];
      pending.pop_back();
      PlanNode &node = entry.node;
      if (std::exchange(entry.isUsed, true) || (entry.isTop && !plan.nodes.empty()))
        return noteMisfit(node.loc, "id " + Twine(node.label) + " is used twice in the tree");
      if (node.isAction()) {
        cursor = node.start + 1;
      } else {
        node.start = cursor = node.restart == None ? cursor : node.restart;
        pushChildren(entry, pending);
      }
      plan.nodes.push_back(node);
    }
    for (const Entry &entry : entries)
      if (!entry.isUsed && !entry.node.isAction())
        noteMisfit(entry.node.loc, "task " + Twine(entry.node.label) + " is not part of the tree");
    if (!misfit)
      plan.linkSubtrees(model);
  }

  void pushChildren(const Entry &entry, std::vector<uint32_t> &pending) {
    const Method &method = model.method(entry.node.method);
    // An edited network has versions, and `checkTree` counts against the one that is chosen.
    if (method.subtasks.size() != entry.childCount && !method.isEdited)
      return noteMisfit(entry.node.loc, describeMethod(method) + " has " +
                                            counted(method.subtasks.size(), "subtask") +
                                            ", but this line lists " + Twine(entry.childCount));
    for (uint32_t label :
         llvm::reverse(ArrayRef(childLabels).slice(entry.firstChild, entry.childCount))) {
      auto child = byLabel.find(label);
      if (child == byLabel.end())
        return noteMisfit(entry.node.loc, "subtask " + Twine(label) + " is not defined");
      pending.push_back(child->second);
    }
  }

  const Model &model;
  Diagnostics &diags;
  Plan plan;
  std::optional<Fault> misfit;
  std::vector<Entry> entries;
  std::vector<uint32_t> childLabels;
  llvm::DenseMap<uint32_t, uint32_t> byLabel;
  llvm::StringMap<uint32_t> respelled;
  uint32_t root = None;
  SMRange recordLine;
  std::vector<StringRef> numberWords, pastWords;
  bool isFlat = false;
  Words words;
};

} // namespace

PlanReading readPlan(const PlanText &text, const Model &model, Diagnostics &diags) {
  return PlanReader(model, diags).read(text);
}

} // namespace hddl
