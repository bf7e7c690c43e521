/* For an interpreter in which each opcode has its own copy of the step, and its own jump to the next. The host's
 * processor predicts those jumps far better than the one jump of a switch. Include this before any other header. */
#ifndef LCDEMU_INPUTS_FIRMWARE_THREADED_DISPATCH_H
#define LCDEMU_INPUTS_FIRMWARE_THREADED_DISPATCH_H

#pragma GCC diagnostic ignored "-Wpedantic" /* labels as values */
#ifndef __clang__
#pragma GCC optimize("no-crossjumping") /* or GCC joins the jumps again */
#endif

/* Each copy passes a constant opcode, which leaves nothing of the switches in a function that is marked so. Sanitisers
 * would take long to compile all the copies. */
#ifdef __SANITIZE_ADDRESS__
#define FOLDED static __attribute__((noinline, noclone))
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define FOLDED static __attribute__((noinline))
#endif
#endif
#ifndef FOLDED
#define FOLDED static inline __attribute__((always_inline))
#endif

/* Applies a macro to the opcodes that begin with a digit, such as 0x3. */
/* clang-format off */
#define SIXTEEN(each, high) \
    each(high##0) each(high##1) each(high##2) each(high##3) each(high##4) each(high##5) each(high##6) each(high##7) \
    each(high##8) each(high##9) each(high##A) each(high##B) each(high##C) each(high##D) each(high##E) each(high##F)

/* Where the copy for an opcode starts: its label, and its entry in a table of them. */
#define START(opcode) start_##opcode:
#define ADDRESS_OF_START(opcode) &&start_##opcode, /* NOLINT(bugprone-macro-parentheses) */
/* clang-format on */

#endif
