package demo_test

import (
	"testing"

	"ictus/internal/fixture"
	"ictus/internal/simulation/demo"
)

// BenchmarkWrite is what the first launch of the demo waits for, before it can open the case.
func BenchmarkWrite(b *testing.B) {
	for b.Loop() {
		_, err := demo.Write(b.Context(), b.TempDir(), demo.Seed)
		fixture.Check(b, err)
	}
}
