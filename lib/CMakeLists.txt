# What a target of ours is built with.
function(hddl_target name)
  target_link_libraries(${name} PRIVATE HDDLWarnings)
  if(name STREQUAL HDDLIR)
    target_precompile_headers(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tools/cmake/Precompiled.h)
  else()
    target_precompile_headers(${name} REUSE_FROM HDDLIR)
  endif()
  # A precompiled header fits only code that is position-independent in the same way.
  target_compile_options(${name} PRIVATE -fPIC)
  # GCC would spend a tenth of its time collecting garbage, to save memory that is not short.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=600000>)
endfunction()

# For code in which a search or a check spends no time to speak of. It compiles a third faster.
function(hddl_optimise_lightly)
  foreach(name ${ARGN})
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()

# hddl_library(NAME FOLDER...) links to the library before it. A folder includes only from those
# listed before it. Small folders share a library, since each one costs seconds to compile, whatever
# its size.
function(hddl_library name)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(HDDL${name} STATIC ${sources})
  target_include_directories(HDDL${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(HDDL${name} PUBLIC ${library_below})
  hddl_target(HDDL${name})
  set(library_below HDDL${name} PARENT_SCOPE)
endfunction()

set(library_below HDDLLLVM)
hddl_library(IR Support IR)
hddl_library(Frontend Frontend)
hddl_library(Verify Analysis State Tree Execution Verify)
hddl_library(Passes Pass Passes)
hddl_library(Search Ground Search)
hddl_library(Repair Numbers Target Repair)
hddl_library(Toolkit Explain Toolkit Draw)
hddl_library(Session Session)
hddl_library(API API)
set(library_below HDDLToolkit) # The public library has no use for this one.
hddl_library(Bench Bench)

target_link_libraries(HDDLFrontend PRIVATE HDDLGrammar)
target_link_libraries(HDDLSearch PRIVATE HDDLCaDiCaL)
target_include_directories(HDDLAPI PUBLIC API)
hddl_optimise_lightly(HDDLPasses HDDLToolkit HDDLAPI HDDLBench)
# Of the copies of an inline function the linker keeps the first, which must be a fully optimised one.
target_link_options(HDDLToolkit INTERFACE
  $<TARGET_OBJECTS:HDDLSearch> $<TARGET_OBJECTS:HDDLVerify>
  "$<FILTER:$<TARGET_OBJECTS:HDDLIR>,INCLUDE,[.]o$>")

# The public library. It holds LLVM, whose symbols do not get out, and loads the ANTLR runtime.
add_library(hddl SHARED $<TARGET_OBJECTS:HDDLAPI>)
add_library(hddl::hddl ALIAS hddl)
set_target_properties(hddl PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 2)
target_compile_features(hddl PUBLIC cxx_std_17)
target_sources(hddl PUBLIC FILE_SET HEADERS BASE_DIRS API FILES API/hddl/hddl.h)
target_link_libraries(hddl PRIVATE HDDLSession)
target_link_options(hddl PRIVATE -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/API/exports.map)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hddl)
write_basic_package_version_file(hddlConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS hddl EXPORT hddl FILE_SET HEADERS INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT hddl NAMESPACE hddl:: FILE hddlConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hddlConfigVersion.cmake DESTINATION ${package_dir})
