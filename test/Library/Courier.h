// A small world that an agent can work in for ever.
#pragma once

#include <hddl/hddl.h>

#include <random>

namespace courier {

/// A robot carries parcels around a ring of six rooms. A delivery takes about ten actions. Its two
/// checks at the start are unordered if `isPartial`.
inline std::string domain(bool isPartial) {
  return R"(
    (define (domain courier) (:types room parcel)
      (:predicates (at ?r - room) (door ?a ?b - room) (lies ?p - parcel ?r - room)
                   (holds ?p - parcel) (shut ?r - room))
      (:task deliver :parameters (?p - parcel ?to - room))
      (:task go :parameters (?to - room))
      (:task prepare) (:task patrol)
      (:method fetch :parameters (?p - parcel ?from ?to - room) :task (deliver ?p ?to)
        :precondition (lies ?p ?from)
        :ordered-subtasks (and (prepare) (go ?from) (take ?p ?from) (go ?to) (put ?p ?to)))
      (:method carry :parameters (?p - parcel ?to - room) :task (deliver ?p ?to)
        :precondition (holds ?p) :ordered-subtasks (and (go ?to) (put ?p ?to)))
      (:method checks :task (prepare) )" +
         std::string(isPartial ? ":subtasks" : ":ordered-subtasks") + R"( (and (look) (listen)))
      (:method there :parameters (?to - room) :task (go ?to) :precondition (at ?to))
      (:method step :parameters (?a ?b ?to - room) :task (go ?to) :precondition (not (at ?to))
        :ordered-subtasks (and (move ?a ?b) (go ?to)))
      (:method open-first :parameters (?a ?b ?to - room) :task (go ?to) :precondition (shut ?b)
        :ordered-subtasks (and (open ?b) (move ?a ?b) (go ?to)))
      (:method stop :task (patrol))
      (:method again :parameters (?p - parcel ?to - room) :task (patrol)
        :ordered-subtasks (and (deliver ?p ?to) (patrol)))
      (:action look) (:action listen)
      (:action open :parameters (?r - room) :precondition (shut ?r) :effect (not (shut ?r)))
      (:action move :parameters (?a ?b - room)
        :precondition (and (at ?a) (door ?a ?b) (not (shut ?b))) :effect (and (not (at ?a)) (at ?b)))
      (:action take :parameters (?p - parcel ?r - room) :precondition (and (at ?r) (lies ?p ?r))
        :effect (and (not (lies ?p ?r)) (holds ?p)))
      (:action put :parameters (?p - parcel ?r - room) :precondition (and (at ?r) (holds ?p))
        :effect (and (not (holds ?p)) (lies ?p ?r))))
  )";
}

inline std::string order(size_t index) {
  return "(deliver p" + std::to_string(index % 4) + (index / 4 % 2 == 0 ? " r4)" : " r1)");
}

inline hddl::Problem problemWith(const std::string &tasks, bool isPartial) {
  return hddl::Problem::fromText(domain(isPartial) + R"(
    (define (problem ring) (:objects r0 r1 r2 r3 r4 r5 - room p0 p1 p2 p3 - parcel)
      (:init (at r1) (door r0 r1) (door r1 r2) (door r2 r3) (door r3 r4) (door r4 r5) (door r5 r0)
             (lies p0 r1) (lies p1 r1) (lies p2 r1) (lies p3 r1))
      (:htn :ordered-subtasks (and )" +
                                 tasks + ")))");
}

/// A session with a plan of that many deliveries: as initial tasks, or as the turns of one loop.
inline hddl::Session start(size_t deliveries, bool isLoop, bool isPartial) {
  std::string tasks;
  for (size_t index = 0; index < deliveries; ++index)
    tasks += order(index);
  hddl::Session session(problemWith(tasks, isPartial));
  session.plan();
  if (!isLoop)
    return session;

  std::string plan = session.planText(), loop;
  size_t root = plan.find("root"), rootEnd = plan.find('\n', root), id = 100'000'000;
  loop = "root " + std::to_string(id);
  for (const hddl::Node &node : session.tree())
    if (!node.parent) {
      loop += "\n" + std::to_string(id) + " patrol -> again " + std::to_string(node.id) + " ";
      loop += std::to_string(++id);
    }
  hddl::Session looping(problemWith("(patrol)", isPartial));
  looping.setPlan(
      plan.replace(root, rootEnd - root, loop + "\n" + std::to_string(id) + " patrol -> stop"));
  return looping;
}

/// Something goes wrong with the next action, if it is one that can: a door is shut, or a parcel
/// slips to the floor.
inline void mishap(hddl::Session &session) {
  hddl::Action next = session.remaining(0);
  if (next.name == "move")
    session.fail("(shut " + next.arguments[1] + ")");
  else if (next.name == "put")
    session.fail("(and (not (holds " + next.arguments[0] + ")) (lies " + next.arguments[0] + " " +
                 next.arguments[1] + "))");
  else
    session.fail();
}

/// One step of an agent that is never out of orders. Returns whether the plan may need a repair.
inline bool live(hddl::Session &session, std::mt19937 &random) {
  using Place = hddl::Session::Place;
  if (session.remainingCount() < 30) {
    session.addTask(order(random()), random() % 4 == 0 ? Place::Next : Place::Last);
    return true;
  }
  if (random() % 20 == 0) {
    mishap(session);
    return true;
  }
  session.advance();
  return false;
}

} // namespace courier
