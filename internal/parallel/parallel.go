// Package parallel starts goroutines whose panics come back on the one that waits for
// them. There a caller can recover, which it cannot from another goroutine.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// fault holds the first panic of some goroutines.
type fault struct{ first atomic.Pointer[string] }

func (f *fault) catch() {
	if value := recover(); value != nil {
		if text := fmt.Sprint(value); f.first.CompareAndSwap(nil, &text) {
			log.Printf("panic: %s\n%s", text, debug.Stack())
		}
	}
}

func (f *fault) raise() {
	if text := f.first.Load(); text != nil {
		panic(*text)
	}
}

// Group stands in for sync.WaitGroup.
type Group struct {
	group sync.WaitGroup
	fault
}

// Go runs work on a new goroutine.
func (g *Group) Go(work func()) {
	g.group.Go(func() {
		defer g.catch()
		work()
	})
}

// Wait waits for all the work, and panics if any did.
func (g *Group) Wait() {
	g.group.Wait()
	g.raise()
}

// Fallible stands in for errgroup.Group.
type Fallible struct {
	errgroup.Group
	fault
}

// Go runs work on a new goroutine.
func (g *Fallible) Go(work func() error) {
	g.Group.Go(func() error {
		defer g.catch()
		return work()
	})
}

// Wait waits for all the work, panics if any did, and returns the first error.
func (g *Fallible) Wait() error {
	err := g.Group.Wait()
	g.raise()
	return err
}

// TryEach calls work for every index below n, on at most so many goroutines, and returns the
// first error. An error, a panic or the end of ctx stops the calls that have not begun,
// and ends the context of those that have.
func TryEach(ctx context.Context, n, workers int, work func(ctx context.Context, i int) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var first error
	var once sync.Once
	var group Fallible
	group.SetLimit(min(runtime.GOMAXPROCS(0), workers))
	for i := range n {
		group.Go(func() error {
			succeeded := false
			defer func() {
				if !succeeded {
					stop()
				}
			}()
			err := ctx.Err()
			if err == nil {
				err = work(ctx, i)
			}
			if err != nil {
				once.Do(func() { first = err }) // before stop makes the others fail too
			}
			succeeded = err == nil
			return err
		})
	}
	err := group.Wait()
	return cmp.Or(first, err)
}
