set(tools hddl-opt hddl-plan hddl-verify hddl-rewrite hddl-repair hddl-disturb hddl-draw hddl-bench)
find_program(LOWDOWN lowdown)
if(NOT LOWDOWN)
  message(WARNING "lowdown is not installed, so there will be no man pages")
endif()

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(HDDLCommon STATIC ${common_sources})
target_include_directories(HDDLCommon PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(HDDLCommon PUBLIC HDDLBench)
hddl_target(HDDLCommon)
target_compile_definitions(HDDLCommon PRIVATE HDDL_VERSION="${PROJECT_VERSION}")

foreach(tool ${tools})
  add_executable(${tool} ${tool}/${tool}.cpp)
  target_link_libraries(${tool} PRIVATE HDDLCommon)
  hddl_target(${tool})
  if(HDDL_STATIC)
    target_link_options(${tool} PRIVATE -static-libstdc++ -static-libgcc)
  endif()
  install(TARGETS ${tool})
  install(FILES completion.bash RENAME ${tool}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  # The man page is the tool's page of the manual.
  if(LOWDOWN)
    set(page ${PROJECT_SOURCE_DIR}/docs/tools/${tool}.md)
    set(script ${CMAKE_CURRENT_SOURCE_DIR}/cmake/ManPage.cmake)
    add_custom_command(OUTPUT ${tool}.1 VERBATIM
      DEPENDS ${page} ${PROJECT_SOURCE_DIR}/docs/tools/common.md ${script}
      COMMAND ${CMAKE_COMMAND} -DLOWDOWN=${LOWDOWN} -DPAGE=${page} -DVERSION=${PROJECT_VERSION}
        -P ${script})
    list(APPEND man_pages ${CMAKE_CURRENT_BINARY_DIR}/${tool}.1)
  endif()
endforeach()

hddl_optimise_lightly(HDDLCommon ${tools})

add_custom_target(man ALL DEPENDS ${man_pages})
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
add_custom_target(programs DEPENDS ${tools})
add_custom_target(tools DEPENDS programs hddl man)

if(HDDL_PYTHON)
  add_subdirectory(python)
endif()
