/* The library of the Python package, loaded as ctypes loads it, on systems where we have no Python.
 */
#include "support/check.h"
#include "uslip/reader.h"

#define FUNCTION(library, name) ((__typeof__(name)*)find_symbol(library, #name))

static void* find_symbol(void* library, const char* name) {
  void* symbol = dlsym(library, name);
  check_that(symbol, "%s is not exported", name);
  return symbol;
}

static void* load(void) {
  void* library = dlopen(USLIP_PYTHON_LIBRARY, RTLD_NOW);
  check_that(library, "cannot load %s", USLIP_PYTHON_LIBRARY);
  return library;
}

/* tests/data/make_small.py gives the file the time 1.5. */
TEST(it_reads_a_file) {
  void* library = load();
  uslip_context context = {0};
  uslip_filter* reader = NULL;
  const uslip_filter_type* type = FUNCTION(library, uslip_find_reader)("Lare3dReader");
  const char* path = USLIP_SMALL_FILES "/lare3d/0001.sdf";
  const uslip_request request = {.time = NAN};
  check_ok(&context, FUNCTION(library, uslip_filter_create)(&context, type, &reader));
  check_ok(&context, FUNCTION(library, uslip_reader_add_file)(&context, reader, path));
  check_ok(&context, FUNCTION(library, uslip_filter_run)(&context, reader, &request));
  check_near(FUNCTION(library, uslip_filter_output)(reader, 0)->time, 1.5, 0);
  FUNCTION(library, uslip_filter_destroy)(reader);
}

TEST(it_hides_its_private_functions) {
  assert_null(dlsym(load(), "uslip_system_allocate"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_reads_a_file),
      cmocka_unit_test(it_hides_its_private_functions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
