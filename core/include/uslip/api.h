/* Linkage of the public functions. */
#ifndef USLIP_API_H
#define USLIP_API_H

#ifndef _WIN32
#define USLIP_API __attribute__((visibility("default")))
#elif defined(USLIP_EXPORTS)
#define USLIP_API __declspec(dllexport)
#else
#define USLIP_API
#endif

#ifdef __cplusplus
#define USLIP_BEGIN_C extern "C" {
#define USLIP_END_C }
#else
#define USLIP_BEGIN_C
#define USLIP_END_C
#endif

#endif
