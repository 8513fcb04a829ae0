# Finds LLVM's ADT and Support. LLVM's own CMake package asks for many libraries that they do not need.
set(llvm_way_out "On Debian, install llvm-19-dev. Elsewhere, install LLVM 19 or later with its \
static libraries. Then configure with -DLLVM_CONFIG=/path/to/its/llvm-config.")
find_package(Threads REQUIRED)
find_program(LLVM_CONFIG NAMES llvm-config-19 llvm-config-20 llvm-config-21 llvm-config)
if(NOT LLVM_CONFIG)
  hddl_lacks("LLVM 19 or later is needed, and there is no llvm-config. ${llvm_way_out}")
endif()
foreach(query version includedir libdir bindir prefix)
  execute_process(COMMAND ${LLVM_CONFIG} --${query} OUTPUT_VARIABLE llvm_${query}
    OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed)
  if(failed)
    hddl_lacks("'${LLVM_CONFIG} --${query}' failed. ${llvm_way_out}")
  elseif(llvm_version VERSION_LESS 19)
    hddl_lacks("LLVM 19 or later is needed, but ${LLVM_CONFIG} is of LLVM ${llvm_version}. ${llvm_way_out}")
  endif()
endforeach()

set(llvm_libraries ${llvm_libdir}/libLLVMSupport.a ${llvm_libdir}/libLLVMDemangle.a)
foreach(file ${llvm_includedir}/llvm/ADT/ArrayRef.h ${llvm_libraries})
  if(NOT EXISTS ${file})
    hddl_lacks("LLVM ${llvm_version} is installed without ${file}. ${llvm_way_out}")
  endif()
endforeach()

add_library(HDDLLLVM INTERFACE)
target_include_directories(HDDLLLVM SYSTEM INTERFACE ${llvm_includedir})
target_link_libraries(HDDLLLVM INTERFACE ${llvm_libraries} Threads::Threads)

string(REGEX MATCH "^[0-9]+" llvm_major ${llvm_version})
hddl_install_notice(LLVM /usr/share/doc/llvm-${llvm_major}-dev/copyright
  ${llvm_includedir}/llvm/Support/LICENSE.TXT /usr/share/licenses/llvm/LICENSE.TXT)
