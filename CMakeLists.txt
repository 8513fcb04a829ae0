cmake_minimum_required(VERSION 3.25)
project(hddl VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "HTN plan repair and planning for HDDL")

option(HDDL_WERROR "Treat compiler warnings as errors" OFF)
option(HDDL_STATIC "Link the C++ runtime into the tools, which shortens their start-up" ON)
set(HDDL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-ffunction-sections -fdata-sections -fvisibility=hidden)
add_link_options(-Wl,--gc-sections)
if(HDDL_SANITIZE)
  add_compile_options(-fsanitize=${HDDL_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${HDDL_SANITIZE})
  set(HDDL_STATIC OFF)
endif()

add_library(HDDLWarnings INTERFACE)
target_compile_options(HDDLWarnings INTERFACE
  -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${HDDL_WERROR}>:-Werror>)
# Clang reports a deprecation inside the std::stable_sort of libstdc++ 12.
target_compile_options(HDDLWarnings INTERFACE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)

# LLVM's own CMake package asks for many libraries that ADT and Support do not need here.
find_package(Threads REQUIRED)
find_program(LLVM_CONFIG NAMES llvm-config-19 llvm-config REQUIRED)
foreach(query includedir libdir bindir prefix)
  execute_process(COMMAND ${LLVM_CONFIG} --${query} OUTPUT_VARIABLE llvm_${query}
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
add_library(HDDLLLVM INTERFACE)
target_include_directories(HDDLLLVM SYSTEM INTERFACE ${llvm_includedir})
target_link_libraries(HDDLLLVM INTERFACE
  ${llvm_libdir}/libLLVMSupport.a ${llvm_libdir}/libLLVMDemangle.a Threads::Threads)

include(GNUInstallDirs)
add_subdirectory(grammar)
add_subdirectory(lib)
add_subdirectory(tools)

install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hddl maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, gnuplot-nox")
include(CPack)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(test)
endif()
