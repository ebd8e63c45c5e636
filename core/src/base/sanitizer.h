/* USLIP_SANITIZED is 1 under AddressSanitizer, which GCC and Clang announce differently. */
#ifndef USLIP_BASE_SANITIZER_H
#define USLIP_BASE_SANITIZER_H

#if defined(__SANITIZE_ADDRESS__)
#define USLIP_SANITIZED 1
#elif defined(__has_feature)
#define USLIP_SANITIZED __has_feature(address_sanitizer)
#else
#define USLIP_SANITIZED 0
#endif

#endif
