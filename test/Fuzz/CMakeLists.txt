# Without libFuzzer the targets are only compiled, so that they cannot rot.
add_custom_target(fuzzers)
foreach(format model plan execution results)
  if(HDDL_SANITIZE MATCHES fuzzer)
    add_executable(fuzz-${format} fuzz-${format}.cpp)
    target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
    set_target_properties(fuzz-${format} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  else()
    add_library(fuzz-${format} OBJECT fuzz-${format}.cpp)
  endif()
  target_link_libraries(fuzz-${format} PRIVATE HDDLBench HDDLWarnings)
  target_compile_definitions(fuzz-${format} PRIVATE
    EXAMPLES="${PROJECT_SOURCE_DIR}/docs/examples")
  add_dependencies(fuzzers fuzz-${format})
endforeach()
