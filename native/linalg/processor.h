#pragma once

#if defined(__x86_64__) && defined(__GNUC__)
#include <cpuid.h>
#endif

namespace conewalk {

// Whether the processor has AVX2 and fused multiply-adds, and the system saves their registers.
inline bool hasAvx2() {
#if defined(__x86_64__) && defined(__GNUC__)
  constexpr unsigned kNeeded = bit_FMA | bit_OSXSAVE | bit_AVX, kWideRegisters = 6;
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || (c & kNeeded) != kNeeded) return false;
  asm volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & kWideRegisters) != kWideRegisters) return false;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
#else
  return false;
#endif
}

}  // namespace conewalk
