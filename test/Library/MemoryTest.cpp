// When memory runs out, the library neither aborts nor prints.
#include <hddl/hddl.h>

#include "gtest/gtest.h"

#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace {

/// Its search never ends, and its methods have more parameters than LLVM's vectors hold in place.
std::string greedyModel(int objects) {
  std::string names;
  for (int i = 0; i < objects; ++i)
    names += " l" + std::to_string(i);
  return R"(
    (define (domain parity) (:predicates (on ?x)) (:task all)
      (:method done :task (all) :precondition (forall (?x) (on ?x)))
      (:method two :parameters (?x ?y ?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l) :task (all)
        :constraints (not (= ?x ?y)) :ordered-subtasks (and (light ?x) (light ?y) (all)))
      (:action light :parameters (?x) :precondition (not (on ?x)) :effect (on ?x)))
    (define (problem p) (:objects)" +
         names + ") (:htn :subtasks (all)))";
}

void allowOnly(size_t moreKilobytes) {
  size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit limit = {pages * getpagesize() + 1024 * moreKilobytes, RLIM_INFINITY};
  setrlimit(RLIMIT_AS, &limit);
}

[[noreturn]] void planWithin(size_t kilobytes, unsigned threads) {
  hddl::Session session(hddl::Problem::fromText(greedyModel(61)));
  hddl::Options options;
  options.threads = threads;
  allowOnly(kilobytes);
  _exit(session.plan(options).status == hddl::Outcome::Status::Stopped ? 0 : 1);
}

[[noreturn]] void readWithin(size_t kilobytes, const std::string &text) {
  allowOnly(kilobytes);
  try {
    hddl::Problem::fromText(text);
  } catch (const std::bad_alloc &) {
    _exit(0);
  }
  _exit(1);
}

TEST(MemoryDeathTest, ASearchStops) {
  for (size_t kilobytes = 0; kilobytes < 40000; kilobytes += kilobytes / 2 + 64)
    for (unsigned threads : {1, 3})
      EXPECT_EXIT(planWithin(kilobytes, threads), testing::ExitedWithCode(0), "^$") << kilobytes;
}

TEST(Memory, ALimitStopsASearch) {
  hddl::Session session(hddl::Problem::fromText(greedyModel(61)));
  hddl::Options options;
  options.memoryLimitMegabytes = 20;
  EXPECT_EQ(session.plan(options).status, hddl::Outcome::Status::Stopped);
}

TEST(MemoryDeathTest, ReadingThrows) {
  std::string text = greedyModel(400001);
  for (size_t kilobytes = 0; kilobytes < 40000; kilobytes += kilobytes / 4 + 512)
    EXPECT_EXIT(readWithin(kilobytes, text), testing::ExitedWithCode(0), "^$") << kilobytes;
}

} // namespace
