// hddl._core: the public library as it is. What reads like Python is added in Python.
#include "Rows.h"
#include "Unlocked.h"

#include "llvm/ADT/ScopeExit.h"

#include <system_error>

namespace hddl::python {
namespace {

/// The options of one call, with its Python functions.
struct Request : Options {
  nb::object shouldStop = nb::none(), askSimulator = nb::none(), tellImprovement = nb::none();
};

template <typename Call> auto withoutGil(const Call &call) {
  Unlocked unlocked;
  return call();
}

/// Runs `call` on the options, without the GIL.
template <typename Call> auto search(const Request &request, const Call &call) {
  Options options = request; // NOLINT(cppcoreguidelines-slicing): the rest is Python's.
  Unlocked unlocked;
  StopWatcher watcher(unlocked, request.shouldStop);
  options.isCancelled = [&] { return watcher.isStopped(); };
  if (!request.askSimulator.is_none())
    options.simulator = [&](const Simulation &asked) {
      std::optional<Refusal> refusal;
      unlocked.callPython([&] {
        nb::object answer =
            request.askSimulator(rows(asked.state), rows(asked.values), rows(asked.actions));
        if (!answer.is_none())
          refusal = {nb::cast<size_t>(answer[0]), nb::cast<bool>(answer[1])};
      });
      return refusal;
    };
  if (!request.tellImprovement.is_none())
    options.onImprovement = [&](const std::string &plan) {
      unlocked.callPython([&] { request.tellImprovement(plan); });
    };
  auto result = call(options);
  watcher.rethrow();
  return result;
}

/// A session that refuses a second call during the first, from a callback or another thread.
class GuardedSession {
public:
  explicit GuardedSession(Session session) : session(std::move(session)) {}

  template <typename Call> auto use(const Call &call) {
    if (isBusy.exchange(true))
      throw std::runtime_error("the session is in use by a call that has not returned");
    auto release = llvm::make_scope_exit([&] { isBusy = false; });
    return call(session);
  }

private:
  Session session;
  std::atomic<bool> isBusy = false;
};

template <typename Result, typename... Arguments>
auto guarded(Result (Session::*method)(Arguments...)) {
  return [method](GuardedSession &self, Arguments... arguments) {
    return self.use([&](Session &session) { return (session.*method)(arguments...); });
  };
}

template <typename Result, typename... Arguments>
auto guarded(Result (Session::*method)(Arguments...) const) {
  return [method](GuardedSession &self, Arguments... arguments) {
    return self.use([&](Session &session) { return (session.*method)(arguments...); });
  };
}

template <typename Records> auto guardedRows(Records (Session::*method)() const) {
  return [method](GuardedSession &self) { return rows(guarded(method)(self)); };
}

/// Runs `call` on the session and the options, without the GIL.
template <typename Call>
auto searchIn(GuardedSession &self, const Request &request, const Call &call) {
  return self.use([&](Session &session) {
    return search(request, [&](const Options &options) { return call(session, options); });
  });
}

/// Actions that become Python objects only when they are looked at.
struct ActionList {
  std::vector<Action> actions;
};

/// Likewise: a repair takes so little time that its conversion would show.
struct RepairRecord {
  Outcome outcome;
  Changes changes;
  Snapshot snapshot;
};

void translate(const std::exception_ptr &thrown, void *) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError &error) {
    try {
      nb::object raised =
          nb::module_::import_("hddl._errors")
              .attr("input_error")(std::string(error.what()), rows(error.diagnostics()));
      PyErr_SetObject(raised.type().ptr(), raised.ptr());
    } catch (nb::python_error &interruption) {
      interruption.restore();
    }
  } catch (const std::system_error &error) {
    errno = error.code().value();
    PyErr_SetFromErrno(PyExc_OSError);
  }
}

void bindRequest(nb::module_ &core) {
  nb::class_<Request>(core, "Request")
      .def(nb::init<>())
      .def_rw("time_limit", &Request::timeLimitSeconds)
      .def_rw("memory_limit", &Request::memoryLimitMegabytes)
      .def_rw("threads", &Request::threads)
      .def_rw("seed", &Request::seed)
      .def_rw("optimize", &Request::optimize)
      .def_rw("by_cost", &Request::byCost)
      .def_rw("first", &Request::first)
      .def_rw("keep", &Request::keep)
      .def_rw("should_stop", &Request::shouldStop)
      .def_rw("ask_simulator", &Request::askSimulator)
      .def_rw("tell_improvement", &Request::tellImprovement)
      .def("set_strategies", [](Request &self, int first, const std::vector<int> &fallbacks) {
        self.strategy = Options::Strategy(first);
        for (int fallback : fallbacks)
          self.fallbacks.push_back(Options::Strategy(fallback));
      });
}

void bindProblem(nb::module_ &core) {
  using Released = nb::call_guard<Unlocked>;
  nb::class_<Problem>(core, "Problem")
      .def_static("from_files", &Problem::fromFiles, Released())
      .def_static("from_text", &Problem::fromText, Released())
      .def("warnings", [](const Problem &self) { return rows(self.diagnostics()); })
      .def("verify",
           [](const Problem &self, const std::string &plan, const Request &request) {
             return row(
                 search(request, [&](const Options &given) { return self.verify(plan, given); }));
           })
      .def("explain_unsolvable", [](const Problem &self, const Request &request) {
        return search(request, [&](const Options &given) { return self.explainUnsolvable(given); });
      });
  nb::class_<Snapshot>(core, "Snapshot")
      .def("html", &Snapshot::html, Released())
      .def("html_fragment", &Snapshot::htmlFragment, Released())
      .def("dot", &Snapshot::dot, Released())
      .def("explain", [](const Snapshot &self, const Request &request) {
        return search(request, [&](const Options &given) { return self.explain(given); });
      });
  nb::class_<Rewriting>(core, "Rewriting")
      .def("domain_text", &Rewriting::domainText, Released())
      .def("problem_text", &Rewriting::problemText, Released())
      .def("decode", [](const Rewriting &self, const std::string &plan, const Request &request) {
        return search(request, [&](const Options &given) { return self.decode(plan, given); });
      });
}

void bindSearches(nb::class_<GuardedSession> &type) {
  type.def("plan",
           [](GuardedSession &self, const Request &request) {
             return row(searchIn(self, request, std::mem_fn(&Session::plan)));
           })
      .def("read_plan",
           [](GuardedSession &self, const std::string &text, const Request &request) {
             return row(searchIn(self, request, [&](Session &session, const Options &given) {
               return session.readPlan(text, given);
             }));
           })
      .def("read_files",
           [](GuardedSession &self, const std::vector<std::string> &paths, const Request &request) {
             return row(searchIn(self, request, [&](Session &session, const Options &given) {
               return session.readFiles(paths, given);
             }));
           })
      .def("repair",
           [](GuardedSession &self, const Request &request) {
             return searchIn(self, request, [](Session &session, const Options &given) {
               return RepairRecord{session.repair(given), session.changes(),
                                   session.latestRepair()};
             });
           })
      .def("rewrite", guarded(&Session::rewrite), nb::call_guard<Unlocked>())
      .def("verify_repair", [](GuardedSession &self, const std::string &repair,
                               const std::string &kind) {
        return row(withoutGil([&] { return guarded(&Session::verifyRepair)(self, repair, kind); }));
      });
}

void bindReports(nb::class_<GuardedSession> &type) {
  type.def("advance", guarded(&Session::advance))
      .def("advance_anyway", guarded(&Session::advanceAnyway))
      .def("fail", guarded(&Session::fail))
      .def("unplanned", guarded(&Session::unplanned))
      .def("disturb", guarded(&Session::disturb))
      .def("observe", guarded(&Session::observe))
      .def("observe_only", guarded(&Session::observeOnly))
      .def("forbid", guarded(&Session::forbid))
      .def("allow", guarded(&Session::allow))
      .def("add_objects", guarded(&Session::addObjects))
      .def("add_task",
           [](GuardedSession &self, const std::string &task, int place) {
             guarded (&Session::addTask)(self, task, Session::Place(place));
           })
      .def("add_task_before", guarded(&Session::addTaskBefore))
      .def("cancel_task", guarded(&Session::cancelTask))
      .def("set_goal", guarded(&Session::setGoal))
      .def("forget", guarded(&Session::forget));
}

void bindViews(nb::class_<GuardedSession> &type) {
  type.def("has_plan", guarded(&Session::hasPlan))
      .def("executed_count", guarded(&Session::executedCount))
      .def("remaining_count", guarded(&Session::remainingCount))
      .def("remaining",
           [](GuardedSession &self) {
             return self.use([](const Session &session) {
               ActionList list;
               for (size_t index = 0; index < session.remainingCount(); ++index)
                 list.actions.push_back(session.remaining(index));
               return list;
             });
           })
      .def("executed",
           [](GuardedSession &self) { return ActionList{guarded(&Session::executed)(self)}; })
      .def("state", guardedRows(&Session::state))
      .def("values", guardedRows(&Session::values))
      .def("tree", guardedRows(&Session::tree))
      .def("breakages", guardedRows(&Session::breakages))
      .def("warnings", guardedRows(&Session::warnings))
      .def("problem_class", guarded(&Session::problemClass))
      .def("snapshot", guarded(&Session::snapshot))
      .def("plan_text", guarded(&Session::planText))
      .def("execution_text", guarded(&Session::executionText))
      .def("save", guarded(&Session::save), nb::call_guard<Unlocked>());
}

void bindSession(nb::module_ &core) {
  nb::class_<ActionList>(core, "ActionList")
      .def("__len__", [](const ActionList &self) { return self.actions.size(); })
      .def("__getitem__",
           [](const ActionList &self, size_t index) { return row(self.actions.at(index)); });
  nb::class_<RepairRecord>(core, "RepairRecord")
      .def("outcome", [](const RepairRecord &self) { return row(self.outcome); })
      .def("changes", [](const RepairRecord &self) { return row(self.changes); })
      .def("snapshot", [](const RepairRecord &self) { return self.snapshot; });
  nb::class_<GuardedSession> type(core, "Session");
  type.def("__init__", [](GuardedSession *self,
                          const Problem &problem) { new (self) GuardedSession(Session(problem)); })
      .def("load", [](GuardedSession &self, const Problem &problem, const std::string &path,
                      const Request &request) {
        searchIn(self, request, [&](Session &session, const Options &given) {
          session = Session::load(problem, path, given);
          return true;
        });
      });
  bindSearches(type);
  bindReports(type);
  bindViews(type);
}

} // namespace
} // namespace hddl::python

NB_MODULE(_core, core) { // NOLINT: the macro's own names and parameters.
  using namespace hddl::python;
  // A daemon thread, or a cycle through a traceback, may hold an object at exit.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  Unlocked::stopSearchesAtExit();
  core.attr("VERSION") = HDDL_VERSION;
  bindRequest(core);
  bindProblem(core);
  bindSession(core);
}
