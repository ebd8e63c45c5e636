// Building and inspecting VTK's meshes.
#ifndef USlipMeshes_h
#define USlipMeshes_h

#include "Call.h"

#include <uslip/coordinates.h>

#include <vtkDataSet.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>

#include <array>
#include <vector>

namespace uslip {

using Extent = std::array<int, 6>;
using Bounds = std::array<double, 6>;

Extent WholeExtent(const uslip_lattice& lattice);

/// The part of a lattice, whose indices start at 0, that lies in an extent.
uslip_lattice Crop(const uslip_lattice& lattice, const Extent& extent);

/// Gives `grid` an extent and the points of the lattice, which has that extent's size. A
/// rectilinear grid takes a Cartesian lattice in the order x, y, z.
void SetMesh(Call& call, vtkRectilinearGrid* grid, const uslip_lattice& lattice,
             const Extent& extent);
void SetMesh(Call& call, vtkStructuredGrid* grid, const uslip_lattice& lattice,
             const Extent& extent, uslip_type precision = USLIP_FLOAT64);

/// Gives poly data these points, and a vertex on each.
void SetVertices(vtkPolyData* data, vtkDataArray* positions);

/// False unless the data set is image data, a rectilinear grid or a structured grid.
bool GetExtent(vtkDataSet* grid, Extent& extent);

/// The data sets that have points: the object itself, or the leaves of a composite.
std::vector<vtkDataSet*> Leaves(vtkDataObject* data);

/// Makes `output` a shallow copy of `input`, of the same type, with leaves of its own to which
/// arrays can be added. The result matches Leaves(input) item for item.
std::vector<vtkDataSet*> CopyLeaves(vtkDataObject* input, vtkDataObject* output);

} // namespace uslip

#endif
