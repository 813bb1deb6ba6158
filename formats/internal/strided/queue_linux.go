package strided

import (
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const queueLength = 256

// request is the kernel's struct iocb, whose zero operation is a pread.
type request struct {
	_            [20]byte
	file         uint32
	buffer, size uint64
	offset       int64
	_            [16]byte
}

// outcome is the kernel's struct io_event.
type outcome struct {
	_    [16]byte
	size int64 // or a negative error number
	_    int64
}

// queue makes many reads in two system calls, through io_submit(2).
type queue struct {
	context  uintptr
	file     uint32
	requests [queueLength]request
	pointers [queueLength]*request
	outcomes [queueLength]outcome
}

// newQueue returns nil where the system has none to give. The file must outlive it.
func newQueue(f *os.File) *queue {
	q := &queue{file: uint32(f.Fd())}
	if _, _, errno := unix.Syscall(unix.SYS_IO_SETUP, queueLength, uintptr(unsafe.Pointer(&q.context)), 0); errno != 0 {
		return nil
	}
	return q
}

// read fills the first pieces of dst and returns how many, or 0 if any of them failed.
// The kernel has finished with dst by then.
func (q *queue) read(dst []byte, width, offset, stride int64) int64 {
	var pinned runtime.Pinner
	defer pinned.Unpin()
	pinned.Pin(&dst[0])
	count := min(queueLength, int64(len(dst))/width)
	for i := range count {
		q.requests[i] = request{file: q.file, buffer: uint64(uintptr(unsafe.Pointer(&dst[i*width]))), size: uint64(width), offset: offset + i*stride}
		q.pointers[i] = &q.requests[i]
	}
	taken, _, errno := unix.Syscall(unix.SYS_IO_SUBMIT, q.context, uintptr(count), uintptr(unsafe.Pointer(&q.pointers)))
	if errno != 0 {
		return 0
	}
	for left := taken; left > 0; {
		n, _, errno := unix.Syscall6(unix.SYS_IO_GETEVENTS, q.context, left, left, uintptr(unsafe.Pointer(&q.outcomes[taken-left])), 0, 0)
		if errno == 0 {
			left -= n
		} else if errno != unix.EINTR {
			destroy(q.context)
			q.context = 0
			return 0
		}
	}
	for _, o := range q.outcomes[:taken] {
		if o.size != width {
			return 0
		}
	}
	return int64(taken)
}

// close does not wait, since the kernel sleeps for some of its ticks first.
func (q *queue) close() {
	if q.context != 0 {
		go destroy(q.context)
	}
}

// destroy returns once no read is under way.
func destroy(context uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_IO_DESTROY, context, 0, 0) // it fails only for a context that does not exist
}
