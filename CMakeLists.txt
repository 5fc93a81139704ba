cmake_minimum_required(VERSION 3.18)
project(conewalk LANGUAGES CXX)

option(CONEWALK_STRICT "Treat compiler warnings as errors" OFF)
option(CONEWALK_BASELINE "Run on any x86-64 processor, even if that is slower" OFF)
option(CONEWALK_CLUSTER "Build the optional MPI module, in place of the addon" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

add_compile_definitions(
  NAPI_VERSION=8
  NAPI_CPP_EXCEPTIONS
  NODE_ADDON_API_CPP_EXCEPTIONS_ALL
  NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED)
if(WIN32)
  add_compile_definitions(NOMINMAX _USE_MATH_DEFINES BUILDING_NODE_EXTENSION)
endif()
include_directories(native)
include_directories(SYSTEM ${CMAKE_JS_INC})

if(CONEWALK_CLUSTER)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_library(SCALAPACK NAMES scalapack-openmpi scalapack scalapack-mpich REQUIRED)
  add_library(cluster SHARED native/cluster/mpi/module.cpp ${CMAKE_JS_SRC})
  set_target_properties(cluster PROPERTIES PREFIX "" SUFFIX ".node")
  target_link_libraries(cluster PRIVATE ${SCALAPACK} MPI::MPI_CXX ${CMAKE_JS_LIB})
  return()
endif()

# Homebrew keeps OpenBLAS outside its default prefix. vcpkg is found through VCPKG_ROOT.
list(APPEND CMAKE_PREFIX_PATH /opt/homebrew/opt/openblas /usr/local/opt/openblas /opt/homebrew)
if(DEFINED ENV{VCPKG_ROOT})
  file(GLOB VCPKG_PREFIXES "$ENV{VCPKG_ROOT}/installed/*-*")
  list(APPEND CMAKE_PREFIX_PATH ${VCPKG_PREFIXES})
endif()
# Fedora's build for threads is openblasp.
find_library(OPENBLAS NAMES openblasp openblas libopenblas REQUIRED)
if(MSVC)
  # vcpkg builds OpenBLAS without LAPACK.
  find_library(LAPACK_LIBRARY NAMES lapack liblapack REQUIRED)
endif()
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS native/*.cpp)
list(FILTER SOURCES EXCLUDE REGEX "/native/cluster/mpi/")
add_library(conewalk SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(conewalk PROPERTIES PREFIX "" SUFFIX ".node")
target_link_libraries(conewalk PRIVATE
  ${OPENBLAS} ${LAPACK_LIBRARY} Eigen3::Eigen Threads::Threads ${CMAKE_DL_LIBS}
  ${CMAKE_JS_LIB})

# Extended precision needs fused multiply-adds. GCC 12 with glibc compiles each loop for several
# instruction sets. Other compilers use AVX2 throughout, if the machine that builds has it.
include(CheckCXXSourceCompiles)
include(CheckCXXSourceRuns)
check_cxx_source_compiles([[
  #include <cstdlib>
  #if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
  int main() {}
  #endif]] CONEWALK_HAS_CLONES)
if(CONEWALK_HAS_CLONES)
  target_compile_definitions(conewalk PRIVATE CONEWALK_HAS_CLONES)
elseif(NOT CONEWALK_BASELINE AND NOT CMAKE_CROSSCOMPILING)
  if(MSVC)
    set(AVX2 /arch:AVX2)
  else()
    set(AVX2 -mavx2 -mfma)
  endif()
  list(JOIN AVX2 " " CMAKE_REQUIRED_FLAGS)
  check_cxx_source_runs([[
    #include <immintrin.h>
    int main(int count, char**) {
      const __m256d x = _mm256_set1_pd(count);
      const __m256i y = _mm256_castpd_si256(_mm256_fmadd_pd(x, x, x));
      return _mm256_movemask_epi8(_mm256_add_epi8(y, y)) == 1;
    }]] CONEWALK_HAS_AVX2)
  if(CONEWALK_HAS_AVX2)
    target_compile_options(conewalk PRIVATE ${AVX2})
  endif()
endif()

if(MSVC)
  # Windows looks for an addon's libraries beside it.
  list(TRANSFORM VCPKG_PREFIXES APPEND /bin/*.dll OUTPUT_VARIABLE DLL_PATTERNS)
  file(GLOB DLLS ${DLL_PATTERNS})
  foreach(DLL ${DLLS})
    add_custom_command(TARGET conewalk POST_BUILD
      COMMAND ${CMAKE_COMMAND} -E copy_if_different ${DLL} $<TARGET_FILE_DIR:conewalk>)
  endforeach()
endif()

if(MSVC)
  target_compile_options(conewalk PRIVATE /EHsc /utf-8 /bigobj)
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF}
      /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  # `omp simd` is a hint, and clang warns where it cannot be followed, as in extended precision.
  target_compile_options(conewalk PRIVATE -Wall -Wextra -Wshadow -fopenmp-simd
    $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>
    $<$<BOOL:${CONEWALK_STRICT}>:-Werror>)
  # Extended precision is built on exact rounding errors, which fused operations would change.
  set_source_files_properties(native/precision/double_double.cpp native/precision/quad_double.cpp
    PROPERTIES COMPILE_OPTIONS "-O2;-ftree-vectorize;-ffp-contract=off")
endif()
