/* The product's readers, whole: filters of filter.h that have no input, and read a series of files.
 * In the library uslip_io.
 *
 * The outline and the schedule come from the files. A run reads the step that is nearest to the
 * request's time, or the named file if that is NaN. It needs no other process, so the request may
 * leave `processes` as zeros; every process then gives the same warnings. A run that fails just as
 * the last one did has an empty message, unless the schedule was asked for in between. */
#ifndef USLIP_READER_H
#define USLIP_READER_H

#include "uslip/filter.h"

USLIP_BEGIN_C

/* By a name such as "Lare3dReader". Null if there is none. */
USLIP_API const uslip_filter_type* uslip_find_reader(const char* name);

/* The functions below need a filter of such a type. */

/* Whether to offer this reader for a file that has one of its extensions. A damaged file may pass,
 * so that reading it can say what is wrong. */
USLIP_API bool uslip_reader_recognises(const uslip_filter* reader, const char* path);

/* A reader takes one file, or those of a time series. The path is copied. */
USLIP_API uslip_status uslip_reader_add_file(uslip_context* context, uslip_filter* reader,
                                             const char* path);
USLIP_API void uslip_reader_clear_files(uslip_filter* reader);

/* The names of the arrays that the last outline found, counting from 0; null after the last. */
USLIP_API const char* uslip_reader_array_name(const uslip_filter* reader, int index);

/* A reader starts by reading every array. Once its selection has been cleared or added to, it reads
 * only the arrays that are selected. */
USLIP_API uslip_status uslip_reader_select_array(uslip_context* context, uslip_filter* reader,
                                                 const char* name);
USLIP_API void uslip_reader_clear_selection(uslip_filter* reader);

/* Where the outline has no extent: which of several equal parts of the blocks or points to read,
 * counting from 0. A reader starts with all of them. */
USLIP_API void uslip_reader_set_piece(uslip_filter* reader, int piece, int piece_count);

/* If the file is at fault, only piece 0 has a message, and a run for any other gives it here
 * instead. Otherwise this is null. But the file may be missing on that piece's machine alone, so
 * put the text in the field data of the empty output: see USLIP_UNREAD_PIECE. */
USLIP_API const char* uslip_reader_withheld_error(const uslip_filter* reader);

USLIP_END_C

#endif
