//go:build unix

package simd

import "golang.org/x/sys/unix"

// executable returns a copy of code that can be run. Its pages are never
// writable and executable at once.
func executable(code []byte) ([]byte, error) {
	pages, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	copy(pages, code)
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmap(pages)
		return nil, err
	}
	return pages, nil
}

// unmap frees executable's pages. If that fails they merely stay.
func unmap(pages []byte) { _ = unix.Munmap(pages) }
