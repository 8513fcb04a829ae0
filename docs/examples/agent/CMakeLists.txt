cmake_minimum_required(VERSION 3.16)
project(agent CXX)

find_package(hddl REQUIRED)
add_executable(agent agent.cpp)
target_link_libraries(agent PRIVATE hddl::hddl)
