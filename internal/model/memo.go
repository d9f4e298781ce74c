package model

import (
	"hash/maphash"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
)

// memoSize is the most values that a Memo holds. It forgets them all when full.
const memoSize = 512

// A Memo remembers what has been compiled for a system and a key, since the
// claims of one file mostly share their systems. It is safe for concurrent use.
type Memo[K comparable, V any] struct {
	mutex   sync.Mutex
	entries map[memoKey[K]]memoEntry[V]
}

type memoKey[K comparable] struct {
	hash uint64
	key  K
}

type memoEntry[V any] struct {
	parts []expr.Expr
	value V
}

var memoSeed = maphash.MakeSeed()

// Get returns the value for a system with the same equations and state space
// as s, and the same further expressions and key. If there is none, it calls build.
func (m *Memo[K, V]) Get(s *System, further []expr.Expr, key K, build func() V) V {
	parts := slices.Concat(s.States, slices.Concat(s.Steps...), []expr.Expr{{}}, further)
	var hash maphash.Hash
	hash.SetSeed(memoSeed)
	for _, r := range s.Space {
		parts = append(parts, r.Lo, r.Hi, marker(r.LoOpen), marker(r.HiOpen))
	}
	for _, w := range s.Where {
		parts = append(parts, w.Gap, marker(w.Strict))
	}
	parts = append(parts, expr.Int(int64(s.Named)), expr.Int(int64(s.Dim())))
	for _, e := range parts {
		maphash.WriteComparable(&hash, e)
	}
	k := memoKey[K]{hash.Sum64(), key}

	m.mutex.Lock()
	defer m.mutex.Unlock()
	if old, ok := m.entries[k]; ok && slices.Equal(old.parts, parts) {
		return old.value
	}
	if m.entries == nil || len(m.entries) >= memoSize {
		m.entries = map[memoKey[K]]memoEntry[V]{}
	}
	m.entries[k] = memoEntry[V]{parts, build()}
	return m.entries[k].value
}

func marker(b bool) expr.Expr {
	if b {
		return expr.Pi()
	}
	return expr.Expr{}
}
