"""Writes inputs of a chosen size: scaled.py KIND SIZE. The kinds are listed at the end."""

import sys


def courier(parcels):
    """For docs/examples/courier. The places form a ring, and each parcel takes four actions."""
    places = 2 * parcels
    print("(define (problem ring) (:domain courier) (:objects van1 - van")
    print(*(f"p{i}" for i in range(places)), "- place")
    print(*(f"x{i}" for i in range(parcels)), "- parcel)")
    print("(:htn :subtasks (deliver-all)) (:init (van-at van1 p0) (running van1)")
    for i in range(places):
        print(f"(road p{i} p{(i + 1) % places})")
    for i in range(parcels):
        print(f"(lies-at x{i} p{2 * i + 1}) (address x{i} p{(2 * i + 2) % places})")
    print("))")


def hanoi(rings):
    """A domain too. Its only plan has 2^RINGS - 1 moves, in a tree as deep as the plan is long."""
    print("""(define (domain hanoi) (:types ring peg - base)
  (:predicates (on ?r - ring ?b - base) (top ?p - peg ?b - base) (smaller ?r - ring ?b - base)
    (next ?p ?q - peg) (smallest ?r - ring) (oiled))
  (:task hop) (:task answer :parameters (?p ?q - peg)) (:task prepare)
  (:method hop-on :parameters (?r - ring ?p ?q ?o - peg ?from ?to - base) :task (hop)
    :precondition (and (smallest ?r) (next ?p ?q) (next ?q ?o))
    :ordered-subtasks (and (prepare) (move ?r ?p ?from ?q ?to) (answer ?p ?o)))
  (:method ready :task (prepare) :precondition (oiled))
  (:method rusty :task (prepare) :precondition (not (oiled)) :subtasks (oil))
  (:method finished :parameters (?p ?q - peg) :task (answer ?p ?q)
    :precondition (and (top ?p ?p) (top ?q ?q)))
  (:method forth :parameters (?r - ring ?p ?q - peg ?from ?to - base) :task (answer ?p ?q)
    :ordered-subtasks (and (move ?r ?p ?from ?q ?to) (hop)))
  (:method back :parameters (?r - ring ?p ?q - peg ?from ?to - base) :task (answer ?p ?q)
    :ordered-subtasks (and (move ?r ?q ?from ?p ?to) (hop)))
  (:action oil :effect (oiled))
  (:action move :parameters (?r - ring ?p - peg ?from - base ?q - peg ?to - base)
    :precondition (and (top ?p ?r) (on ?r ?from) (top ?q ?to) (smaller ?r ?to))
    :effect (and (not (top ?p ?r)) (not (on ?r ?from)) (not (top ?q ?to))
      (top ?p ?from) (on ?r ?to) (top ?q ?r))))""")
    names = [f"r{i}" for i in range(rings)]
    print("(define (problem tower) (:objects a b c - peg", *names, "- ring) (:htn :subtasks (hop))")
    print("(:init (oiled) (smallest r0) (next a b) (next b c) (next c a)")
    print("(top a r0) (top b b) (top c c)")
    for i, name in enumerate(names):
        below = [*names[i + 1 :], "a", "b", "c"]
        print(f"(on {name} {below[0]})", *(f"(smaller {name} {base})" for base in below))
    print("))")


def chores(size, planned, events, unordered=False):
    """A whole repair input. Of `planned` chores, the first has begun when the events come."""
    tasks = " ".join(f"(chore x{i})" for i in range(planned))
    print("(define (domain chores) (:types item) (:constants")
    print(*(f"x{i}" for i in range(2 * size + 1)), "- item) (:predicates (ready ?x - item))")
    print(f"""(:task chore :parameters (?x - item)) (:task all)
  (:method any-order :task (all) :subtasks (and {tasks if unordered else ""}))
  (:method properly :parameters (?x - item) :task (chore ?x)
    :ordered-subtasks (and (set-up ?x) (do ?x)))
  (:method somehow :parameters (?x - item) :task (chore ?x) :subtasks (improvise ?x))
  (:action set-up :parameters (?x - item) :effect (ready ?x))
  (:action do :parameters (?x - item) :precondition (ready ?x) :effect (not (ready ?x)))
  (:action improvise :parameters (?x - item)))""")
    print(f"(define (problem p) (:htn :ordered-subtasks (and {'(all)' if unordered else tasks})))")
    print("(define (execution e) (:executed 1)", *events, ")\n==>", sep="\n")
    for i in range(planned):
        print(f"{3 * i + 1} set-up x{i}\n{3 * i + 2} do x{i}")
    print("root 0\n0 all -> any-order" if unordered else "root", *range(3, 3 * planned + 1, 3))
    for i in range(planned):
        print(f"{3 * i + 3} chore x{i} -> properly {3 * i + 1} {3 * i + 2}")
    print("<==")


def new_tasks(size):
    chores(size, 1, (f"(:new-task :after 1 :task (chore x{i + 1}))" for i in range(size)))


def cancellations(size):
    chores(size, 2 * size, (f"(:cancel :after 1 :task (chore x{2 * i + 1}))" for i in range(size)))


def bans(size):
    chores(size, size + 1, (f"(:forbid :after 1 :action (do x{i + 1}))" for i in range(size)))


def subtasks(size):
    chores(size, size, ["(:disturbance :after 1 :effect (not (ready x0)))"], unordered=True)


KINDS = (courier, hanoi, new_tasks, cancellations, bans, subtasks)
{kind.__name__: kind for kind in KINDS}[sys.argv[1]](int(sys.argv[2]))
