// Package strided reads small pieces that lie evenly spaced all through a large file.
// The system calls cost more than the bytes do, so it makes few. Mapping the file is
// no help: a page fault costs several times a read.
package strided

import (
	"io"
	"os"

	"ictus/formats/internal/source"
	"ictus/internal/parallel"
)

const (
	// lanes overlap the waits of a cold disk or a network drive.
	lanes = 8
	// Pieces at most denseBytes apart are read with what lies between them, in
	// chunks of chunkBytes.
	denseBytes = 8 << 10
	chunkBytes = 128 << 10
	// manyPieces repay a handle and a queue for each lane. A process cannot end until
	// its queues are gone, some 60 ms after Close.
	manyPieces = 1 << 15
)

// Reader reads pieces of one file, for one goroutine at a time.
type Reader struct {
	stride int64
	lanes  [lanes]lane
}

type lane struct {
	file  io.ReaderAt
	own   *os.File // nil where the file is the caller's
	queue *queue   // nil where there is none
	chunk []byte
}

// New returns a reader for about so many pieces, which start stride bytes apart.
func New(file io.ReaderAt, stride, pieces int64) *Reader {
	r := &Reader{stride: stride}
	for i := range r.lanes {
		l := &r.lanes[i]
		l.file = file
		if stride <= denseBytes {
			l.chunk = make([]byte, min(chunkBytes, stride*pieces))
		} else if f, ok := file.(*source.File); ok && pieces >= manyPieces {
			// Windows serves the reads of one handle in turn.
			if l.own = reopen(f); l.own != nil {
				l.file, l.queue = l.own, newQueue(l.own)
			}
		}
	}
	return r
}

// reopen returns another handle of the very same file, or nil.
func reopen(f *source.File) *os.File {
	again, err := source.Open(f.Path)
	if err != nil {
		return nil
	}
	a, errA := f.Stat()
	b, errB := again.Stat()
	if errA != nil || errB != nil || !os.SameFile(a, b) {
		again.Close()
		return nil
	}
	return again.File
}

// Close leaves the caller's file open.
func (r *Reader) Close() {
	for _, l := range r.lanes {
		if l.queue != nil {
			l.queue.close()
		}
		if l.own != nil {
			l.own.Close()
		}
	}
}

// Read packs dst with pieces of width bytes, of which the first starts at offset.
func (r *Reader) Read(dst []byte, width, offset int64) error {
	var group parallel.Fallible
	count := int64(len(dst)) / width
	for k := range int64(lanes) {
		if from, to := k*count/lanes, (k+1)*count/lanes; to > from {
			group.Go(func() error { return r.lanes[k].read(dst[from*width:to*width], width, offset+from*r.stride, r.stride) })
		}
	}
	return group.Wait()
}

func (l *lane) read(dst []byte, width, offset, stride int64) error {
	for len(dst) > 0 {
		left, done := int64(len(dst))/width, int64(1)
		switch {
		case l.queue != nil:
			// After a failure the plain reads take over, and word any error.
			if done = l.queue.read(dst, width, offset, stride); done == 0 {
				l.queue.close()
				l.queue = nil
			}
		case l.chunk != nil:
			done = min(left, int64(len(l.chunk))/stride)
			if err := source.Fill(l.file, l.chunk[:(done-1)*stride+width], offset); err != nil {
				return err
			}
			for i := range done {
				copy(dst[i*width:][:width], l.chunk[i*stride:])
			}
		default:
			if err := source.Fill(l.file, dst[:width], offset); err != nil {
				return err
			}
		}
		dst, offset = dst[done*width:], offset+done*stride
	}
	return nil
}
