// Name and type errors in events.
#include "Frontend/EventBuilder.h"

#include "IR/Printer.h"

namespace hddl {

EventBuilder::EventBuilder(Model &model, Diagnostics &diags, const TypeIndex *known)
    : model(model), diags(diags), resolver(model, diags, known) {
  resolver.describesRun = true;
}

TaskCall EventBuilder::action(const ast::Call &written) {
  TaskCall call = resolver.taskCall(written);
  if (call.task && !model.tasks[call.task].isAction)
    diags.error(rangeOf(written.head),
                "'" + model.tasks[call.task].name + "' is a compound task, not an action");
  return call;
}

void EventBuilder::declarePattern(Event &event, const ast::Call &written) {
  for (StringRef arg : written.args)
    if (arg.starts_with("?") && llvm::none_of(event.variables, [&](const Variable &known) {
          return arg.equals_insensitive(known.name);
        }))
      event.variables.push_back({arg.str(), ObjectType, rangeOf(arg)});
  event.arity = event.variables.size();
}

std::vector<ObjectId> EventBuilder::addObjects(const ast::TypedNames &written) {
  std::vector<ObjectId> added;
  for (const ast::TypedName &each : written) {
    if (ObjectId known = model.objects.lookup(each.name)) {
      diags.error(rangeOf(each.name), "the object '" + each.name + "' exists already");
      diags.note(model.objects[known].range, "it is declared here");
      continue;
    }
    Object object{each.name.str(), rangeOf(each.name), {}, false};
    for (StringRef name : each.type)
      if (TypeId type = resolver.type({name}); !llvm::is_contained(object.types, type))
        object.types.push_back(type);
    if (object.types.empty())
      object.types = {ObjectType};
    added.push_back(model.objects.add(std::move(object)));
  }
  resolver.invalidateTypes();
  return added;
}

Event EventBuilder::build(EventKind kind, const ast::Event &written) {
  Event event(0, std::move(kind));
  event.range = rangeOf(written.name);
  if (event.is<Ban>() || event.is<LiftedBan>())
    declarePattern(event, *written.task);
  resolver.enter(event);
  event.match(
      [&](Disturbance &disturbance) { disturbance.effects = resolver.effects(written.effect); },
      [&](FailedAction &failed) {
        if (written.task)
          failed.action = action(*written.task);
        failed.effects = resolver.effects(written.effect);
      },
      [&](UnplannedAction &unplanned) { unplanned.action = action(*written.task); },
      [&](Ban &ban) { ban = {action(*written.task), resolver.formula(written.precondition)}; },
      [&](LiftedBan &lifted) { lifted.pattern = action(*written.task); },
      [&](NewObjects &added) { added.objects = addObjects(written.objects); },
      [&](NewTask &added) {
        added.task = resolver.taskCall(*written.task);
        added.isUnordered |= written.isUnordered;
      },
      ignore<Cancellation>,
      [&](NewGoal &goal) { goal.condition = resolver.formula(written.precondition); });
  return event;
}

Observation EventBuilder::build(const ast::Facts &written) {
  Observation observation{resolver.facts(written), {}, rangeOf(written.keyword)};
  model.hasNumbers |= !written.values.empty();
  observation.values = resolver.values(written);
  auto addFunction = [&](FunctionId id) {
    model.hasNumbers = true;
    if (!llvm::is_contained(observation.functions, id))
      observation.functions.push_back(id);
  };
  if (!written.only) {
    for (FunctionValueId id : observation.values.terms.ids())
      addFunction(observation.values.terms.head(id));
    return observation;
  }
  std::vector<PredicateId> &only = observation.only.emplace();
  for (StringRef name : *written.only) {
    FunctionId function = model.functions.lookup(name);
    if (function)
      addFunction(function);
    if (!function || model.predicates.lookup(name))
      only.push_back(resolver.predicate(name));
  }
  auto requireListed = [&](StringRef name) {
    if ((model.predicates.lookup(name) || model.functions.lookup(name)) &&
        llvm::none_of(*written.only, [&](StringRef each) { return each.equals_insensitive(name); }))
      diags.error(rangeOf(name), "'" + name + "' is observed, but ':only' does not name it");
  };
  for (size_t fact = 0; fact < written.ends.size(); ++fact)
    requireListed(written.words[fact == 0 ? 0 : written.ends[fact - 1]]);
  for (const ast::Call &negated : written.negated)
    requireListed(negated.head);
  for (const auto &value : written.values)
    requireListed(value.first.head);
  return observation;
}

static bool isNumber(const ast::Call &written) { return !written.range.isValid(); }

SmallVector<uint32_t> EventBuilder::findTasks(const ast::Call &written, const InitialTasks &tasks,
                                              const Method &network, uint32_t first) {
  if (uint32_t number = 0; isNumber(written)) {
    bool exists = !written.head.getAsInteger(10, number) && number - 1 < tasks.size() &&
                  !tasks[number - 1].isCancelled();
    return exists ? SmallVector<uint32_t>{number - 1} : SmallVector<uint32_t>();
  }
  unsigned errorsBefore = diags.errorCount();
  Schema noVariables;
  resolver.enter(noVariables);
  TaskCall wanted = resolver.taskCall(written);
  SmallVector<uint32_t> found;
  if (diags.errorCount() != errorsBefore)
    return found;
  Objects args = valuesIn(wanted.args, nullptr), binding;
  for (uint32_t number : tasks.candidatesFor(wanted, first)) {
    const TaskCall &call = tasks[number].call;
    binding.assign(network.variables.size(), {});
    if (call.task == wanted.task &&
        resolver.types().unify(network, call.args, args, binding.data()))
      found.push_back(number);
  }
  return found;
}

uint32_t EventBuilder::findTask(const ast::Call &written, const InitialTasks &tasks,
                                const Method &network) {
  unsigned errorsBefore = diags.errorCount();
  SmallVector<uint32_t> found = findTasks(written, tasks, network);
  if (found.size() == 1)
    return found.front();
  if (diags.errorCount() != errorsBefore)
    return None;
  if (isNumber(written)) {
    uint32_t number = 0;
    bool exists = !written.head.getAsInteger(10, number) && number - 1 < tasks.size();
    diags.error(rangeOf(written.head), exists ? "initial task " + written.head.str() + ", " +
                                                    spell(model, network, tasks[number - 1].call) +
                                                    ", is cancelled already"
                                              : "'" + written.head.str() +
                                                    "' is not the number of an initial task; they "
                                                    "count from 1, and there are " +
                                                    std::to_string(tasks.size()));
    return None;
  }
  std::string name = "(" + written.head.str();
  for (StringRef arg : written.args)
    name += " " + arg.str();
  if (found.empty())
    diags.error(written.range, name + ") is no initial task, or is cancelled already");
  else
    diags.error(written.range, name + ") fits " + counted(found.size(), "initial task") +
                                   "; give one by its number, such as " + Twine(found.front() + 1) +
                                   " or " + Twine(found.back() + 1));
  return None;
}

} // namespace hddl
