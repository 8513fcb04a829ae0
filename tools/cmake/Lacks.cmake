# Whoever lacks one package most likely lacks others, so each such error names them all.

# hddl_lacks(TEXT...) stops the configuration.
function(hddl_lacks)
  set(packages "g++ antlr4 libantlr4-runtime-dev uuid-dev llvm-19-dev libcadical-dev")
  if(HDDL_PYTHON)
    string(APPEND packages " python3-dev")
  endif()
  message(FATAL_ERROR ${ARGN} "\nOn Debian, this installs all that the build needs:\n"
    "  sudo apt install ${packages}\n")
endfunction()

if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX} AND NOT CMAKE_TOOLCHAIN_FILE)
  find_program(any_compiler NAMES c++ g++ clang++ NO_CACHE)
  if(NOT any_compiler)
    hddl_lacks("No C++ compiler was found.")
  endif()
endif()
