//go:build !linux

package strided

import "os"

// queue exists on Linux only.
type queue struct{}

func newQueue(*os.File) *queue { return nil }

func (*queue) read([]byte, int64, int64, int64) int64 { return 0 }

func (*queue) close() {}
