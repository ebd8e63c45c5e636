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

/* These are about the start of the pipeline, wherever the origin is. The first two are its field
 * data, if it has them: a reader's mark that its files hold no time and, if the numbers in their
 * names are uneven, the two places between which they first jump. */
#define USLIP_UNTIMED_ARRAY "USlipUntimed"
#define USLIP_GAP_ARRAY "USlipGapInSeries"
/* Its first and last time, and its number of steps. They are given only if a later filter has
 * chosen other steps, and none has shifted or scaled the times. */
#define USLIP_FIRST_TIMES_ARRAY "USlipFirstTimes"

/* Field data of UTF-8 bytes: a line for each step back to the start of the pipeline, the nearest
 * first. Tabs separate its words. The first word is VTK's class, and the others are about the
 * output:
 *
 * - "solid": it is a structured grid with at least four points along each axis.
 * - "moved": the input has no point with the indices of one of its own, or has it elsewhere.
 * - "points NAME", "cells NAME": it has this array, which is not one of VTK's own. */
#define USLIP_STEPS_ARRAY "USlipSteps"

#endif
