#include "inputs/firmware/avr/peripherals/timer_counting.h"

#include "inputs/firmware/avr/peripherals/interrupts.h"
#include "support/numbers.h"

static const uint64_t never = UINT64_MAX;

uint16_t avr_timer_value(const avr_timer *timer, unsigned address) {
    const uint8_t *data = timer->chip->avr->data;
    return (uint16_t)(data[address] | (timer->layout->kind == TIMER_16_BIT ? data[address + 1] << 8 : 0));
}

static uint32_t top_of(const avr_timer *timer) {
    return timer->top_register == TIMER_OVERFLOW  ? timer->fixed_top
           : timer->top_register == TIMER_CAPTURE ? avr_timer_value(timer, timer->layout->capture)
                                                  : timer->compare[timer->top_register];
}

/* A period's steps are numbered from the bottom, on through the way down if there is one. A count that has missed the
 * top first runs on to the maximum. */
typedef struct {
    uint32_t top, period, lead_in, step;
} timer_course;

static timer_course course_of(const avr_timer *timer) {
    const uint32_t top = top_of(timer), period = timer->is_dual_slope && top > 0 ? 2 * top : top + 1;
    if (timer->counts_down) {
        return (timer_course){top, period, 0, (period - (timer->count < top ? timer->count : top)) % period};
    }
    return timer->count > top ? (timer_course){top, period, timer->max + 1 - timer->count, 0}
                              : (timer_course){top, period, 0, timer->count};
}

static uint64_t ticks_to_leave_step(const timer_course *course, uint32_t step) {
    return course->lead_in + (step >= course->step ? 0 : course->period) + step - course->step + 1;
}

/* A match sets its flag on the tick after the one that reaches the value. */
static uint64_t ticks_to_pass(const avr_timer *timer, const timer_course *course, uint32_t value) {
    if (course->lead_in != 0 && value >= timer->count) {
        return value - timer->count + 1;
    }
    if (value > course->top) {
        return never;
    }
    const uint64_t upwards = ticks_to_leave_step(course, value);
    return timer->is_dual_slope && value > 0 ? min_u64(upwards, ticks_to_leave_step(course, course->period - value))
                                             : upwards;
}

static uint64_t ticks_to_flag(const avr_timer *timer, const timer_course *course, timer_flag flag) {
    const avr_source source = TIMER_SOURCE(timer->number, flag);
    if (!avr_has(timer->chip, source) || avr_flag_is_set(timer->chip, source)) {
        return never;
    }
    switch (flag) {
    case TIMER_OVERFLOW:
        return timer->is_pwm ? ticks_to_leave_step(course, course->period - 1)
                             : ticks_to_pass(timer, course, timer->max);
    case TIMER_CAPTURE:
        return timer->top_register == TIMER_CAPTURE ? ticks_to_pass(timer, course, course->top) : never;
    default:
        return ticks_to_pass(timer, course, timer->compare[flag]);
    }
}

static uint64_t ticks_to_load(const avr_timer *timer, const timer_course *course) {
    return timer->has_buffered_values ? ticks_to_leave_step(course, course->period - 1) : never;
}

void avr_timer_load(avr_timer *timer) {
    for (unsigned i = 0; i < AVR_COMPARE_UNITS && timer->layout->compare[i] != 0; i++) {
        timer->compare[i] = avr_timer_value(timer, timer->layout->compare[i]);
    }
    timer->has_buffered_values = false;
}

static void move_count(avr_timer *timer, const timer_course *course, uint64_t ticks) {
    if (ticks < course->lead_in) {
        timer->count += (uint32_t)ticks;
        return;
    }
    const uint32_t step = (uint32_t)((course->step + ticks - course->lead_in) % course->period);
    timer->counts_down = step > course->top;
    timer->count = timer->counts_down ? course->period - step : step;
}

void avr_timer_count(avr_timer *timer, uint64_t ticks) {
    while (ticks > 0) {
        const timer_course course = course_of(timer);
        const uint64_t to_load = ticks_to_load(timer, &course), now = min_u64(ticks, to_load);
        for (timer_flag flag = 0; flag < TIMER_FLAGS; flag++) {
            if (ticks_to_flag(timer, &course, flag) <= now) {
                avr_set_flag(timer->chip, TIMER_SOURCE(timer->number, flag), true);
            }
        }
        move_count(timer, &course, now);
        if (now == to_load) {
            avr_timer_load(timer);
        }
        ticks -= now;
    }
}

/* The prescaler runs freely, so a timer's first tick may come early. */
static uint64_t ticks_by(const avr_timer *timer, uint64_t cycle) {
    if (timer->ticks == 1) {
        return cycle >> __builtin_ctzll(timer->cycles);
    }
    return cycle / timer->cycles * timer->ticks + cycle % timer->cycles * timer->ticks / timer->cycles;
}

static uint64_t cycle_of_tick(const avr_timer *timer, uint64_t tick) {
    if (timer->ticks == 1) {
        return tick * timer->cycles;
    }
    return tick / timer->ticks * timer->cycles +
           (tick % timer->ticks * timer->cycles + timer->ticks - 1) / timer->ticks;
}

void avr_timer_catch_up(avr_timer *timer) {
    const uint64_t before = timer->counted_cycle, now = timer->chip->avr->cycle;
    timer->counted_cycle = now;
    const uint64_t ticks = timer->ticks != 0 ? ticks_by(timer, now) - ticks_by(timer, before) : 0;
    if (now >= timer->planned_cycle) {
        avr_timer_count(timer, ticks);
    } else if (ticks != 0) {
        const timer_course course = course_of(timer);
        move_count(timer, &course, ticks);
    }
}

static avr_cycle_count_t set_due_flags(avr_t *avr, avr_cycle_count_t cycle, void *param);

void avr_timer_plan(avr_timer *timer) {
    const timer_course course = course_of(timer);
    uint64_t ticks = ticks_to_load(timer, &course);
    for (timer_flag flag = 0; flag < TIMER_FLAGS; flag++) {
        ticks = min_u64(ticks, ticks_to_flag(timer, &course, flag));
    }
    if (ticks == never || timer->ticks == 0) {
        timer->planned_cycle = never;
        avr_cycle_timer_cancel(timer->chip->avr, set_due_flags, timer);
    } else {
        timer->planned_cycle = cycle_of_tick(timer, ticks_by(timer, timer->counted_cycle) + ticks);
        avr_schedule(timer->chip->avr, timer->planned_cycle, set_due_flags, timer);
    }
}

static avr_cycle_count_t set_due_flags(avr_t *avr, avr_cycle_count_t cycle, void *param) {
    (void)avr;
    (void)cycle;
    avr_timer_catch_up(param);
    avr_timer_plan(param);
    return 0;
}

void avr_timer_before_clearing(void *unit) {
    avr_timer *timer = unit;
    avr_timer_catch_up(timer);
    timer->planned_cycle = 0;
    avr_schedule(timer->chip->avr, 0, set_due_flags, timer);
}
