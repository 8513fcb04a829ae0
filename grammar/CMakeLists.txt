# Generates the parser at build time.
add_custom_command(
  OUTPUT HDDLLexer.cpp HDDLLexer.h HDDLParser.cpp HDDLParser.h
  COMMAND ${antlr} -Werror -Dlanguage=Cpp -no-listener -package hddl_grammar
    -o ${CMAKE_CURRENT_BINARY_DIR} -lib ${CMAKE_CURRENT_BINARY_DIR} HDDLLexer.g4 HDDLParser.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS HDDLLexer.g4 HDDLParser.g4
  COMMENT "Generating the HDDL parser"
  VERBATIM)

add_library(HDDLGrammar STATIC HDDLParser.cpp)
# The tools have a faster lexer of their own, which the tests compare with this one.
if(BUILD_TESTING)
  target_sources(HDDLGrammar PRIVATE HDDLLexer.cpp)
endif()
target_include_directories(HDDLGrammar SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR} ${ANTLR4_INCLUDE_DIR})
set_target_properties(HDDLGrammar PROPERTIES UNITY_BUILD OFF)
target_compile_options(HDDLGrammar PRIVATE -fno-char8_t -w)
# The archive starts faster, but it is not position-independent, so a shared library cannot hold it.
set(is_shared $<NOT:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>>)
target_link_libraries(HDDLGrammar INTERFACE
  $<IF:${is_shared},${ANTLR4_SHARED_LIBRARY},${ANTLR4_LIBRARY}> ${UUID_LIBRARY})
