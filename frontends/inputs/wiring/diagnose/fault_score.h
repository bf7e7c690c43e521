/* Scores writes under the assumption of a fault of the lines, in bits, as traffic_score.h does without one. A stuck or
 * bridged line loses what the host sent, so the score sums over everything that it may have been. */
#ifndef LCDEMU_INPUTS_WIRING_DIAGNOSE_FAULT_SCORE_H
#define LCDEMU_INPUTS_WIRING_DIAGNOSE_FAULT_SCORE_H

#include "inputs/wiring/pin_wires.h"
#include "inputs/wiring/score/byte_likelihood.h"
#include "inputs/wiring/strobes.h"

/* All zeros is no fault. */
typedef struct {
    uint16_t stuck;           /* one pin */
    uint16_t bridged;         /* two pins, */
    bool high_wins;           /* and the level of both when they disagree */
    bool is_crossed;          /* then: */
    uint8_t from[PIN_RS + 1]; /* where each pin's signal really is */
} line_fault;

typedef struct {
    const byte_likelihood *likelihood;
    bool narrow;
    float instruction[256], kind_after[TEXT_KINDS][TEXT_KINDS], code[256]; /* as ratios, not bits */
} fault_model;

void fault_model_init(fault_model *model, const byte_likelihood *likelihood, bool narrow);

/* `writes` is weighed, and its words are pins. */
float score_with_fault(const fault_model *model, const strobes *writes, const line_fault *fault);

#endif
