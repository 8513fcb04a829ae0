"""Writes problems of a chosen size: scaled.py courier PARCELS, or scaled.py hanoi RINGS."""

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


{"courier": courier, "hanoi": hanoi}[sys.argv[1]](int(sys.argv[2]))
