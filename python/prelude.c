/* Runs uslip/_paraview/prelude.py, which says why, when ParaView tries this library as a plugin. */

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* The process that loads us has these, whatever its Python. They are null if it has no Python. */
#define FROM_HOST __attribute__((weak))
FROM_HOST int Py_IsInitialized(void);
FROM_HOST int PyGILState_Ensure(void);
FROM_HOST void PyGILState_Release(int state);
FROM_HOST void* PyImport_ImportModule(const char* name);
FROM_HOST void* PyUnicode_DecodeFSDefault(const char* path);
FROM_HOST void* PyObject_CallMethod(void* object, const char* name, const char* format, ...);
FROM_HOST void Py_DecRef(void* object);
FROM_HOST void PyErr_Print(void);
FROM_HOST _Bool start_python(int signals) __asm__("_ZN20vtkPythonInterpreter10InitializeEi");

static void run_script(const char* path) {
  const int state = PyGILState_Ensure();
  void* runpy = PyImport_ImportModule("runpy");
  void* result = runpy ? PyObject_CallMethod(runpy, "run_path", "Nzs",
                                             PyUnicode_DecodeFSDefault(path), NULL, "__main__")
                       : NULL;
  if (!result) {
    PyErr_Print();
  }
  Py_DecRef(result);
  Py_DecRef(runpy);
  PyGILState_Release(state);
}

/* Null tells ParaView, which then says nothing, that this is no plugin after all. */
void* pv_plugin_instance(void);
void* pv_plugin_instance(void) {
  static const char here = 0;
  Dl_info library;
  if (start_python) {
    start_python(0);
  }
  if (Py_IsInitialized && Py_IsInitialized() && dladdr(&here, &library)) {
    const char* slash = strrchr(library.dli_fname, '/');
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*suslip/_paraview/prelude.py",
                   slash ? (int)(slash + 1 - library.dli_fname) : 0, library.dli_fname);
    run_script(path);
  }
  return NULL;
}
