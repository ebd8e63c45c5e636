/* What a front end that can see its pipeline may add to a data set's `upstream_fields`. These facts
 * are about the steps since the origin: the nearest of our filters upstream, apart from
 * USlipRebuildGrid, or else the start of the pipeline.
 *
 * If one of those steps dropped "vtkGhostType" and "vtkValidPointMask" but kept every point, the
 * list also has these arrays as they were, on points or on cells, for each leaf in turn. */
#ifndef USLIP_UPSTREAM_H
#define USLIP_UPSTREAM_H

/* Field data: the 3 x 3 matrix, by rows, by which those steps have turned and scaled the mesh. */
#define USLIP_MOTION_ARRAY "USlipMotion"

/* Field data of one value. It is 1 if nothing can have moved the mesh before those steps: the
 * origin is one of our filters, or has an array whose label still has this mark. */
#define USLIP_WHOLE_MOTION_ARRAY "USlipMotionIsWhole"
#define USLIP_LABEL_MARK " USlip:"

#endif
