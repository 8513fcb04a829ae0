# The extension module, and what a wheel holds besides the Python sources.
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  hddl_lacks("Python 3.10 or later was not found, or not its headers.")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

# In the build folder, python/ is a place to import the package from.
set(package ${PROJECT_BINARY_DIR}/python/hddl)
file(MAKE_DIRECTORY ${package})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/hddl hddl/*)
foreach(entry ${entries})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/hddl/${entry} ${package}/${entry} SYMBOLIC)
endforeach()

nanobind_add_module(python NB_SUPPRESS_WARNINGS NOMINSIZE NOSTRIP NB_DOMAIN hddl
  src/Module.cpp src/Unlocked.cpp)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
set_target_properties(python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH $ORIGIN)
target_compile_definitions(python PRIVATE HDDL_VERSION="${PROJECT_VERSION}")
target_link_libraries(python PRIVATE HDDLAPI HDDLWarnings)
# Another module of the process may hold another LLVM.
target_link_options(python PRIVATE -Wl,--exclude-libs,ALL)

if(NOT SKBUILD)
  return()
endif()
install(TARGETS python LIBRARY DESTINATION hddl COMPONENT python)
install(TARGETS ${tools} RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
install(FILES ${man_pages} DESTINATION ${SKBUILD_DATA_DIR}/share/man/man1 COMPONENT python)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${SKBUILD_DATA_DIR}/share/doc/hddl
  COMPONENT python USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

# The module cannot hold ANTLR's archive, so the shared runtime lies beside it.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ANTLR4_SHARED_LIBRARY} OUTPUT_VARIABLE headers
  COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "SONAME +([^\n]+)" _ "${headers}")
file(REAL_PATH ${ANTLR4_SHARED_LIBRARY} runtime)
install(FILES ${runtime} RENAME ${CMAKE_MATCH_1} DESTINATION hddl COMPONENT python)

hddl_install_notice(nanobind ${nanobind_DIR}/../../nanobind-${nanobind_VERSION}.dist-info/licenses/LICENSE)
