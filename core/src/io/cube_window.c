/* The file is read forwards, as a compressed one must be, in slabs of a few stored planes. A slab
 * is thick enough to fill whole cache lines of the output even if its planes lie across x. */
#include "io/cube_window.h"

#include "base/values.h"

enum {
  SLAB_PLANES = 8
};

const int* uslip_stored_axes(uslip_axis_order order) {
  static const int axes[USLIP_ORDER_END][3] = {
      [USLIP_XYZ] = {0, 1, 2}, [USLIP_ZYX] = {2, 1, 0}, [USLIP_XZY] = {0, 2, 1},
      [USLIP_YXZ] = {1, 0, 2}, [USLIP_YZX] = {1, 2, 0}, [USLIP_ZXY] = {2, 0, 1}};
  return axes[order];
}

typedef struct {
  uslip_cube_file* file;
  const uslip_cube_field* field;
  const uslip_window_request* request;
  const int* axes;
  const bool* reversed;
  uslip_window stored;  /* the request's window, along the stored axes */
  int together;         /* the components that one pass reads */
  int64_t row_length;   /* in values. Rows are read whole. */
  int64_t plane_length; /* of the rows that are read from one plane */
  double* slab;
  double* faces; /* room for two planes of a component that lies on faces */
} transfer;

/* Gives one plane of cells the means of their two faces. The planes are asked for in turn, so the
 * upper faces of one serve as the lower faces of the next. */
static uslip_status average_faces(uslip_context* context, const transfer* job, int component,
                                  int64_t plane, double* cells) {
  const uslip_cube_array* array = job->field->arrays[component];
  const int across = uslip_face_axis(job->field, component);
  const int64_t row = array->size[0];
  const int64_t length = row * (job->stored.size[1] + (across == 1));
  const int64_t last = plane + (across == 2);
  for (int64_t p = plane == 0 ? 0 : last; p <= last; ++p) {
    const int64_t first =
        ((job->stored.first[2] + p) * array->size[1] + job->stored.first[1]) * row;
    USLIP_TRY(job->file->kind->read(context, job->file, array, first, length,
                                    job->faces + p % 2 * length));
  }
  const double* lower = job->faces + plane % 2 * length;
  const double* upper = job->faces + last % 2 * length + (across == 0) + (across == 1) * row;
  for (int64_t j = 0; j < job->stored.size[1]; ++j) {
    for (int64_t i = 0; i < job->row_length; ++i) {
      cells[j * job->row_length + i] = (lower[j * row + i] + upper[j * row + i]) / 2;
    }
  }
  return USLIP_OK;
}

static uslip_status read_slab(uslip_context* context, const transfer* job, int component,
                              int64_t first_plane, int64_t planes) {
  const uslip_cube_field* field = job->field;
  const uslip_cube_array* array = field->arrays[component];
  const int64_t planes_before = array->rank == 4 ? component * field->size[2] : 0;
  for (int64_t n = 0; n < planes; ++n) {
    const int64_t plane = planes_before + job->stored.first[2] + first_plane + n;
    const int64_t row = plane * field->size[1] + job->stored.first[1];
    double* values = job->slab + n * job->plane_length;
    USLIP_TRY(field->on_faces
                  ? average_faces(context, job, component, first_plane + n, values)
                  : job->file->kind->read(context, job->file, array, row * job->row_length,
                                          job->plane_length, values));
  }
  return USLIP_OK;
}

static void place_slab(const transfer* job, int component, int64_t first_plane, int64_t planes) {
  const int64_t* whole = job->request->window.size;
  int64_t size[3] = {whole[0], whole[1], whole[2]};
  int64_t first[3] = {0};
  int64_t step[3] = {0};
  size[job->axes[2]] = planes;
  first[job->axes[2]] = first_plane;
  step[job->axes[0]] = job->together;
  step[job->axes[1]] = job->row_length;
  step[job->axes[2]] = job->plane_length;
  const double* corner = job->slab + job->stored.first[0] * job->together;
  for (int axis = 0; axis < 3; ++axis) {
    if (job->reversed[axis]) {
      corner += (size[axis] - 1) * step[axis];
      step[axis] = -step[axis];
      first[axis] = whole[axis] - first[axis] - size[axis];
    }
  }
  const int components = job->field->components;
  for (int64_t k = 0; k < size[2]; ++k) {
    for (int64_t j = 0; j < size[1]; ++j) {
      const double* from = corner + j * step[1] + k * step[2];
      const int64_t row = first[0] + whole[0] * (first[1] + j + whole[1] * (first[2] + k));
      for (int64_t i = 0; i < size[0]; ++i) {
        for (int c = 0; c < job->together; ++c) {
          uslip_set(job->request->values, (row + i) * components + component + c,
                    from[i * step[0] + c]);
        }
      }
    }
  }
}

static uslip_status read_pass(uslip_context* context, const transfer* job, int component,
                              bool is_glance) {
  const uslip_cube_field* field = job->field;
  const int64_t planes = job->stored.size[2];
  for (int64_t done = 0; done < planes; done += SLAB_PLANES) {
    const double passed = component + job->together * (double)done / (double)planes;
    USLIP_TRY(is_glance ? USLIP_OK : uslip_report_progress(context, passed / field->components));
    const int64_t thickness = uslip_min(SLAB_PLANES, planes - done);
    USLIP_TRY(read_slab(context, job, component, done, thickness));
    place_slab(job, component, done, thickness);
  }
  const int next = component + job->together;
  const bool leaves_array =
      next == field->components || field->arrays[next] != field->arrays[component];
  const uslip_cube_kind* kind = job->file->kind;
  return leaves_array && kind->verify && !is_glance ? kind->verify(context, job->file) : USLIP_OK;
}

uslip_status uslip_read_cube_window(uslip_context* context, uslip_cube_file* file,
                                    const uslip_cube_field* field, uslip_axis_order order,
                                    const bool reversed[3], const uslip_window_request* request,
                                    bool is_glance) {
  transfer job = {.file = file,
                  .field = field,
                  .request = request,
                  .axes = uslip_stored_axes(order),
                  .reversed = reversed};
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t first = request->window.first[job.axes[axis]];
    const int64_t size = job.stored.size[axis] = request->window.size[job.axes[axis]];
    job.stored.first[axis] = reversed[job.axes[axis]] ? field->size[axis] - first - size : first;
  }
  job.together = field->interleaved ? 3 : 1;
  job.row_length = job.together * field->size[0];
  job.plane_length = job.row_length * job.stored.size[1];
  const int64_t slab_length = job.plane_length * uslip_min(SLAB_PLANES, job.stored.size[2]);
  USLIP_NEED(job.slab = uslip_pool_take(context, request->scratch, slab_length, sizeof(double)));
  if (field->on_faces) {
    const int64_t room = 2 * (job.row_length + 1) * (job.stored.size[1] + 1);
    USLIP_NEED(job.faces = uslip_pool_take(context, request->scratch, room, sizeof(double)));
  }
  for (int component = 0; component < field->components; component += job.together) {
    USLIP_TRY(read_pass(context, &job, component, is_glance));
  }
  return USLIP_OK;
}
