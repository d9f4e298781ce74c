package simd

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A listing is machine code beside the text that it should disassemble to.
type listing struct {
	assembler
	want []string
}

func (l *listing) expect(format string, args ...any) {
	l.want = append(l.want, fmt.Sprintf(format, args...))
}

func (l *listing) name(r register) string { return fmt.Sprintf("%%%cmm%d", " yz"[l.isa], r) }

func (l *listing) text(o operand) string {
	if !o.memory {
		return l.name(o.base)
	}
	base := strings.Fields("rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13")[o.base]
	if o.column {
		base += ",%rax,1"
	}
	return fmt.Sprintf("%#x(%%%s)", o.offset, base)
}

// all lists every instruction on the given operands.
func (l *listing) all(dst, x register, y operand) {
	d, a, b := l.name(dst), l.name(x), l.text(y)
	for op, name := range map[operation]string{
		opAdd: "vaddpd", opSub: "vsubpd", opMul: "vmulpd", opDiv: "vdivpd", opLesser: "vminpd",
		opGreater: "vmaxpd", opAnd: "vandpd", opOr: "vorpd", opXor: "vxorpd", opAddBits: "vpaddq",
	} {
		l.apply(step{op: op}, dst, x, y)
		l.expect("%s %s,%s,%s", name, b, a, d)
	}
	for op, name := range map[opcode]string{fma132: "132", fma213: "213", fma231: "231"} {
		l.vector(op, dst, x, y)
		l.expect("vfmadd%spd %s,%s,%s", name, b, a, d)
	}
	for how, name := range map[predicate]string{
		equal: "eq", unordered: "unord", unequal: "neq", less: "lt_oq", notAtLeast: "nge_uq",
	} {
		l.apply(step{op: opCompare, detail: int32(how)}, dst, x, y)
		if l.isa == AVX512 {
			l.expect("vcmp%spd %s,%s,%%k1", name, b, a)
			l.expect("vpmovm2q %%k1,%s", d)
		} else {
			l.expect("vcmp%spd %s,%s,%s", name, b, a, d)
		}
	}
	for op, name := range map[operation]string{opCopy: "vmovupd", opSqrt: "vsqrtpd"} {
		l.apply(step{op: op}, dst, 0, y)
		l.expect("%s %s,%s", name, b, d)
	}
	l.apply(step{op: opRound, detail: roundDown}, dst, 0, y)
	l.expect("%s $0x9,%s,%s", map[ISA]string{AVX2: "vroundpd", AVX512: "vrndscalepd"}[l.isa], b, d)
	if y.memory {
		l.vector(moveOut, dst, 0, y)
		l.expect("vmovupd %s,%s", d, b)
		return
	}
	for op, name := range map[operation]string{opShiftLeft: "vpsllq", opShiftRight: "vpsrlq"} {
		l.apply(step{op: op, detail: 52}, dst, 0, y)
		l.expect("%s $0x34,%s,%s", name, b, d)
	}
}

// disassemble returns GNU objdump's reading of the code, one instruction a line.
func disassemble(t *testing.T, code []byte) []string {
	path := filepath.Join(t.TempDir(), "code")
	if err := os.WriteFile(path, code, 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("objdump", "-D", "-b", "binary", "-m", "i386:x86-64", "--no-show-raw-insn", path).Output()
	if err != nil {
		t.Skip("no GNU objdump for x86-64:", err)
	}
	var lines []string
	for line := range strings.Lines(string(out)) {
		if _, instruction, ok := strings.Cut(line, ":\t"); ok {
			lines = append(lines, strings.Join(strings.Fields(instruction), " "))
		}
	}
	return lines
}

// This needs no processor that can run the code, so it covers AVX-512 everywhere.
func TestEncodingsDisassemble(t *testing.T) {
	for _, isa := range []ISA{AVX2, AVX512} {
		l, count := listing{assembler: assembler{isa: isa}}, register(isa.registers())
		for r := range count {
			dst, x := (5*r+3)%count, (7*r+r/4)%count
			l.all(dst, x, direct(r))
			offset := []int32{0, 1, 2, 3, 4, 127, 128, 1 << 20}[r%8] * isa.size()
			l.all(dst, x, operand{memory: true, base: frameRegister + r/8%2, offset: offset})
			l.all(dst, x, operand{memory: true, column: true, base: columnRegisters[r%5], offset: offset})
		}
		got := disassemble(t, l.code)
		if len(got) != len(l.want) {
			t.Fatalf("%v: %d instructions, want %d", isa, len(got), len(l.want))
		}
		for i, want := range l.want {
			if got[i] != want {
				t.Fatalf("%v: got %s, want %s", isa, got[i], want)
			}
		}
	}
}
