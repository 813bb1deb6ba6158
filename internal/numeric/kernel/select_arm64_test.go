//go:build !purego

package kernel

import "testing"

func TestNEONIsInUse(t *testing.T) {
	if Multipliers32[len(Multipliers32)-1].Name != "NEON" || Multipliers64[len(Multipliers64)-1].Name != "NEON" {
		t.Error("the products run on the portable kernels")
	}
}
