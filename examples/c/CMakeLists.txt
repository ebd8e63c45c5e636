# A project of its own: cmake -S . -B build -DCMAKE_PREFIX_PATH=<where USlip is installed>
cmake_minimum_required(VERSION 3.16)
project(Simulation C)

find_package(USlip 1.0 REQUIRED)
add_executable(simulation simulation.c)
target_link_libraries(simulation PRIVATE USlip::uslip m)
