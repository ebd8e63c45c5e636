/* A binary tree of bounding boxes, split at the median. Node 1 is the root, and node n has the
 * children 2n and 2n + 1. */
#include "domain/box_tree.h"

#include "base/status.h"

enum {
  LEAF_SIZE = 4
};

typedef uslip_numbered_box entry;

typedef struct {
  const uslip_box* nodes;
  const uslip_box* box;
  void (*visit)(void* data, int64_t number);
  void* data;
} search;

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

uslip_status uslip_build_box_tree(uslip_context* context, uslip_pool* pool, uslip_box_tree* tree) {
  tree->nodes =
      uslip_pool_take(context, pool, 4 * (tree->count / LEAF_SIZE + 1), sizeof *tree->nodes);
  USLIP_NEED(tree->nodes);
  build(tree->nodes, 1, tree->entries, tree->count);
  return USLIP_OK;
}

static bool meet(const uslip_box* a, const uslip_box* b) {
  bool met = true;
  for (int c = 0; c < 3; ++c) {
    met &= (a->along[c].low <= b->along[c].high) & (b->along[c].low <= a->along[c].high);
  }
  return met;
}

static void descend(const search* query, int64_t node, const entry* entries, int64_t count) {
  if (!meet(&query->nodes[node], query->box)) {
    return;
  }
  if (count > LEAF_SIZE) {
    descend(query, 2 * node, entries, count / 2);
    descend(query, 2 * node + 1, entries + count / 2, count - count / 2);
    return;
  }
  for (int64_t n = 0; n < count; ++n) {
    if (meet(&entries[n].box, query->box)) {
      query->visit(query->data, entries[n].number);
    }
  }
}

void uslip_search_box_tree(const uslip_box_tree* tree, const uslip_box* box,
                           void (*visit)(void* data, int64_t number), void* data) {
  descend(&(search){tree->nodes, box, visit, data}, 1, tree->entries, tree->count);
}
