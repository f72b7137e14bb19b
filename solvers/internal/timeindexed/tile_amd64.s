//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LABELS points three registers at the labels of the block whose index is in DX.
#define LABELS(labels, best, second, job) \
	MOVQ timeLabels_best(labels), best     \
	MOVQ timeLabels_second(labels), second \
	MOVQ timeLabels_job(labels), job       \
	LEAQ (best)(DX*8), best                \
	LEAQ (second)(DX*8), second            \
	LEAQ (job)(DX*8), job

// TILE reads the tile at SI: −length into BX, the job into Y3, and its costs less the multiplier into Y4.
#define TILE \
	MOVLQSX      tile_job(SI), AX    \
	MOVLQSX      tile_length(SI), BX \
	NEGQ         BX                  \
	VPBROADCASTD tile_job(SI), Y3    \
	VPSRLQ       $32, Y3, Y3         \
	VBROADCASTSD (DI)(AX*8), Y5      \
	VMOVUPD      tile_cost(SI), Y4   \
	VSUBPD       Y5, Y4, Y4

// FORWARD puts into Y5 the best values at the tile's starts whose neighbour is not its job.
#define FORWARD \
	VPCMPEQQ  (R10)(BX*8), Y3, Y6 \
	VMOVUPD   (R8)(BX*8), Y5      \
	VBLENDVPD Y6, (R9)(BX*8), Y5, Y5

// OFFER is label.offer of the values Y4 by the job Y3, on the labels in Y0, Y1 and Y2. Where the job is
// the label's own, a mask makes the candidate for second place NaN, which VMINPD passes over.
#define OFFER \
	VPCMPEQQ  Y2, Y3, Y6     \
	VMAXPD    Y0, Y4, Y5     \
	VORPD     Y6, Y5, Y5     \
	VMINPD    Y1, Y5, Y1     \
	VCMPPD    $1, Y0, Y4, Y6 \
	VMINPD    Y0, Y4, Y0     \
	VBLENDVPD Y6, Y3, Y2, Y2

#define INFINITY(x, y) \
	MOVQ         $0x7ff0000000000000, AX \
	VMOVQ        AX, x                   \
	VPBROADCASTQ x, y

// func extendVector(l *timeLabels, tiles []tile, index int, multipliers []float64)
TEXT ·extendVector(SB), NOSPLIT, $0-64
	MOVQ l+0(FP), AX
	MOVQ tiles_base+8(FP), SI
	MOVQ tiles_len+16(FP), CX
	MOVQ index+32(FP), DX
	MOVQ multipliers_base+40(FP), DI
	LABELS(AX, R8, R9, R10)
	INFINITY(X0, Y0)
	VMOVAPD  Y0, Y1
	VPCMPEQQ Y2, Y2, Y2 // noJob
	TESTQ    CX, CX
	JEQ      store

loop:
	TILE
	FORWARD
	VADDPD Y5, Y4, Y4
	OFFER
	ADDQ   $tile__size, SI
	DECQ   CX
	JNE    loop

store:
	VMOVUPD Y0, (R8)
	VMOVUPD Y1, (R9)
	VMOVUPD Y2, (R10)
	VZEROUPPER
	RET

// func retractVector(l, forward *timeLabels, tiles []tile, through []float64, index int, multipliers []float64, room float64)
TEXT ·retractVector(SB), NOSPLIT, $0-104
	MOVQ index+64(FP), DX
	MOVQ l+0(FP), AX
	LABELS(AX, R11, R12, R13)
	MOVQ forward+8(FP), AX
	LABELS(AX, R8, R9, R10)
	MOVQ tiles_base+16(FP), SI
	MOVQ tiles_len+24(FP), CX
	MOVQ through_base+40(FP), DX
	MOVQ multipliers_base+72(FP), DI
	INFINITY(X11, Y11)
	VBROADCASTSD room+96(FP), Y12
	VMOVUPD      (R11), Y8
	VMOVUPD      (R12), Y9
	VMOVUPD      (R13), Y10
	TESTQ        CX, CX
	JEQ          done

loop:
	// Y4 becomes the length from the start on, and Y7 that of the whole path.
	TILE
	VPCMPEQQ  Y10, Y3, Y6
	VBLENDVPD Y6, Y9, Y8, Y5
	VADDPD    Y5, Y4, Y4
	FORWARD
	VADDPD    Y5, Y4, Y7

	// Delete the placements whose paths are too long.
	VCMPPD    $1, Y7, Y12, Y6
	VMOVUPD   tile_cost(SI), Y5
	VBLENDVPD Y6, Y11, Y5, Y5
	VMOVUPD   Y5, tile_cost(SI)
	VMOVMSKPD Y6, AX
	CMPL      AX, $15
	JEQ       next
	VBLENDVPD Y6, Y11, Y4, Y4

	VEXTRACTF128 $1, Y7, X5
	VMINPD       X5, X7, X7
	VPERMILPD    $1, X7, X5
	VMINSD       X5, X7, X7
	VMOVSD       X7, (DX)

	VMOVUPD (R11)(BX*8), Y0
	VMOVUPD (R12)(BX*8), Y1
	VMOVUPD (R13)(BX*8), Y2
	OFFER
	VMOVUPD Y0, (R11)(BX*8)
	VMOVUPD Y1, (R12)(BX*8)
	VMOVUPD Y2, (R13)(BX*8)

next:
	ADDQ $tile__size, SI
	ADDQ $8, DX
	DECQ CX
	JNE  loop

done:
	VZEROUPPER
	RET
