/* A binary tree of bounding boxes, split at the median. Node 1 is the root, and node n has the
 * children 2n and 2n + 1. */
#include "domain/block_tree.h"

#include "base/status.h"

enum {
  LEAF_SIZE = 4
};

typedef struct {
  uslip_box box;
  int64_t block;
} entry;

struct uslip_block_tree {
  entry* entries;
  uslip_box* nodes;
};

typedef struct {
  const struct uslip_block_tree* tree;
  uslip_box box;
  uslip_image image;
  uslip_image_visitor visit;
  void* data;
} search;

static uslip_box reach_of(const uslip_domain* domain, int64_t block) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    const uslip_axis* axis = uslip_block_axis(domain, block, c);
    box.along[c] = uslip_image_covers(domain, &(uslip_image){.block = block}, c);
    box.along[c].low -= USLIP_WIDEST_GAP * uslip_axis_end_spacing(axis, 0);
    box.along[c].high += USLIP_WIDEST_GAP * uslip_axis_end_spacing(axis, 1);
  }
  return box;
}

static double centre(const entry* item, int coordinate) {
  return item->box.along[coordinate].low + item->box.along[coordinate].high;
}

/* Hoare's selection: afterwards no entry before the middle one lies beyond any after it. */
static void split_at_median(entry* entries, int64_t count, int coordinate) {
  const int64_t middle = count / 2;
  for (int64_t low = 0, high = count - 1; low < high;) {
    const double pivot = centre(&entries[middle], coordinate);
    int64_t i = low;
    int64_t j = high;
    while (i <= j) {
      for (; centre(&entries[i], coordinate) < pivot; ++i) {
      }
      for (; centre(&entries[j], coordinate) > pivot; --j) {
      }
      if (i <= j) {
        const entry held = entries[i];
        entries[i++] = entries[j];
        entries[j--] = held;
      }
    }
    low = j < middle ? i : low;
    high = i > middle ? j : high;
  }
}

/* Sets the bounds, and returns the coordinate along which most entries lie end to end. */
static int enclose(const entry* entries, int64_t count, uslip_box* bounds) {
  int longest = 0;
  double most = 0;
  for (int c = 0; c < 3; ++c) {
    uslip_interval all = entries[0].box.along[c];
    double widths = 0;
    for (int64_t n = 0; n < count; ++n) {
      const uslip_interval own = entries[n].box.along[c];
      all.low = own.low < all.low ? own.low : all.low;
      all.high = own.high > all.high ? own.high : all.high;
      widths += own.high - own.low;
    }
    bounds->along[c] = all;
    if ((all.high - all.low) / widths > most) {
      most = (all.high - all.low) / widths;
      longest = c;
    }
  }
  return longest;
}

static void build(uslip_box* nodes, int64_t node, entry* entries, int64_t count) {
  const int coordinate = enclose(entries, count, &nodes[node]);
  if (count > LEAF_SIZE) {
    split_at_median(entries, count, coordinate);
    build(nodes, 2 * node, entries, count / 2);
    build(nodes, 2 * node + 1, entries + count / 2, count - count / 2);
  }
}

uslip_status uslip_build_block_tree(uslip_context* context, uslip_domain* domain) {
  const int64_t count = domain->block_count;
  struct uslip_block_tree* tree = uslip_pool_take(context, &domain->pool, 1, sizeof *tree);
  USLIP_NEED(tree);
  tree->entries = uslip_pool_take(context, &domain->pool, count, sizeof(entry));
  USLIP_NEED(tree->entries);
  tree->nodes =
      uslip_pool_take(context, &domain->pool, 4 * (count / LEAF_SIZE + 1), sizeof(uslip_box));
  USLIP_NEED(tree->nodes);
  for (int64_t block = 0; block < count; ++block) {
    tree->entries[block] = (entry){reach_of(domain, block), block};
  }
  build(tree->nodes, 1, tree->entries, count);
  domain->tree = tree;
  return USLIP_OK;
}

static bool meet(const uslip_box* a, const uslip_box* b) {
  bool met = true;
  for (int c = 0; c < 3; ++c) {
    met &= (a->along[c].low <= b->along[c].high) & (b->along[c].low <= a->along[c].high);
  }
  return met;
}

static void descend(search* query, int64_t node, const entry* entries, int64_t count) {
  if (!meet(&query->tree->nodes[node], &query->box)) {
    return;
  }
  if (count > LEAF_SIZE) {
    descend(query, 2 * node, entries, count / 2);
    descend(query, 2 * node + 1, entries + count / 2, count - count / 2);
    return;
  }
  for (int64_t n = 0; n < count; ++n) {
    if (meet(&entries[n].box, &query->box)) {
      query->image.block = entries[n].block;
      query->visit(query->data, &query->image);
    }
  }
}

/* Searches each periodic copy that the box can meet, along this coordinate and the later ones. */
static void search_copies(const uslip_domain* domain, const uslip_box* box, int c, search* query) {
  if (c == 3) {
    descend(query, 1, query->tree->entries, domain->block_count);
    return;
  }
  const uslip_interval wanted = box->along[c];
  const uslip_interval whole = query->tree->nodes[1].along[c];
  const double period = domain->period[c];
  const double first = period > 0 ? ceil((wanted.low - whole.high) / period) : 0;
  const double last = period > 0 ? floor((wanted.high - whole.low) / period) : 0;
  const int64_t copies = fabs(first) < 1e15 && fabs(last) < 1e15 ? (int64_t)(last - first) + 1 : 0;
  for (int64_t n = 0; n < copies; ++n) {
    const double shift = (first + (double)n) * period;
    query->image.shift.e[c] = shift;
    query->box.along[c] = (uslip_interval){wanted.low - shift, wanted.high - shift};
    search_copies(domain, box, c + 1, query);
  }
}

void uslip_visit_images(const uslip_domain* domain, const uslip_box* box, uslip_image_visitor visit,
                        void* data) {
  search query = {.tree = domain->tree, .visit = visit, .data = data};
  search_copies(domain, box, 0, &query);
}
