// Times Session::repair, for test/Python/benchmark.py to compare with.
#include "hddl/hddl.h"

#include <chrono>
#include <iostream>

/// Takes a domain, a problem, a plan and an execution. Prints the seconds of one repair for each
/// line that it reads.
int main(int argc, char **argv) {
  if (argc != 5)
    return 2;
  hddl::Session session(hddl::Problem::fromFiles({argv[1], argv[2]}));
  for (std::string line; std::getline(std::cin, line);) {
    session.readFiles({argv[3], argv[4]});
    auto start = std::chrono::steady_clock::now();
    if (!session.repair())
      return 1;
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::cout << taken.count() << '\n' << std::flush;
  }
}
