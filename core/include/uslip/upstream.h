/* What a front end that can see its pipeline may add to a data set's `upstream_fields`. These facts
 * are about the steps since the origin: the nearest of our filters upstream, apart from
 * USlipRebuildGrid, or else the start of the pipeline.
 *
 * A step with several inputs gives several paths to a start. The main path takes the first input of
 * each, or at Append Attributes the first that has a record. Facts of time and the record are those
 * of the main path.
 *
 * If one of those steps dropped "vtkGhostType" and "vtkValidPointMask" but kept every point, the
 * list also has these arrays as they were, on points or on cells, for each leaf in turn. */
#ifndef USLIP_UPSTREAM_H
#define USLIP_UPSTREAM_H

/* Field data: the 3 x 3 matrix, by rows, by which those steps have turned and scaled the mesh.
 * The matrix of each other path that brings a mesh follows it. */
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
/* One value, which is 1 if it is ParaView's reader of a series of files. That reader numbers them
 * 0, 1, 2 if it finds no times. The list also has each array of the start's field data that has one
 * value and "time" in its name, in either case. */
#define USLIP_FILE_SERIES_ARRAY "USlipStartsAtFileSeries"

/* Field data of one value. It is 1 if a Temporal Interpolator anywhere upstream lists a time step
 * that its input does not have. */
#define USLIP_NEW_STEPS_ARRAY "USlipHasInterpolatedSteps"

/* Field data of UTF-8 bytes: a line for each step back to the start of the pipeline, the nearest
 * first. Tabs separate its words. The first word is VTK's class, and the others are about the
 * output:
 *
 * - "solid": it is a structured grid with at least four points along each axis.
 * - "unturned NAME": it has turned or mirrored the mesh, but not this vector.
 * - "remade NAME": its array of this name is not the very one that the input has.
 * - "moved": the input has no point with the indices of one of its own, or has it elsewhere.
 * - "points NAME", "cells NAME": it has this array, which is not one of VTK's own.
 * - "aside": it is Append Attributes, and the path takes another input than the main one.
 * - "taken points NAME", "taken cells NAME": on such a path, the main input has this array.
 *
 * The main path comes first, and an empty line comes before each other one. */
#define USLIP_STEPS_ARRAY "USlipSteps"

#endif
