/* Each block searches one cell beyond its own samples, where its field blends into its neighbours',
 * and a finer block has the last word that far out. But two blocks put one null in slightly
 * different places, which may be on opposite sides of that border. Then both would list it, or
 * neither. So the finer block is asked where it sees the null, even beyond its border, and that one
 * place decides for both.
 *
 * Blocks of one level differ in the same way if their samples do not line up. Of two that both list
 * a null, the earlier one keeps it. */
#include "nulls/refinement.h"

#include "base/status.h"
#include "domain/images.h"
#include "nulls/cells.h"
#include "nulls/wedges.h"

enum {
  REACH = 3, /* samples of the finer block on each side of a sighting */
  MOST_SAMPLES = 8 * REACH * REACH * REACH
};

/* In cells; half of what a cell's search allows beyond its faces. */
static const double on_border = 5e-7;

typedef struct {
  uslip_context* context;
  uslip_status status;
  uslip_null_search second_look;
  const uslip_sighting* coarse;
  uslip_sighting judged; /* the coarse sighting, or the same null as a finer block sees it */
  double distance;       /* between those two */
  bool is_taken;
} comparison;

static void visit_blocks_near(comparison* query, vec3 place, uslip_image_visitor visit) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    box.along[c] = (uslip_interval){place.e[c], place.e[c]};
  }
  uslip_visit_images(query->second_look.domain, &box, visit, query);
}

static void find_window(const uslip_grid* grid, vec3 place, uslip_range window[3]) {
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    const uslip_range known = axis->known;
    const int64_t next =
        known.low + uslip_count_before(axis->values + known.low, uslip_range_length(known),
                                       place.e[axis->coordinate]);
    window[a] = uslip_range_overlap((uslip_range){next - REACH, next + REACH}, known);
  }
}

static bool have_same_sign(const uslip_sighting* a, const uslip_sighting* b) {
  return mat3_unit_determinant(&a->jacobian) * mat3_unit_determinant(&b->jacobian) > 0;
}

static uslip_status look_again(comparison* query, const uslip_image* image) {
  uslip_null_search* search = &query->second_look;
  uslip_range window[3];
  vec3 b[MOST_SAMPLES];
  find_window(&search->domain->grids[image->block],
              vec3_subtract(query->coarse->place, image->shift), window);
  search->count = 0;
  USLIP_TRY(uslip_search_cells(query->context, search, image->block, window, b));
  return uslip_search_wedges(query->context, search, image->block, window);
}

/* From a sighting in an image to the coarse one. */
static double separation(const uslip_domain* domain, const uslip_image* image,
                         const uslip_sighting* fine, const uslip_sighting* coarse) {
  const double angle =
      uslip_is_periodic_wedge(domain) ? image->shift.e[uslip_azimuth_of(domain->geometry)] : 0;
  const vec3 turned = uslip_turn_vector(uslip_turn_by(NULL, angle), fine->position);
  vec3 offset = vec3_subtract(turned, coarse->position);
  for (int c = 0; c < 3; ++c) {
    offset.e[c] += uslip_period_is_distance(domain, c) ? image->shift.e[c] : 0;
  }
  return vec3_length(offset);
}

/* The same null is the nearest one of the same sign. */
static void seek_same_null(comparison* query, const uslip_image* image) {
  const uslip_null_search* search = &query->second_look;
  if (query->status != USLIP_OK) {
    return;
  }
  query->status = look_again(query, image);
  for (int64_t n = 0; n < search->count; ++n) {
    const uslip_sighting* fine = &search->sightings[n];
    const double distance = separation(search->domain, image, fine, query->coarse);
    if (distance < query->distance && have_same_sign(fine, query->coarse)) {
      query->distance = distance;
      query->judged = *fine;
    }
  }
}

static bool is_searched_by(const uslip_domain* domain, const uslip_image* image, vec3 place) {
  bool inside = true;
  for (int c = 0; c < 3 && inside; ++c) {
    const uslip_axis* axis = uslip_block_axis(domain, image->block, c);
    const uslip_interval span = uslip_axis_bridged_span(axis);
    const double value = place.e[c] - image->shift.e[c];
    /* Between its last ring and the polar axis, a block has its wedges. So too at a centre. */
    const bool polar = c == uslip_polar_coordinate_of(domain->geometry);
    const bool is_open_below = (polar && domain->pole[0]) || (c == 0 && domain->is_ball);
    const bool low_cap = is_open_below && span.low <= domain->low[c] + axis->rounding;
    const bool high_cap = polar && domain->pole[1] && span.high >= domain->high[c] - axis->rounding;
    inside = domain->symmetric[c] ||
             ((low_cap || value >= span.low - on_border * uslip_axis_end_spacing(axis, 0)) &&
              (high_cap || value <= span.high + on_border * uslip_axis_end_spacing(axis, 1)));
  }
  return inside;
}

static void ask_finer_block(void* data, const uslip_image* image) {
  comparison* query = data;
  if (uslip_is_finer(query->second_look.domain, image->block, query->coarse->block)) {
    seek_same_null(query, image);
  }
}

static void note_if_taken(void* data, const uslip_image* image) {
  comparison* query = data;
  const uslip_domain* domain = query->second_look.domain;
  query->is_taken |= uslip_is_finer(domain, image->block, query->coarse->block) &&
                     is_searched_by(domain, image, query->judged.place);
}

/* Sightings that coincide are left for merging. */
static void ask_earlier_peer(void* data, const uslip_image* image) {
  comparison* query = data;
  const uslip_domain* domain = query->second_look.domain;
  const uslip_sighting* own = query->coarse;
  if (query->is_taken || image->block >= own->block ||
      domain->refinement[image->block] != domain->refinement[own->block]) {
    return;
  }
  query->distance = own->cell_size;
  seek_same_null(query, image);
  query->is_taken =
      query->distance < own->cell_size && query->distance > on_border * own->cell_size &&
      is_searched_by(domain, &(uslip_image){.block = image->block}, query->judged.place);
}

uslip_status uslip_yield_to_finer_blocks(uslip_context* context, const uslip_domain* domain,
                                         const uslip_plane* plane, uslip_sighting* sightings,
                                         int64_t* count) {
  comparison query = {
      .context = context, .status = USLIP_OK, .second_look = {.domain = domain, .plane = plane}};
  int64_t kept = 0;
  for (int64_t n = 0; n < *count && query.status == USLIP_OK; ++n) {
    query.coarse = &sightings[n];
    query.judged = sightings[n];
    query.distance = sightings[n].cell_size;
    query.is_taken = false;
    visit_blocks_near(&query, sightings[n].place, ask_finer_block);
    visit_blocks_near(&query, query.judged.place, note_if_taken);
    visit_blocks_near(&query, sightings[n].place, ask_earlier_peer);
    if (!query.is_taken) {
      sightings[kept++] = sightings[n];
    }
  }
  *count = kept;
  uslip_pool_release(&query.second_look.pool);
  return query.status;
}
