# A script: makes NAME.1 from PAGE, a tool's page of the manual, and from the page that all tools share.
cmake_minimum_required(VERSION 3.25)
cmake_path(GET PAGE STEM tool)
cmake_path(GET PAGE PARENT_PATH folder)
file(READ ${PAGE} text)
file(READ ${folder}/common.md common)
string(REGEX REPLACE "^# [^\n]*\n" "" common "${common}")

string(REGEX REPLACE "^# ${tool}: ([^\n]*)\n\n((    [^\n]*\n)+)"
  "## Name\n\n${tool} - \\1\n\n## Synopsis\n\n\\2\n## Description\n" text "${text}")
string(REGEX REPLACE "\n## See also\n.*" "${common}" body "${text}")

# A man page cannot follow a link, so the pages that the links lead to are listed at its end.
string(REGEX MATCHALL "\\(\\.\\./[a-z-]+\\.md" pages "${text}${common}")
list(TRANSFORM pages REPLACE ".*/" "")
list(REMOVE_DUPLICATES pages)
list(JOIN pages ", " pages)
string(REGEX REPLACE "\\[([^][]+)\\]\\([^)]+\\)" "\\1" body "${body}")
file(GLOB others RELATIVE ${folder} ${folder}/hddl-*.md)
list(REMOVE_ITEM others ${tool}.md)
list(TRANSFORM others REPLACE "(.*)\\.md" "**\\1**(1)")
list(JOIN others ", " others)
string(APPEND body "\n## See also\n\n${others}\n\n"
  "The manual is in share/doc/hddl, beside the folder of the man pages: tutorial.md, ${pages}.\n")

string(REPLACE "cd docs/examples/" "cd share/doc/hddl/examples/" body "${body}")
string(REGEX MATCHALL "## [^\n]+" headings "${body}")
foreach(heading ${headings})
  string(SUBSTRING ${heading} 1 -1 raised)
  string(TOUPPER ${raised} raised)
  string(REPLACE "${heading}\n" "${raised}\n" body "${body}")
endforeach()
file(WRITE ${tool}.1.md "${body}")
execute_process(OUTPUT_VARIABLE troff COMMAND_ERROR_IS_FATAL ANY COMMAND ${LOWDOWN} -s -Tman
  --out-no-smarty -m title=${tool} -m section=1 -m "source=hddl ${VERSION}" ${tool}.1.md)

# The form that whatis expects.
string(REPLACE ".SH\n" ".SH " troff "${troff}")
string(REGEX REPLACE ".SH NAME\n(.[LP]P\n)?[^ ]+ [^ ]+ " ".SH NAME\n${tool} \\\\- " troff "${troff}")
file(WRITE ${tool}.1 "${troff}")
