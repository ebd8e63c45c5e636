/* The tests are written for POSIX. On Windows, this gives them the calls that it lacks, and those
 * that take paths in UTF-8. */
#ifndef USLIP_TESTS_POSIX_H
#define USLIP_TESTS_POSIX_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef _WIN32
#include <dlfcn.h>
#else
FILE* open_in_utf8(const char* path, const char* mode);
int remove_in_utf8(const char* path);
int make_folder_in_utf8(const char* path);
char* make_temporary_folder(char* pattern);
void* load_library(const char* path);
void* find_in_library(void* library, const char* name);

#define fopen open_in_utf8
#define remove remove_in_utf8
#define unlink remove_in_utf8
#define rmdir remove_in_utf8
#define mkdir(path, mode) make_folder_in_utf8(path)
#define mkdtemp make_temporary_folder
#define fseeko _fseeki64
#define dlopen(path, flags) load_library(path)
#define dlsym find_in_library
#define setenv(name, value, overwrite) _putenv_s(name, value)
#define unsetenv(name) _putenv_s(name, "")
#endif

#endif
