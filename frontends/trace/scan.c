#include "trace/scan.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

static size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

static size_t find_change_portably(const uint8_t *bytes, size_t size, size_t stride, uint64_t mask) {
    for (size_t at = 0; at < size; at += sizeof mask) {
        const uint64_t changed = (load_little(bytes + at) ^ load_little(bytes + at - stride)) & mask;
        if (changed != 0) {
            return at_most(at + (size_t)__builtin_ctzll(changed) / 8, size);
        }
    }
    return size;
}

/* In runs whose count fits a byte, so that a compiler can use whatever vectors the processor always has. */
static inline size_t count_portably(const uint8_t *bytes, size_t size, uint8_t wanted) {
    const size_t run = 224;
    size_t total = 0;
    size_t at = 0;
    for (; size - at >= run; at += run) {
        uint8_t found = 0;
        for (size_t i = 0; i < run; i++) {
            found = (uint8_t)(found + (bytes[at + i] == wanted));
        }
        total += found;
    }
    for (; at < size; at++) {
        total += bytes[at] == wanted;
    }
    return total;
}

const scanner portable_scanner = {find_change_portably, count_portably};

#ifdef __x86_64__

#define AVX2 __attribute__((target("avx2,bmi,popcnt")))

enum {
    VECTOR = sizeof(__m256i),
    STEP = 2 * VECTOR
};

AVX2 static inline __m256i load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

/* A bit for each of the 64 bytes that equals `wanted`. */
AVX2 static inline uint64_t equal_bytes(__m256i low, __m256i high, __m256i wanted) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(low, wanted)) |
           (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(high, wanted)) << VECTOR;
}

AVX2 static size_t find_change_avx2(const uint8_t *bytes, size_t size, size_t stride, uint64_t mask) {
    const __m256i masks = _mm256_set1_epi64x((long long)mask);
    for (size_t at = 0; at < size; at += STEP) {
        const uint8_t *here = bytes + at;
        const __m256i low = _mm256_xor_si256(load(here), load(here - stride));
        const __m256i high = _mm256_xor_si256(load(here + VECTOR), load(here + VECTOR - stride));
        if (!_mm256_testz_si256(_mm256_or_si256(low, high), masks)) {
            const uint64_t same =
                equal_bytes(_mm256_and_si256(low, masks), _mm256_and_si256(high, masks), _mm256_setzero_si256());
            return at_most(at + (size_t)__builtin_ctzll(~same), size);
        }
    }
    return size;
}

AVX2 static size_t count_avx2(const uint8_t *bytes, size_t size, uint8_t wanted) {
    const __m256i pattern = _mm256_set1_epi8((char)wanted);
    size_t total = 0;
    size_t at = 0;
    for (; size - at >= STEP; at += STEP) {
        total += (size_t)__builtin_popcountll(equal_bytes(load(bytes + at), load(bytes + at + VECTOR), pattern));
    }
    return total + count_portably(bytes + at, size - at, wanted);
}

#endif

const scanner *best_scanner(void) {
#ifdef __x86_64__
    static const scanner avx2_scanner = {find_change_avx2, count_avx2};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")) {
        return &avx2_scanner;
    }
#endif
    return &portable_scanner;
}
