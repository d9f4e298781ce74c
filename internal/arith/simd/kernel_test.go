package simd

import (
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// counter returns a kernel that adds 1 to its one column.
func counter(t *testing.T) *Kernel {
	if Best() == Portable {
		t.Skip("no machine code here")
	}
	var p Program
	k, err := p.Compile(Best(), []Value{p.Add(p.Input(), p.Constant(1))})
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestEnvironmentLimitsTheISA(t *testing.T) {
	t.Setenv("VERDICT_EVALUATOR", "")
	widest := Best()
	for name, want := range map[string]ISA{"portable": Portable, "AVX2": min(widest, AVX2), "avx512": widest} {
		t.Setenv("VERDICT_EVALUATOR", name)
		if got := Best(); got != want {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
	}
}

func TestShortColumnPanics(t *testing.T) {
	k, column := counter(t), [][]float64{make([]float64, LaneMultiple-1)}
	defer func() {
		if recover() == nil {
			t.Error("ran past the end of a column")
		}
	}()
	k.Run(column, column, LaneMultiple, 1)
}

// A collection stops every goroutine, so it can end before the run does only if
// the run returns to Go on its way.
func TestLongRunLetsTheCollectorIn(t *testing.T) {
	const passes = 1 << 26
	k, column := counter(t), [][]float64{Aligned(LaneMultiple)}
	var done atomic.Bool
	started, collections := make(chan struct{}), make(chan int)
	go func() {
		n := 0
		for <-started; !done.Load() && n < 3; n++ {
			runtime.GC()
		}
		collections <- n
	}()
	close(started)
	k.Run(column, column, LaneMultiple, passes)
	done.Store(true)
	if n := <-collections; n < 2 || column[0][0] != passes {
		t.Errorf("%d collections during %v passes, want several during %d", n, column[0][0], passes)
	}
}

func TestSubnormalsReturnAfterARun(t *testing.T) {
	column := [][]float64{{0}}
	counter(t).Run(column, column, 1, 1)
	if tiny := column[0][0] * 0x1p-1030; tiny == 0 {
		t.Error("the processor still flushes to zero")
	}
}

func TestCodeIsFreed(t *testing.T) {
	mapped := func() bool {
		maps, err := os.ReadFile("/proc/self/maps")
		if err != nil {
			t.Skip("this system does not list a process's memory")
		}
		return strings.Contains(string(maps), "r-xp 00000000 00:00 0 \n")
	}
	k := counter(t)
	if !mapped() {
		t.Skip("this system lists machine code in another form")
	}
	runtime.KeepAlive(k)
	for range 1000 {
		if runtime.GC(); !mapped() {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Error("the code of a collected kernel is still mapped")
}
