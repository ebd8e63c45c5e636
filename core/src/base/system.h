/* All that the core asks of the operating system. No type here belongs to one system, so a port
 * changes system.c alone. */
#ifndef USLIP_BASE_SYSTEM_H
#define USLIP_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  USLIP_PATH_SIZE = 4096
};

/* Memory */

/* Aligned to a cache line, and on huge pages if it is large. Null if the system refuses. */
void* uslip_system_allocate(size_t bytes);
void uslip_system_free(void* memory);

/* The bytes that the machine could still give to all its processes together, and those that this
 * process's own limits still allow it. Infinite if there is no limit, or none is known. */
double uslip_system_memory_left_in_machine(void);
double uslip_system_memory_left_in_process(void);

/* Files. Paths are in UTF-8 on Windows. Functions that can fail return null, or else the reason in
 * the system's words. */

typedef intptr_t uslip_file_handle;

/* Opens a file for reading, without ever waiting. The size is -1 for a folder, pipe or device. */
const char* uslip_system_open(const char* path, uslip_file_handle* handle, int64_t* size);
const char* uslip_system_read(uslip_file_handle handle, int64_t offset, int64_t bytes,
                              void* buffer);
void uslip_system_close(uslip_file_handle handle);

/* Gives the name of each item in a folder to `visit`, in any order, until that returns false. A
 * folder that cannot be listed has no items. */
void uslip_system_visit_folder(const char* path, bool (*visit)(void* data, const char* name),
                               void* data);

/* Whether, in a path, this character closes the name of a folder or a drive. */
bool uslip_system_ends_folder(char character);
bool uslip_system_is_absolute(const char* path);
bool uslip_system_file_exists(const char* path);
const char* uslip_system_full_path(const char* path, char full[USLIP_PATH_SIZE]);

/* For the text files in which a kernel reports its state. Gives each line, without its end, to
 * `visit` until that returns false. A missing file has no lines. */
void uslip_system_visit_lines(const char* path, bool (*visit)(void* data, char* line), void* data);
/* The whole number after `key` at the start of a line of such a file, or else `missing`. */
double uslip_system_figure(const char* path, const char* key, double missing);

/* The process */

/* A variable of the environment, or null. */
const char* uslip_system_variable(const char* name);

/* Whether this process is a copy of another, made by a fork, and so lacks that one's threads. */
bool uslip_system_was_forked(void);

/* Lets another thread run. */
void uslip_system_yield(void);

#endif
