//go:build !purego

#include "textflag.h"

// The loops of portable.go. Y11 holds ones and Y12 zeros.

DATA one<>+0(SB)/4, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $4

// FOR_PACKS and END_PACKS enclose a loop, in which AX is a pack's first cell and DX the offset of its Vec.
#define FOR_PACKS \
	MOVQ         packs_base+0(FP), SI \
	MOVQ         packs_len+8(FP), CX  \
	VBROADCASTSS one<>(SB), Y11       \
	VXORPS       Y12, Y12, Y12        \
	XORQ         DX, DX               \
	TESTQ        CX, CX               \
	JZ           done                 \
loop:                                 \
	MOVL         (SI), AX

#define END_PACKS \
	ADDQ $4, SI  \
	ADDQ $32, DX \
	DECQ CX      \
	JNZ  loop    \
done:

// SUM leaves in X the sum of the lanes of Y, whose lower half X is.
#define SUM(Y, X) \
	VEXTRACTF128 $1, Y, X0 \
	VADDPS       X0, X, X  \
	VMOVHLPS     X, X, X0  \
	VADDPS       X0, X, X  \
	VMOVSHDUP    X, X0     \
	VADDSS       X0, X, X

TEXT ·aboveAVX2(SB), NOSPLIT, $0-112
	MOVQ         gain_base+24(FP), R8
	MOVQ         prices_base+48(FP), R10
	MOVQ         tonnes_base+72(FP), R11
	VBROADCASTSS rate+96(FP), Y8
	VXORPS       Y5, Y5, Y5
	VXORPS       Y6, Y6, Y6
	FOR_PACKS
	VMOVUPS      (R8)(DX*1), Y0
	VSUBPS       (R10)(AX*4), Y0, Y0
	VSUBPS       Y8, Y0, Y0          // edge
	VCMPPS       $1, Y0, Y12, Y1     // 0 < edge
	VANDPS       (R11)(AX*4), Y1, Y1
	VADDPS       Y1, Y5, Y5
	VMULPS       Y0, Y1, Y1
	VADDPS       Y1, Y6, Y6
	END_PACKS
	SUM(Y5, X5)
	SUM(Y6, X6)
	VMOVSS       X5, taken+104(FP)
	VMOVSS       X6, margin+108(FP)
	VZEROUPPER
	RET

// It stores every pack, and moves on only after one that it keeps.
TEXT ·chooseAVX2(SB), NOSPLIT, $0-136
	MOVQ         gain_base+24(FP), R8
	MOVQ         prices_base+48(FP), R10
	VBROADCASTSS rate+72(FP), Y8
	MOVQ         keptPacks_base+80(FP), R11
	MOVQ         keptGain_base+104(FP), R12
	XORQ         DI, DI                     // Width times the packs kept
	FOR_PACKS
	VMOVUPS      (R8)(DX*1), Y0
	VMOVUPS      Y0, (R12)(DI*4)
	MOVL         AX, (R11)
	VSUBPS       (R10)(AX*4), Y0, Y0
	VCMPPS       $2, Y0, Y8, Y1             // rate <= gain - price
	XORQ         BX, BX
	VTESTPS      Y1, Y1
	SETNE        BX
	LEAQ         (R11)(BX*4), R11
	LEAQ         (DI)(BX*8), DI
	END_PACKS
	SHRQ         $3, DI
	MOVQ         DI, kept+128(FP)
	VZEROUPPER
	RET

TEXT ·respondAVX2(SB), NOSPLIT, $0-148
	MOVQ         gain_base+24(FP), R8
	MOVQ         bought_base+48(FP), R9
	MOVQ         prices_base+72(FP), R10
	MOVQ         tonnes_base+96(FP), R11
	VBROADCASTSS rate+120(FP), Y8
	VBROADCASTSS pace+124(FP), Y9
	VBROADCASTSS shift+128(FP), Y10
	VXORPS       Y5, Y5, Y5
	VXORPS       Y6, Y6, Y6
	VXORPS       Y7, Y7, Y7
	FOR_PACKS
	VMOVUPS      (R8)(DX*1), Y0
	VSUBPS       (R10)(AX*4), Y0, Y0
	VSUBPS       Y8, Y0, Y0          // edge
	VMULPS       Y9, Y0, Y1
	VSUBPS       Y10, Y1, Y1
	VADDPS       (R9)(DX*1), Y1, Y1  // share
	VMOVUPS      Y1, (R9)(DX*1)
	VMAXPS       Y12, Y1, Y2
	VMINPS       Y11, Y2, Y2         // clipped
	VCMPPS       $0, Y1, Y2, Y3      // clipped == share
	VMOVUPS      (R11)(AX*4), Y4
	VMULPS       Y4, Y2, Y2
	VADDPS       Y2, Y5, Y5
	VMULPS       Y0, Y2, Y2
	VADDPS       Y2, Y6, Y6
	VANDPS       Y4, Y3, Y3
	VADDPS       Y3, Y7, Y7
	END_PACKS
	SUM(Y5, X5)
	SUM(Y6, X6)
	SUM(Y7, X7)
	VMOVSS       X5, taken+136(FP)
	VMOVSS       X6, margin+140(FP)
	VMOVSS       X7, marginal+144(FP)
	VZEROUPPER
	RET

TEXT ·addLoadsAVX2(SB), NOSPLIT, $0-80
	MOVQ         bought_base+24(FP), R9
	MOVQ         load_base+48(FP), R10
	VBROADCASTSS shift+72(FP), Y8
	VBROADCASTSS weight+76(FP), Y9
	FOR_PACKS
	VMOVUPS      (R9)(DX*1), Y0
	VSUBPS       Y8, Y0, Y0
	VMAXPS       Y12, Y0, Y0
	VMINPS       Y11, Y0, Y0
	VMOVUPS      Y0, (R9)(DX*1)
	VMULPS       Y9, Y0, Y0
	VADDPS       (R10)(AX*4), Y0, Y0
	VMOVUPS      Y0, (R10)(AX*4)
	END_PACKS
	VZEROUPPER
	RET

TEXT ·addDampingAVX2(SB), NOSPLIT, $0-84
	MOVQ         bought_base+24(FP), R9
	MOVQ         damping_base+48(FP), R10
	VBROADCASTSS always+72(FP), Y8
	VBROADCASTSS perShare+76(FP), Y9
	VBROADCASTSS ifPartial+80(FP), Y10
	FOR_PACKS
	VMOVUPS      (R9)(DX*1), Y0
	VCMPPS       $1, Y11, Y0, Y1     // share < 1
	VCMPPS       $1, Y0, Y12, Y2     // 0 < share
	VANDPS       Y1, Y2, Y1
	VANDPS       Y10, Y1, Y1
	VMULPS       Y9, Y0, Y0
	VADDPS       Y8, Y0, Y0
	VADDPS       Y1, Y0, Y0
	VADDPS       (R10)(AX*4), Y0, Y0
	VMOVUPS      Y0, (R10)(AX*4)
	END_PACKS
	VZEROUPPER
	RET

TEXT ·repriceAVX2(SB), NOSPLIT, $0-156
	MOVQ         prices_base+24(FP), R8
	MOVQ         average_base+48(FP), R9
	MOVQ         load_base+72(FP), R10
	MOVQ         lastLoad_base+96(FP), R11
	MOVQ         damping_base+120(FP), R12
	VBROADCASTSS step+144(FP), Y8
	VBROADCASTSS weight+148(FP), Y9
	VBROADCASTSS leastDamping+152(FP), Y10
	FOR_PACKS
	VMOVUPS      (R8)(AX*4), Y3      // price
	VMULPS       Y9, Y3, Y2
	VADDPS       (R9)(AX*4), Y2, Y2
	VMOVUPS      Y2, (R9)(AX*4)
	VMOVUPS      (R10)(AX*4), Y0     // load
	VMAXPS       (R12)(AX*4), Y0, Y1
	VMAXPS       Y10, Y1, Y1         // damping
	VMOVUPS      Y1, (R12)(AX*4)
	VADDPS       Y0, Y0, Y2
	VSUBPS       (R11)(AX*4), Y2, Y2
	VSUBPS       Y11, Y2, Y2
	VMULPS       Y8, Y2, Y2
	VDIVPS       Y1, Y2, Y2
	VADDPS       Y3, Y2, Y2
	VMAXPS       Y12, Y2, Y2
	VMOVUPS      Y2, (R8)(AX*4)
	VMOVUPS      Y0, (R11)(AX*4)
	VMOVUPS      Y12, (R10)(AX*4)
	END_PACKS
	VZEROUPPER
	RET
