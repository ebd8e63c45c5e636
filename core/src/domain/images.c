/* A search goes through the periodic copies, the processes in each, and the blocks of those. */
#include "domain/images.h"

typedef struct {
  const uslip_domain* domain;
  bool is_local; /* it passes over the blocks of other processes */
  uslip_box box;
  uslip_image image;
  uslip_image_visitor visit;
  void* data;
} search;

static void visit_block(void* data, int64_t block) {
  search* query = data;
  query->image.block = block;
  query->visit(query->data, &query->image);
}

static void search_holder(void* data, int64_t process) {
  const search* query = data;
  const bool is_wanted = !query->is_local || process == query->domain->processes.rank;
  const uslip_box_tree* blocks = is_wanted ? uslip_blocks_of(query->domain, (int)process) : NULL;
  if (blocks) {
    uslip_search_box_tree(blocks, &query->box, visit_block, data);
  }
}

/* Searches each periodic copy that the box can meet, along this coordinate and the later ones. */
static void search_copies(const uslip_box* box, int c, search* query) {
  const uslip_box_tree* holders = &query->domain->directory->holders;
  if (c == 3) {
    uslip_search_box_tree(holders, &query->box, search_holder, query);
    return;
  }
  const uslip_interval wanted = box->along[c];
  const uslip_interval whole = uslip_tree_bounds(holders).along[c];
  const double period = query->domain->period[c];
  const double first = period > 0 ? ceil((wanted.low - whole.high) / period) : 0;
  const double last = period > 0 ? floor((wanted.high - whole.low) / period) : 0;
  const int64_t copies = fabs(first) < 1e15 && fabs(last) < 1e15 ? (int64_t)(last - first) + 1 : 0;
  for (int64_t n = 0; n < copies; ++n) {
    const double shift = (first + (double)n) * period;
    query->image.shift.e[c] = shift;
    query->box.along[c] = (uslip_interval){wanted.low - shift, wanted.high - shift};
    search_copies(box, c + 1, query);
  }
}

void uslip_visit_images(const uslip_domain* domain, const uslip_box* box, uslip_image_visitor visit,
                        void* data) {
  search_copies(box, 0, &(search){.domain = domain, .visit = visit, .data = data});
}

static void note_any(void* found, const uslip_image* image) {
  (void)image;
  *(bool*)found = true;
}

bool uslip_is_near_own(const uslip_domain* domain, vec3 coordinates) {
  const uslip_box box = uslip_box_at(coordinates);
  bool found = false;
  search_copies(&box, 0,
                &(search){.domain = domain, .is_local = true, .visit = note_any, .data = &found});
  return found;
}

static uslip_status look_round(uslip_context* context, void* data) {
  (void)context;
  const uslip_domain* domain = data;
  if (domain->local_count > 0 && domain->local_count < domain->block_count) {
    const uslip_box own = uslip_tree_bounds(uslip_blocks_of(domain, domain->processes.rank));
    uslip_visit_images(domain, &own, note_any, &(bool){false});
  }
  return USLIP_OK;
}

uslip_status uslip_meet_neighbours(uslip_context* context, uslip_domain* domain) {
  return uslip_explore(context, domain, look_round, domain);
}

static void narrow_to_next(void* data, const uslip_image* image) {
  uslip_range* blocks = data;
  if (image->block > blocks->low && image->block < blocks->high) {
    blocks->high = image->block;
  }
}

bool uslip_next_block_near(const uslip_domain* domain, const uslip_box* box, int64_t* block) {
  uslip_range blocks = {*block, domain->block_count};
  uslip_visit_images(domain, box, narrow_to_next, &blocks);
  *block = blocks.high;
  return *block < domain->block_count;
}
