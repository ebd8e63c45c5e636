add_library(uslip STATIC
  src/base/context.c
  src/base/memory.c
  src/base/memory_limit.c
  src/base/parallel.c
  src/base/processes.c
  src/base/units.c

  src/fields/analytic.c
  src/fields/box.c
  src/fields/components.c
  src/fields/region.c

  src/footpoints/footpoints.c

  src/nulls/cells.c
  src/nulls/classify.c
  src/nulls/nulls.c
  src/nulls/trilinear.c
  src/nulls/wedges.c

  src/pfss/model.c
  src/pfss/photosphere.c
  src/pfss/profiles.c
  src/pfss/sample.c
  src/pfss/terms.c

  src/grid/box_tree.c
  src/grid/choose_geometry.c
  src/grid/coordinates.c
  src/grid/domain.c
  src/grid/end_planes.c
  src/grid/fetch_patches.c
  src/grid/fill_patch.c
  src/grid/find_block.c
  src/grid/geometry.c
  src/grid/make_grids.c
  src/grid/neighbours.c
  src/grid/periods.c
  src/grid/place_meshes.c
  src/grid/plan_patch.c
  src/grid/recognise.c
  src/grid/share_meshes.c
  src/grid/transfer.c
  src/grid/wall.c

  src/slippage/pieces.c
  src/slippage/pole.c
  src/slippage/published.c
  src/slippage/quantities.c
  src/slippage/revolve.c
  src/slippage/run.c
  src/slippage/scales.c
  src/slippage/shared_nodes.c
  src/slippage/slippage.c
  src/slippage/stencil.c
  src/slippage/sweep.c

  src/trace/batches.c
  src/trace/brick.c
  src/trace/chart.c
  src/trace/fill_brick.c
  src/trace/half.c
  src/trace/line_output.c
  src/trace/lines.c
  src/trace/map.c
  src/trace/probe.c
  src/trace/sampling.c
  src/trace/seed_order.c
  src/trace/squashing.c
  src/trace/step.c
  src/trace/store.c
  src/trace/tracer.c
  src/trace/walk.c
)
uslip_add_vector_sources(uslip src/slippage/kernel.c src/trace/march.c)
add_library(USlip::uslip ALIAS uslip)
uslip_configure_core_target(uslip)
uslip_add_vector_sources(uslip src/pfss/kernels.c)
target_link_libraries(uslip PUBLIC m)

find_package(OpenMP COMPONENTS C)
if(OpenMP_C_FOUND)
  target_link_libraries(uslip PRIVATE OpenMP::OpenMP_C)
else()
  message(WARNING "No OpenMP: USlip will use one thread")
  target_compile_options(uslip PRIVATE -Wno-unknown-pragmas)
endif()

if(USLIP_BUILD_IO)
  add_subdirectory(src/io)
endif()
