//go:build !purego

package lagged

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sum = sumAVX2
	}
}
