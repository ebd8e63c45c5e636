/* The meshes on which the schemes' accuracy is stated, with n points or cells across. */
#ifndef USLIP_TESTS_WAVE_MESHES_H
#define USLIP_TESTS_WAVE_MESHES_H

#include "support/survey.h"

survey_mesh uniform_box(int n);
survey_mesh stretched_box(int n);
survey_mesh periodic_box(int n); /* [0, 2 pi), with no repeated plane */
survey_mesh sheared_box(int n);
survey_mesh even_shell(int n);    /* both poles are on the grid */
survey_mesh centred_shell(int n); /* theta at cell centres */
survey_mesh open_shell(int n);    /* well clear of the poles */
survey_mesh cosine_shell(int n);  /* even in ln r and cos theta */
survey_mesh solid_cylinder(int n);

/* The wave field's slippage on a mesh. */
survey* survey_wave(survey_mesh mesh, uslip_scheme scheme, bool periodic);

#endif
