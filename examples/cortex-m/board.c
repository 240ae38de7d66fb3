/*
 * What an exported controller needs to run on Arm's MPS2 board under qemu. The C library speaks to
 * the host by semihosting, so main.c works as it is. This also measures the stack of gstc_step.
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "gstc_controller.h"

#define PAINTED_WORDS 1024
#define PAINT 0xC0FFEE00u

void _start(void);
double __real_gstc_step(gstc_state *state, double minute, double reading);

/* The first stack pointer, at the top of the board's memory, and the reset handler. */
__attribute__((section(".vectors"), used))
static void (*const vectors[])(void) = { (void (*)(void))0x20400000, _start };

static unsigned deepest;

__attribute__((destructor))
static void report(void)
{
    fprintf(stderr, "stack %u bytes, state %u bytes\n", 4 * deepest, (unsigned)sizeof(gstc_state));
}

/* Paints the stack below itself, and looks afterwards at how much of the paint is gone. */
double __wrap_gstc_step(gstc_state *state, double minute, double reading)
{
    volatile uint32_t *top;
    unsigned depth;
    double rate;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (depth = 1; depth <= PAINTED_WORDS; depth++) {
        *(top - depth) = PAINT;
    }
    rate = __real_gstc_step(state, minute, reading);
    for (depth = PAINTED_WORDS; depth > deepest && *(top - depth) == PAINT; depth--) {
    }
    deepest = depth;
    return rate;
}
