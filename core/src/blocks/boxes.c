/* Pieces are joined into rows, equal rows into layers, and equal layers into boxes. Each is a
 * stack: a list of pieces with the first axis running fastest, so one step serves all three axes,
 * and joining two stacks only links their lists. The boxes do not depend on the order of the
 * pieces. */
#include "blocks/boxes.h"

/* One for each piece. Only `next` means anything unless the piece is the first of a stack. */
typedef struct {
  int32_t next; /* in the list */
  int32_t last;
  int32_t size[3];
  bool is_first;
  bool has_above; /* an equal stack lies on it, along the present axis */
  bool has_below;
} stack;

static bool carries_its_equal(const uslip_pieces* pieces, const stack* stacks, int32_t first,
                              int face) {
  int32_t above = pieces->across[first][face];
  if (above == USLIP_NO_PIECE || !stacks[above].is_first ||
      stacks[above].size[0] != stacks[first].size[0] ||
      stacks[above].size[1] != stacks[first].size[1]) {
    return false;
  }
  int32_t piece = first;
  while (piece != USLIP_NO_PIECE && pieces->across[piece][face] == above) {
    piece = stacks[piece].next;
    above = stacks[above].next;
  }
  return piece == USLIP_NO_PIECE;
}

static void take_those_above(const uslip_pieces* pieces, stack* stacks, int32_t first, int axis) {
  stack* base = &stacks[first];
  for (int32_t top = first; stacks[top].has_above;) {
    top = pieces->across[top][2 * axis + 1];
    stacks[base->last].next = top;
    stacks[top].is_first = false;
    base->last = stacks[top].last;
    ++base->size[axis];
  }
}

static void stack_along(const uslip_pieces* pieces, stack* stacks, int axis) {
  const int face = 2 * axis + 1;
  for (int32_t n = 0; n < pieces->count; ++n) {
    stacks[n].has_above = stacks[n].is_first && carries_its_equal(pieces, stacks, n, face);
    if (stacks[n].has_above) {
      stacks[pieces->across[n][face]].has_below = true;
    }
  }
  for (int32_t n = 0; n < pieces->count; ++n) {
    if (stacks[n].is_first && !stacks[n].has_below) {
      take_those_above(pieces, stacks, n, axis);
    }
  }
}

typedef struct {
  int32_t index[3];
  bool is_known;
} place;

/* Counts from `origin` to every piece that is connected with it. */
static void place_from(const uslip_pieces* pieces, int32_t origin, place* places, int32_t* queue) {
  int32_t count = 0;
  queue[count++] = origin;
  places[origin].is_known = true;
  for (int32_t n = 0; n < count; ++n) {
    for (int face = 0; face < 6; ++face) {
      const int32_t neighbour = pieces->across[queue[n]][face];
      if (neighbour != USLIP_NO_PIECE && !places[neighbour].is_known) {
        places[neighbour] = places[queue[n]];
        places[neighbour].index[face / 2] += face % 2 ? 1 : -1;
        queue[count++] = neighbour;
      }
    }
  }
}

static uslip_status place_boxes(uslip_context* context, uslip_pool* pool,
                                const uslip_pieces* pieces, uslip_joined_box* boxes,
                                int64_t count) {
  place* places = uslip_pool_take_zeroed(context, pool, pieces->count, sizeof *places);
  USLIP_NEED(places);
  int32_t* queue = uslip_pool_take(context, pool, pieces->count, sizeof *queue);
  USLIP_NEED(queue);
  for (int64_t n = 0; n < count; ++n) {
    const int32_t first = boxes[n].pieces[0];
    if (!places[first].is_known) {
      place_from(pieces, first, places, queue);
    }
    for (int axis = 0; axis < 3; ++axis) {
      boxes[n].first[axis] = places[first].index[axis];
    }
  }
  return USLIP_OK;
}

static void list_boxes(const stack* stacks, int32_t count, uslip_joined_box* boxes, int32_t* list) {
  for (int32_t n = 0; n < count; ++n) {
    if (stacks[n].is_first) {
      const int32_t* size = stacks[n].size;
      *boxes++ = (uslip_joined_box){.size = {size[0], size[1], size[2]}, .pieces = list};
      for (int32_t piece = n; piece != USLIP_NO_PIECE; piece = stacks[piece].next) {
        *list++ = piece;
      }
    }
  }
}

uslip_status uslip_stack_boxes(uslip_context* context, uslip_pool* scratch, uslip_pool* kept,
                               const uslip_pieces* pieces, uslip_joined* joined) {
  stack* stacks = uslip_pool_take(context, scratch, pieces->count, sizeof *stacks);
  USLIP_NEED(stacks);
  for (int32_t n = 0; n < pieces->count; ++n) {
    stacks[n] = (stack){.next = USLIP_NO_PIECE, .last = n, .size = {1, 1, 1}, .is_first = true};
  }
  for (int axis = 0; axis < pieces->dimensions; ++axis) {
    stack_along(pieces, stacks, axis);
  }
  for (int32_t n = 0; n < pieces->count; ++n) {
    joined->box_count += stacks[n].is_first;
  }
  uslip_joined_box* boxes = uslip_pool_take(context, kept, joined->box_count, sizeof *boxes);
  USLIP_NEED(boxes);
  int32_t* list = uslip_pool_take(context, kept, pieces->count, sizeof *list);
  USLIP_NEED(list);
  list_boxes(stacks, pieces->count, boxes, list);
  joined->boxes = boxes;
  return place_boxes(context, scratch, pieces, boxes, joined->box_count);
}
