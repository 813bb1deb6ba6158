package parallel_test

import (
	"testing"

	"ictus/internal/parallel"
)

func TestAPanicReachesTheWaiter(t *testing.T) {
	var plain parallel.Group
	var fallible parallel.Fallible
	plain.Go(func() { panic("boom") })
	fallible.Go(func() error { panic("boom") })
	for _, wait := range []func(){plain.Wait, func() { _ = fallible.Wait() }} {
		func() {
			defer func() {
				if got := recover(); got != "boom" {
					t.Errorf("Wait ends with %v", got)
				}
			}()
			wait()
		}()
	}
}
