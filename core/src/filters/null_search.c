#include "filters/null_search.h"

#include "halo/lending.h"

static void warn_of_gaps(const uslip_run* run, const uslip_found_nulls* found,
                         const uslip_grids* grids) {
  const char* field = grids->field.name;
  /* Every model with a source surface has a line of nulls there. */
  const bool is_usual = run->filter->only_draws && grids->domain->geometry == USLIP_SPHERICAL;
  const long long degenerate =
      is_usual ? 0 : found->in_space.degenerate_cells + found->in_plane.degenerate_cells;
  const long long bad = found->in_space.bad_samples + found->in_plane.bad_samples;
  uslip_sentences text = {0};
  if (degenerate > 0 && found->is_plane) {
    uslip_add_sentence(&text,
                       "The part of array '%s' in the plane vanishes along a line or over an area "
                       "in about %lld cells, as it does in a current sheet without islands. Only "
                       "isolated X and O points are listed.",
                       field, degenerate);
  } else if (degenerate > 0) {
    uslip_add_sentence(&text,
                       "Array '%s' vanishes along a line or a surface in about %lld cells, as it "
                       "does on a source surface. Only isolated nulls are listed.",
                       field, degenerate);
  }
  if (bad > 0) {
    uslip_add_sentence(&text,
                       "Array '%s' is not finite at %lld samples. The cells around them were not "
                       "searched.",
                       field, bad);
  }
  uslip_warn_in_sentences(run, &text);
}

static uslip_status search(uslip_run* run, const uslip_grids* grids, uslip_found_nulls* found) {
  const uslip_domain* domain = grids->domain;
  found->is_plane = domain->symmetric[0] || domain->symmetric[1] || domain->symmetric[2];
  if (run->processes->rank == 0 || uslip_is_lent(domain)) {
    USLIP_TRY(found->is_plane ? uslip_find_plane_nulls(run->context, domain, &found->in_plane)
                              : uslip_find_nulls_and_widths(run->context, domain, &found->in_space,
                                                            &found->cell_widths));
  }
  if (run->processes->rank > 0) {
    found->in_space.count = found->in_plane.count = 0;
  }
  warn_of_gaps(run, found, grids);
  return USLIP_OK;
}

uslip_status uslip_search_for_nulls(uslip_run* run, const uslip_grids* whole,
                                    uslip_found_nulls* found) {
  return uslip_together(run, search(run, whole, found));
}

void uslip_release_nulls(uslip_found_nulls* found) {
  uslip_free(found->in_space.nulls);
  uslip_free(found->cell_widths);
  uslip_free(found->in_plane.nulls);
  *found = (uslip_found_nulls){0};
}
