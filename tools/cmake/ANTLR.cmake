# Finds ANTLR's generator and its C++ runtime, and checks that they fit. Sets `antlr` to the command.
set(ANTLR4_JAR "" CACHE FILEPATH "An ANTLR jar to run instead of the antlr4 command")
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime)
find_library(ANTLR4_LIBRARY NAMES libantlr4-runtime.a antlr4-runtime)
find_library(ANTLR4_SHARED_LIBRARY antlr4-runtime)
if(NOT ANTLR4_INCLUDE_DIR OR NOT ANTLR4_SHARED_LIBRARY)
  hddl_lacks("ANTLR's C++ runtime was not found.")
endif()
find_library(UUID_LIBRARY uuid)
if(NOT UUID_LIBRARY)
  hddl_lacks("libuuid, which ANTLR's C++ runtime uses, was not found.")
endif()
if(ANTLR4_JAR)
  find_package(Java REQUIRED COMPONENTS Runtime)
  set(antlr ${Java_JAVA_EXECUTABLE} -jar ${ANTLR4_JAR})
else()
  find_program(ANTLR4_COMMAND antlr4)
  set(antlr ${ANTLR4_COMMAND})
endif()

execute_process(COMMAND ${antlr} OUTPUT_VARIABLE banner ERROR_QUIET)
if(NOT banner MATCHES "Version (([0-9]+\\.[0-9]+)[.0-9]*)")
  hddl_lacks("ANTLR's generator does not run. To use a jar, configure with "
    "-DANTLR4_JAR=/path/to/antlr-complete.jar.")
endif()
set(generator_version ${CMAKE_MATCH_1})
set(generator_series ${CMAKE_MATCH_2})

# Only newer runtimes have their version in a header.
file(REAL_PATH ${ANTLR4_SHARED_LIBRARY} runtime_marks)
if(EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h)
  file(STRINGS ${ANTLR4_INCLUDE_DIR}/Version.h parts REGEX "define ANTLRCPP_VERSION_(MAJOR|MINOR|PATCH) ")
  list(TRANSFORM parts REPLACE ".* " "")
  list(JOIN parts . runtime_marks)
endif()

# Up to 4.9 any two fit. 4.10 changed the generated tables, and later series the runtime's interface.
if(runtime_marks MATCHES "((4\\.[0-9]+)[.0-9]*)$")
  set(runtime_version ${CMAKE_MATCH_1})
  set(runtime_series ${CMAKE_MATCH_2})
  if(NOT generator_series VERSION_EQUAL runtime_series AND
     (generator_series VERSION_GREATER 4.9 OR runtime_series VERSION_GREATER 4.9))
    message(FATAL_ERROR "The ANTLR generator ${generator_version} does not fit the ANTLR C++ runtime "
      "${runtime_version}. Get the complete jar of ANTLR ${runtime_version}, and configure with "
      "-DANTLR4_JAR=/path/to/antlr-${runtime_version}-complete.jar.")
  endif()
endif()

hddl_install_notice(ANTLR /usr/share/doc/libantlr4-runtime-dev/copyright
  ${ANTLR4_INCLUDE_DIR}/../../share/doc/libantlr4/LICENSE.txt)
