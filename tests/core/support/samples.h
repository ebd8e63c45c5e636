/* The files of tests/data/small, and reading all that is in one. For the tests of uslip_io and the
 * fuzzers, which define USLIP_SMALL_FILES as that folder. */
#ifndef USLIP_TESTS_SAMPLES_H
#define USLIP_TESTS_SAMPLES_H

#include "base/status.h"
#include "io/format.h"
#include "uslip/seeds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  SEED_FORMAT = -1,
  UNNUMBERED_FORMAT = -2, /* one that has no uslip_format */
  PATH_SIZE = 4096,
  LARGEST_SAMPLE = 16 << 10
};

typedef struct {
  const char* folder;
  int format;
  const char* names[2]; /* the file to open, and the text beside it if it has one */
} sample;

/* The parser of a sample whose format has no number. */
static inline const uslip_format_reader* parser_of(const sample* of) {
  return strcmp(of->folder, "amrvac") == 0 ? &uslip_amrvac_reader : &uslip_cube_reader;
}

static const sample samples[] = {
    {"lare3d", USLIP_LARE3D, {"0001.sdf", "lare3d.dat"}},
    {"lare3d", USLIP_LARE3D, {"plane.sdf"}},
    {"dumfric", USLIP_DUMFRIC, {"faces.nc"}},
    {"dumfric", USLIP_DUMFRIC, {"nodes.nc"}},
    {"dumfric", USLIP_DUMFRIC, {"edges.nc"}},
    {"ufit", USLIP_UFIT, {"plain.bin"}},
    {"ufit", USLIP_UFIT, {"appended.bin"}},
    {"ufit", USLIP_UFIT, {"separate.bin"}},
    {"arms", USLIP_ARMS, {"flicks.0000001", "flicks.hdr"}},
    {"arms", USLIP_ARMS, {"bfield.0000001", "bfield.hdr"}},
    {"amrvac", UNNUMBERED_FORMAT, {"data0000.dat", "amrvac.par"}},
    {"amrvac", UNNUMBERED_FORMAT, {"data0001.dat"}},
    {"idl", UNNUMBERED_FORMAT, {"plain.sav"}},
    {"idl", UNNUMBERED_FORMAT, {"compressed.sav"}},
    {"numpy", UNNUMBERED_FORMAT, {"b.npy"}},
    {"wiegelmann", UNNUMBERED_FORMAT, {"Bout.bin", "grid.ini"}},
    {"seeds", SEED_FORMAT, {"text0.inp"}},
    {"seeds", SEED_FORMAT, {"text1.inp"}},
    {"seeds", SEED_FORMAT, {"text2.inp"}},
    {"seeds", SEED_FORMAT, {"binary0.inp"}},
    {"seeds", SEED_FORMAT, {"binary1.inp"}},
    {"seeds", SEED_FORMAT, {"binary2.inp"}},
};

enum {
  SAMPLE_COUNT = sizeof samples / sizeof samples[0]
};

/* A sample in a temporary folder, with its original bytes. */
typedef struct {
  const sample* of;
  int file_count;
  char folder[PATH_SIZE / 2];
  char paths[2][PATH_SIZE];
  uint8_t bytes[2][LARGEST_SAMPLE];
  size_t sizes[2];
} sample_copy;

static inline void write_file(const char* path, const void* bytes, size_t size) {
  unlink(path); /* overwriting makes some file systems flush */
  FILE* file = fopen(path, "wb");
  if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
    abort();
  }
}

static inline void restore_file(const sample_copy* copy, int file) {
  write_file(copy->paths[file], copy->bytes[file], copy->sizes[file]);
}

static inline void copy_sample(const sample* of, sample_copy* copy) {
  copy->of = of;
  copy->file_count = of->names[1] ? 2 : 1;
  const char* temporary = getenv("TMPDIR");
  snprintf(copy->folder, sizeof copy->folder, "%s/uslip é XXXXXX", temporary ? temporary : "/tmp");
  if (!mkdtemp(copy->folder)) {
    abort();
  }
  for (int i = 0; i < copy->file_count; ++i) {
    char original[PATH_SIZE];
    snprintf(original, sizeof original, "%s/%s/%s", USLIP_SMALL_FILES, of->folder, of->names[i]);
    FILE* file = fopen(original, "rb");
    if (!file) {
      abort();
    }
    copy->sizes[i] = fread(copy->bytes[i], 1, LARGEST_SAMPLE, file);
    fclose(file);
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", copy->folder, of->names[i]);
    memcpy(copy->paths[i], path, sizeof path);
    restore_file(copy, i);
  }
}

static inline void remove_sample(const sample_copy* copy) {
  for (int i = 0; i < copy->file_count; ++i) {
    unlink(copy->paths[i]);
  }
  rmdir(copy->folder);
}

/* Reads the whole block, and then the far corner as another rank would. */
static inline uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                         int64_t block, int variable) {
  const uslip_contents* contents = uslip_snapshot_contents(snapshot);
  const int64_t* size = contents->blocks[block].size;
  const uslip_window windows[] = {{{0, 0, 0}, {size[0], size[1], size[2]}},
                                  {{size[0] - 1, size[1] - 1, size[2] - 1}, {1, 1, 1}}};
  const uslip_variable* about = &contents->variables[variable];
  const uslip_output values = {
      uslip_allocate(context, size[0] * size[1] * size[2], about->components * sizeof(double)),
      about->type};
  uslip_status status = values.data ? USLIP_OK : USLIP_OUT_OF_MEMORY;
  for (int i = 0; i < 2 && status == USLIP_OK; ++i) {
    status = uslip_snapshot_read(context, snapshot, block, variable, &windows[i], values);
  }
  uslip_free(values.data);
  return status;
}

static inline uslip_status open_sample(uslip_context* context, const sample_copy* copy,
                                       bool on_nodes, uslip_snapshot** snapshot) {
  double time;
  const char* path = copy->paths[0];
  const uslip_snapshot_options options = {on_nodes, USLIP_AUTOMATIC};
  if (copy->of->format == UNNUMBERED_FORMAT) {
    const uslip_snapshot_source source = {.reader = parser_of(copy->of), .path = path};
    USLIP_TRY(uslip_source_time(context, &source, &time));
    return uslip_source_open(context, &source, snapshot);
  }
  USLIP_TRY(uslip_snapshot_time(context, copy->of->format, path, &time));
  return uslip_snapshot_open(context, copy->of->format, path, &options, snapshot);
}

static inline uslip_status read_snapshot(uslip_context* context, const sample_copy* copy,
                                         bool on_nodes) {
  uslip_snapshot* snapshot;
  USLIP_TRY(open_sample(context, copy, on_nodes, &snapshot));
  const int count = uslip_snapshot_contents(snapshot)->variable_count;
  const int64_t reads = uslip_snapshot_contents(snapshot)->block_count * count;
  uslip_status status = USLIP_OK;
  for (int64_t i = 0; i < reads && status == USLIP_OK; ++i) {
    status = read_variable(context, snapshot, i / count, (int)(i % count));
  }
  uslip_snapshot_close(snapshot);
  return status;
}

/* `data` is a sample_copy. */
static inline uslip_status read_sample(uslip_context* context, void* data) {
  const sample_copy* copy = data;
  if (copy->of->format == SEED_FORMAT) {
    const uslip_seed_options options = {USLIP_SPHERICAL, 1};
    uslip_seed_file* seeds;
    USLIP_TRY(uslip_seed_file_read(context, copy->paths[0], &options, &seeds));
    uslip_seed_file_destroy(seeds);
    return USLIP_OK;
  }
  if (copy->of->format == USLIP_LARE3D) {
    USLIP_TRY(read_snapshot(context, copy, true));
  }
  return read_snapshot(context, copy, false);
}

#endif
