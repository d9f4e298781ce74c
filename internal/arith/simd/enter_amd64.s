#include "go_asm.h"

#define FLUSH_TO_ZERO 0x8000

// func enter(r *registers)
//
// It is not NOSPLIT: its stack check is where the scheduler gets its turn.
TEXT ·enter(SB), 0, $16-8
	STMXCSR saved-8(SP)
	MOVL    saved-8(SP), AX
	ORL     $FLUSH_TO_ZERO, AX
	MOVL    AX, flushing-16(SP)
	LDMXCSR flushing-16(SP)

	MOVQ r+0(FP), BX
	MOVQ registers_lane(BX), AX
	MOVQ registers_frame(BX), CX
	MOVQ registers_constants(BX), DX
	MOVQ registers_inputs(BX), SI
	MOVQ registers_outputs(BX), DI
	MOVQ registers_end(BX), R8
	MOVQ registers_repeat(BX), R9
	MOVQ registers_entry(BX), BX
	CALL BX

	VZEROUPPER
	LDMXCSR saved-8(SP)
	MOVQ    r+0(FP), CX
	MOVQ    AX, registers_lane(CX)
	MOVQ    R9, registers_repeat(CX)
	MOVQ    BX, registers_site(CX)
	RET
