package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	size         = 2 << 20
	madvCollapse = 25 // replaces small pages already in use; since Linux 6.1
)

// probe is on the heap, and so shows where that is.
var probe *[64]byte

// Advice changes no contents, and where the kernel does not take it nothing is lost.
func init() {
	probe = new([64]byte)
	start := uintptr(unsafe.Pointer(probe)) &^ (size - 1)
	syscall.RawSyscall(syscall.SYS_MADVISE, start, 4*size, syscall.MADV_HUGEPAGE)
	syscall.RawSyscall(syscall.SYS_MADVISE, start, size, madvCollapse)
}
