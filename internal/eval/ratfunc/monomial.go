package ratfunc

// MaxSymbols is the number of symbols that one ring can hold.
const MaxSymbols = 32

// A monomial packs one exponent into each byte, the first symbol highest, so
// that comparing words compares lexicographically. The top bit of each byte is
// kept clear: it catches overflow in a product and borrowing in a quotient.
type monomial [MaxSymbols / 8]uint64

const (
	guardBits   = 0x8080808080808080
	maxExponent = 127
)

func unit(v, exponent int) (m monomial) {
	m[v/8] = uint64(exponent) << (56 - 8*(v%8))
	return m
}

func (m *monomial) exponent(v int) int { return int(m[v/8] >> (56 - 8*(v%8)) & 0xff) }

func (m *monomial) compare(n *monomial) int {
	for i := range m {
		if m[i] != n[i] {
			if m[i] < n[i] {
				return -1
			}
			return 1
		}
	}
	return 0
}

func (m monomial) times(n monomial) monomial {
	return monomial{m[0] + n[0], m[1] + n[1], m[2] + n[2], m[3] + n[3]}
}

func (m monomial) over(n monomial) monomial {
	return monomial{m[0] - n[0], m[1] - n[1], m[2] - n[2], m[3] - n[3]}
}

func (m monomial) overflowed() bool { return (m[0]|m[1]|m[2]|m[3])&guardBits != 0 }

func (m *monomial) divides(n *monomial) bool {
	for i := range m {
		if ((n[i]|guardBits)-m[i])&guardBits != guardBits {
			return false
		}
	}
	return true
}

// extremes returns the lesser and the greater of each pair of exponents.
func (m monomial) extremes(n monomial) (least, greatest monomial) {
	for i := range m {
		atLeast := ((m[i] | guardBits) - n[i]) & guardBits >> 7 * 0xff
		least[i] = n[i]&atLeast | m[i]&^atLeast
		greatest[i] = m[i]&atLeast | n[i]&^atLeast
	}
	return least, greatest
}
