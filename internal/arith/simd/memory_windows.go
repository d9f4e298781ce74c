package simd

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// executable returns a copy of code that can be run. Its pages are never
// writable and executable at once.
func executable(code []byte) ([]byte, error) {
	size := uintptr(len(code))
	address, err := windows.VirtualAlloc(0, size, windows.MEM_COMMIT|windows.MEM_RESERVE, windows.PAGE_READWRITE)
	if err != nil {
		return nil, err
	}
	pages := unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)
	copy(pages, code)
	var previous uint32
	if err := windows.VirtualProtect(address, size, windows.PAGE_EXECUTE_READ, &previous); err != nil {
		unmap(pages)
		return nil, err
	}
	return pages, nil
}

// unmap frees executable's pages. If that fails they merely stay.
func unmap(pages []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(&pages[0])), 0, windows.MEM_RELEASE)
}
