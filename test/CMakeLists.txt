find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(LIT_SCRIPT NAMES lit.py lit HINTS ${llvm_prefix}/build/utils/lit REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS Unit/*.cpp)
add_executable(hddl-unit-tests ${unit_sources})
set_target_properties(hddl-unit-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hddl-unit-tests PRIVATE HDDLSession HDDLGrammar HDDLWarnings GTest::gtest_main)
include(GoogleTest)
gtest_discover_tests(hddl-unit-tests DISCOVERY_MODE PRE_TEST)

# These see the installed header and the shared library, and nothing else. A sanitizer cannot run
# under a limit on address space.
add_executable(hddl-library-tests Library/SessionTest.cpp Library/EventTest.cpp Library/NumberTest.cpp
  Library/CheckTest.cpp)
if(NOT HDDL_SANITIZE)
  target_sources(hddl-library-tests PRIVATE Library/MemoryTest.cpp)
endif()
set_target_properties(hddl-library-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hddl-library-tests PRIVATE hddl::hddl HDDLWarnings GTest::gtest_main ${CMAKE_DL_LIBS})
gtest_discover_tests(hddl-library-tests DISCOVERY_MODE PRE_TEST)

add_subdirectory(Fuzz)
add_executable(example-agent ${PROJECT_SOURCE_DIR}/docs/examples/agent/agent.cpp)
add_executable(agent-0.1.0 Released/0.1.0/agent.cpp)
add_executable(long-run-benchmark Library/LongRunBenchmark.cpp)
add_executable(repair-benchmark Library/RepairBenchmark.cpp)
foreach(agent example-agent agent-0.1.0 long-run-benchmark repair-benchmark)
  set_target_properties(${agent} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${agent} PRIVATE hddl::hddl HDDLWarnings)
endforeach()

if(HDDL_PYTHON)
  add_subdirectory(Python)
endif()

# Each folder of lit tests is one ctest test.
set(HDDL_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
  "Third-party benchmarks; the tests in test/Data run only if this exists")
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
file(GLOB lit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.test)
list(TRANSFORM lit_tests REPLACE "/.*" "")
list(REMOVE_DUPLICATES lit_tests)
if(NOT EXISTS ${HDDL_DATA_DIR}/repair-suite)
  list(REMOVE_ITEM lit_tests Data)
  set(skipped "the tests in test/Data were skipped, since there is no ${HDDL_DATA_DIR}")
  add_test(NAME lit.Data COMMAND ${CMAKE_COMMAND} -E echo ${skipped})
  set_tests_properties(lit.Data PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  set(closing_words "set(CTEST_CUSTOM_POST_TEST [[\"${CMAKE_COMMAND}\" -E echo \"note: ${skipped}\"]])")
endif()
file(WRITE ${PROJECT_BINARY_DIR}/CTestCustom.cmake "${closing_words}\n")
foreach(area ${lit_tests})
  add_test(NAME lit.${area} COMMAND Python3::Interpreter ${LIT_SCRIPT} -sv --no-progress-bar
    ${CMAKE_CURRENT_BINARY_DIR}/${area})
endforeach()
