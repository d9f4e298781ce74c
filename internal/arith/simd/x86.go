package simd

import "encoding/binary"

// A register is the number of a general or a vector register.
type register uint8

// The general registers of a kernel, which enter loads. It leaves alone those
// that Go reserves.
const (
	laneRegister      register = 0 // AX: the byte offset of the current lanes in each column
	frameRegister     register = 1 // CX: the frame
	constantsRegister register = 2 // DX
	siteRegister      register = 3 // BX: why the kernel returned
	inputsRegister    register = 6 // SI: the input slices
	outputsRegister   register = 7 // DI: the output slices
	endRegister       register = 8 // R8: the offset past the last lane
	repeatRegister    register = 9 // R9: the passes left
)

// columnRegisters hold the addresses of columns in use.
var columnRegisters = [...]register{3, 10, 11, 12, 13}

// A predicate is the immediate byte of VCMPPD.
type predicate uint8

const (
	equal      predicate = 0x00
	unordered  predicate = 0x03
	unequal    predicate = 0x04
	less       predicate = 0x11
	notAtLeast predicate = 0x19 // less, or unordered
)

// roundDown is the immediate byte with which VROUNDPD gives the floor.
const roundDown = 0x09

// An opcode is a vector instruction that VEX and EVEX encode alike.
type opcode struct {
	table, code byte // the opcode map (1 is 0F, 2 is 0F38, 3 is 0F3A) and the entry
	commutes    bool
	immediate   bool
}

var (
	moveIn  = opcode{table: 1, code: 0x10} // VMOVUPD
	moveOut = opcode{table: 1, code: 0x11}
	fma132  = opcode{table: 2, code: 0x98} // dst·last + middle
	fma213  = opcode{table: 2, code: 0xa8} // dst·middle + last
	fma231  = opcode{table: 2, code: 0xb8} // middle·last + dst
)

var opcodes = [...]opcode{
	opCopy:       moveIn,
	opAdd:        {table: 1, code: 0x58, commutes: true},
	opSub:        {table: 1, code: 0x5c},
	opMul:        {table: 1, code: 0x59, commutes: true},
	opDiv:        {table: 1, code: 0x5e},
	opSqrt:       {table: 1, code: 0x51},
	opLesser:     {table: 1, code: 0x5d},
	opGreater:    {table: 1, code: 0x5f},
	opRound:      {table: 3, code: 0x09, immediate: true},
	opCompare:    {table: 1, code: 0xc2, immediate: true},
	opAnd:        {table: 1, code: 0x54, commutes: true},
	opOr:         {table: 1, code: 0x56, commutes: true},
	opXor:        {table: 1, code: 0x57, commutes: true},
	opAddBits:    {table: 1, code: 0xd4, commutes: true},
	opShiftLeft:  {table: 1, code: 0x73, immediate: true},
	opShiftRight: {table: 1, code: 0x73, immediate: true},
}

// An operand is a vector register, or the memory at base + offset. In a
// column, the current lane's offset is added too.
type operand struct {
	memory, column bool
	base           register
	offset         int32
}

func direct(r register) operand { return operand{base: r} }

// An assembler appends x86-64 instructions to code.
type assembler struct {
	isa  ISA
	code []byte
}

func (a *assembler) bytes(b ...byte) { a.code = append(a.code, b...) }

func (a *assembler) int32(n int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }

// vector encodes an instruction with prefix 66 and W = 1, on whole registers.
// An absent middle operand is 0.
func (a *assembler) vector(op opcode, first, middle register, last operand) {
	r, v, b := byte(first), byte(middle), byte(last.base)
	scale := int32(1)
	if a.isa == AVX512 {
		a.bytes(0x62, ^(r&8<<4|b&16<<2|b&8<<2|r&16)&0xf0|op.table, 0x85|^v&15<<3, 0x40|^v&16>>1, op.code)
		scale = 64 // EVEX counts a short offset in whole vectors
	} else {
		a.bytes(0xc4, ^(r&8<<4|b&8<<2)&0xe0|op.table, 0x85|^v&15<<3, op.code)
	}
	a.address(first, last, scale)
}

// address encodes the ModRM byte and what follows it.
func (a *assembler) address(first register, last operand, scale int32) {
	r, b := byte(first)&7<<3, byte(last.base)&7
	if !last.memory {
		a.bytes(0xc0 | r | b)
		return
	}
	units := last.offset / scale
	short := last.offset%scale == 0 && units == int32(int8(units))
	if short {
		r |= 0x40
	} else {
		r |= 0x80
	}
	if last.column {
		a.bytes(r|4, byte(laneRegister)<<3|b)
	} else {
		a.bytes(r | b)
	}
	if short {
		a.bytes(byte(units))
	} else {
		a.int32(last.offset)
	}
}

// apply encodes dst = op(x, y), or op(y) for an operation with one operand.
func (a *assembler) apply(s step, dst, x register, y operand) {
	const maskRegister = 1
	op, masked := opcodes[s.op], s.op == opCompare && a.isa == AVX512
	switch {
	case s.op == opShiftLeft:
		a.vector(op, 6, dst, y)
	case s.op == opShiftRight:
		a.vector(op, 2, dst, y)
	case masked:
		a.vector(op, maskRegister, x, y)
	default:
		a.vector(op, dst, x, y)
	}
	if op.immediate {
		a.bytes(byte(s.detail))
	}
	if masked { // VPMOVM2Q spreads the mask register over dst
		a.bytes(0x62, ^byte(dst&8<<4|dst&16)&0xf0|2, 0xfe, 0x48, 0x38)
		a.address(dst, direct(maskRegister), 1)
	}
}

// loadColumn sets dst to the address of the ith of the slices at base.
func (a *assembler) loadColumn(dst, base register, i int32) {
	const sliceHeader = 24
	a.bytes(0x48|byte(dst)&8>>1, 0x8b)
	a.address(dst, operand{memory: true, base: base, offset: i * sliceHeader}, 1)
}

// leave returns to Go with the given site.
func (a *assembler) leave(site int) {
	a.bytes(0xb8 | byte(siteRegister)) // MOV
	a.int32(int32(site))
	a.bytes(0xc3) // RET
}

// repeat goes back to the start for the next lanes, and then for the next pass.
func (a *assembler) repeat(stride int32) {
	a.bytes(0x48, 0x05) // ADD AX
	a.int32(stride)
	a.bytes(0x4c, 0x39, 0xc0, 0x0f, 0x82) // CMP AX, R8; JB
	a.int32(-int32(len(a.code) + 4))
	a.bytes(0x31, 0xc0, 0x49, 0xff, 0xc9, 0x0f, 0x85) // XOR AX, AX; DEC R9; JNZ
	a.int32(-int32(len(a.code) + 4))
}
