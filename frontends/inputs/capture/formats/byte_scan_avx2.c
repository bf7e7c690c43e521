/* The scanner for x86-64 with AVX2, and the choice of it. */
#include "inputs/capture/formats/byte_scan.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,popcnt")))

enum {
    VECTOR = sizeof(__m256i),
    STEP = 2 * VECTOR,
    HALF = VECTOR / 2
};

AVX2 static inline __m256i load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

AVX2 static inline uint64_t top_bits(__m256i low, __m256i high) {
    return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high) << VECTOR;
}

/* A bit for each of the 64 bytes that equals `wanted`. */
AVX2 static inline uint64_t equal_bytes(__m256i low, __m256i high, __m256i wanted) {
    return top_bits(_mm256_cmpeq_epi8(low, wanted), _mm256_cmpeq_epi8(high, wanted));
}

AVX2 static inline uint64_t find_bytes(const uint8_t *bytes, uint8_t wanted) {
    return equal_bytes(load(bytes), load(bytes + VECTOR), _mm256_set1_epi8((char)wanted));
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
    size_t total = 0;
    size_t at = 0;
    for (; size - at >= STEP; at += STEP) {
        total += (size_t)__builtin_popcountll(find_bytes(bytes + at, wanted));
    }
    return total + portable_scanner.count(bytes + at, size - at, wanted);
}

/* Several are written whether they are there or not, which is cheaper than to guess. Being volatile keeps the compiler
 * from packing them into a vector first, which is slower. */
AVX2 static inline void list_bits(uint64_t bits, size_t first, int at_once, volatile uint16_t *offsets) {
    do {
        for (int i = 0; i < at_once; i++) {
            *offsets++ = (uint16_t)(first + _tzcnt_u64(bits));
            bits &= bits - 1;
        }
    } while (bits != 0);
}

AVX2 static inline __attribute__((always_inline)) size_t list_lines(const uint8_t *bytes, size_t size, uint8_t mark,
                                                                    int at_once, uint16_t *offsets) {
    const __m256i marks = _mm256_set1_epi8((char)mark), feeds = _mm256_set1_epi8('\n');
    size_t count = 0;
    for (size_t at = 1; at < size; at += STEP) {
        const uint8_t *here = bytes + at;
        const uint64_t bits =
            top_bits(_mm256_and_si256(_mm256_cmpeq_epi8(load(here - 1), feeds), _mm256_cmpeq_epi8(load(here), marks)),
                     _mm256_and_si256(_mm256_cmpeq_epi8(load(here + VECTOR - 1), feeds),
                                      _mm256_cmpeq_epi8(load(here + VECTOR), marks)));
        list_bits(bits, at, at_once, offsets + count);
        count += (size_t)__builtin_popcountll(bits);
    }
    while (count > 0 && offsets[count - 1] >= size) {
        count--;
    }
    return count;
}

AVX2 static size_t find_lines_avx2(const uint8_t *bytes, size_t size, uint8_t mark, size_t usual_distance,
                                   uint16_t *offsets) {
    return usual_distance >= STEP / 4 - 1 ? list_lines(bytes, size, mark, 4, offsets)
                                          : list_lines(bytes, size, mark, 6, offsets);
}

/* The digits at two places, each moved to the end of 16 bytes. */
AVX2 static inline __m256i load_digits(const uint8_t *low, const uint8_t *high, __m256i to_end) {
    const __m256i text = _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
    return _mm256_shuffle_epi8(_mm256_xor_si256(text, _mm256_set1_epi8('0')), to_end);
}

AVX2 static inline __m256i join_in_fours(__m256i digits) {
    const __m256i twos = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    return _mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100));
}

/* Four numbers at a step. Digits before the last 16 are read first. */
AVX2 static size_t read_numbers_avx2(const uint8_t *bytes, const uint16_t *offsets, size_t count, size_t digits,
                                     uint64_t *numbers) {
    const size_t leading = digits > HALF ? digits - HALF : 0;
    const __m128i places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i to_end =
        _mm256_broadcastsi128_si256(_mm_sub_epi8(places, _mm_set1_epi8((char)(HALF + leading - digits))));
    const uint8_t *const texts = bytes + leading;
    if (leading > 0) {
        count = read_numbers_avx2(bytes, offsets, count, leading, numbers);
    }
    size_t done = 0;
    for (; count - done >= 4; done += 4) {
        const uint16_t *at = offsets + done;
        const __m256i even = load_digits(texts + at[0], texts + at[2], to_end);
        const __m256i odd = load_digits(texts + at[1], texts + at[3], to_end);
        if (_mm256_movemask_epi8(_mm256_adds_epu8(_mm256_max_epu8(even, odd), _mm256_set1_epi8(0x80 - 10))) != 0) {
            break;
        }
        const __m256i fours = _mm256_packus_epi32(join_in_fours(even), join_in_fours(odd));
        const __m256i eights = _mm256_madd_epi16(fours, _mm256_set1_epi32(1 << 16 | 10000));
        __m256i wholes =
            _mm256_add_epi64(_mm256_mul_epu32(eights, _mm256_set1_epi64x(100000000)), _mm256_srli_epi64(eights, 32));
        if (leading > 0) {
            /* 10^16 is 5^8 * 5^8 * 2^16, and each product but the last fits 32 bits. */
            const __m256i five_to_8 = _mm256_set1_epi64x(390625);
            const __m256i first = load((const uint8_t *)(numbers + done));
            wholes = _mm256_add_epi64(
                wholes, _mm256_slli_epi64(_mm256_mul_epu32(_mm256_mul_epu32(first, five_to_8), five_to_8), 16));
        }
        _mm256_storeu_si256((__m256i *)(numbers + done), wholes);
    }
    return done + portable_scanner.read_numbers(bytes, offsets + done, count - done, digits, numbers + done);
}

#endif

const scanner *best_scanner(void) {
#ifdef __x86_64__
    static const scanner avx2_scanner = {find_change_avx2, count_avx2, find_lines_avx2, read_numbers_avx2};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")) {
        return &avx2_scanner;
    }
#endif
    return &portable_scanner;
}
