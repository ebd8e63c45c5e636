/* Telling every process about every mesh. Only axes travel, never points or fields. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "geometry/sketch.h"

#include <string.h>

enum {
  CORNER_VALUES = 24
};

static void note_corners(const uslip_block* block, uslip_mesh* mesh) {
  for (int corner = 0; corner < 8; ++corner) {
    int64_t index[3];
    for (int a = 0; a < 3; ++a) {
      index[a] = corner >> a & 1 ? block->size[a] - 1 : 0;
    }
    mesh->corners[corner] = uslip_node_position(block, index);
  }
}

static double* pack(const uslip_mesh* mesh, double* to) {
  memcpy(to, mesh->corners, sizeof mesh->corners);
  to += CORNER_VALUES;
  for (int a = 0; a < 3; ++a) {
    *to++ = mesh->coordinate[a];
    *to++ = (double)mesh->size[a];
    memcpy(to, mesh->values[a], mesh->size[a] * sizeof(double));
    to += mesh->size[a];
  }
  return to;
}

static double* unpack(double* from, uslip_mesh* mesh) {
  memcpy(mesh->corners, from, sizeof mesh->corners);
  from += CORNER_VALUES;
  for (int a = 0; a < 3; ++a) {
    mesh->coordinate[a] = (int)*from++;
    mesh->size[a] = (int64_t)*from++;
    mesh->values[a] = from;
    from += mesh->size[a];
  }
  return from;
}

static uslip_status pack_own(uslip_context* context, uslip_assembly* assembly,
                             const uslip_domain* domain, uslip_parcel* own) {
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const int64_t* size = assembly->local_meshes[n].size;
    own->count += CORNER_VALUES + 6 + size[0] + size[1] + size[2];
  }
  double* next = own->values =
      uslip_pool_take(context, &assembly->scratch, own->count, sizeof(double));
  USLIP_NEED(next);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    next = pack(&assembly->local_meshes[n], next);
  }
  return USLIP_OK;
}

/* `counts` has the number of each process's blocks. */
static uslip_status unpack_all(uslip_context* context, uslip_assembly* assembly,
                               uslip_domain* domain, const double* counts, double* next) {
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    domain->first_local =
        peer == domain->processes.rank ? domain->block_count : domain->first_local;
    domain->block_count += (int64_t)counts[peer];
  }
  assembly->meshes =
      uslip_pool_take(context, &assembly->scratch, domain->block_count, sizeof(uslip_mesh));
  USLIP_NEED(assembly->meshes);
  domain->owners = uslip_pool_take(context, &domain->pool, domain->block_count, sizeof(int));
  USLIP_NEED(domain->owners);
  int64_t block = 0;
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    for (int64_t n = 0; n < (int64_t)counts[peer]; ++n) {
      domain->owners[block] = peer;
      next = unpack(next, &assembly->meshes[block++]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_share_meshes(uslip_context* context, uslip_assembly* assembly,
                                uslip_domain* domain) {
  for (int64_t n = 0; n < domain->local_count && domain->geometry == USLIP_CURVILINEAR; ++n) {
    note_corners(&assembly->blocks[n], &assembly->local_meshes[n]);
  }
  const uslip_processes* processes = &domain->processes;
  if (processes->count == 1) {
    assembly->meshes = assembly->local_meshes;
    domain->block_count = domain->local_count;
    domain->owners =
        uslip_pool_take_zeroed(context, &domain->pool, domain->block_count, sizeof(int));
    USLIP_NEED(domain->owners);
    return USLIP_OK;
  }
  double counts[USLIP_MOST_PROCESSES];
  uslip_collect(processes, (double)domain->local_count, counts);
  uslip_parcel meshes = {0};
  USLIP_TRY(uslip_agree(context, processes, pack_own(context, assembly, domain, &meshes)));
  USLIP_TRY(uslip_unite(context, &assembly->scratch, processes, sizeof(double),
                        (void**)&meshes.values, &meshes.count));
  return uslip_agree(context, processes,
                     unpack_all(context, assembly, domain, counts, meshes.values));
}
