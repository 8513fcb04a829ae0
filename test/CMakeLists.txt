find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(LIT_SCRIPT NAMES lit.py lit HINTS ${llvm_prefix}/build/utils/lit REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS Unit/*.cpp)
add_executable(hddl-unit-tests ${unit_sources})
set_target_properties(hddl-unit-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hddl-unit-tests PRIVATE HDDLAPI HDDLGrammar HDDLWarnings GTest::gtest_main)
include(GoogleTest)
gtest_discover_tests(hddl-unit-tests DISCOVERY_MODE PRE_TEST)

add_subdirectory(Fuzz)
add_executable(example-agent ${PROJECT_SOURCE_DIR}/docs/examples/agent/agent.cpp)
set_target_properties(example-agent PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example-agent PRIVATE hddl::hddl HDDLWarnings)

# Each folder of lit tests is one ctest test.
set(HDDL_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
  "Third-party benchmarks; the tests in test/Data run only if this exists")
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
file(GLOB lit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.test)
list(TRANSFORM lit_tests REPLACE "/.*" "")
list(REMOVE_DUPLICATES lit_tests)
if(NOT EXISTS ${HDDL_DATA_DIR}/repair-suite)
  list(REMOVE_ITEM lit_tests Data)
endif()
foreach(area ${lit_tests})
  add_test(NAME lit.${area} COMMAND Python3::Interpreter ${LIT_SCRIPT} -sv --no-progress-bar
    ${CMAKE_CURRENT_BINARY_DIR}/${area})
endforeach()
