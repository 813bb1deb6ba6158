// Package engine keeps results current. A result is a pure function of its
// inputs and is cached under them. Asking for other inputs cancels the work on
// the old ones, and a late result for those is dropped.
package engine

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"runtime/debug"
	"sync"
)

// Key identifies the inputs of a job.
type Key [sha256.Size]byte

// KeyOf returns the key of some inputs. They are of any type because only their
// printed form matters; a pointer among them must point to an immutable value
// that outlives the key, so prefer the key of that value.
func KeyOf(inputs ...any) Key { return sha256.Sum256(fmt.Appendf(nil, "%#v", inputs)) }

// Job is a computation with all of its inputs bound.
type Job[T any] struct {
	Key Key
	Run func(ctx context.Context) (*T, error)
	// Err says why the job cannot run, such as an input that is missing.
	Err error
	// Title, where set, lists the job as a Task while it runs.
	Title string
}

// Blocked returns a job that cannot run.
func Blocked[T any](err error) Job[T] { return Job[T]{Err: err} }

// Do runs the job on the caller's goroutine. A panic comes back as an error, so
// that a fault in one analysis does not close the window.
func (j Job[T]) Do(ctx context.Context) (value *T, err error) {
	if j.Err != nil {
		return nil, j.Err
	}
	defer Recover(&err)
	return j.Run(ctx)
}

// Recover turns a panic into an error when it is deferred, and logs where it arose. A
// job needs it on each goroutine that it starts, where Do cannot reach.
func Recover(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("a fault in Ictus stopped this analysis: %v", fault)
		log.Printf("%v\n%s", *err, debug.Stack())
	}
}

// Result is what a Slot has for a job.
type Result[T any] struct {
	// Value is the job's result. While Pending it is nil, or the stale result
	// of earlier inputs.
	Value   *T
	Pending bool
	Err     error
}

// Ready reports whether Value belongs to the inputs that were asked for.
func (r Result[T]) Ready() bool { return r.Value != nil && !r.Pending }

// Fresh drops a stale value, for results that would mislead even when dimmed.
func (r Result[T]) Fresh() Result[T] {
	if r.Pending {
		r.Value = nil
	}
	return r
}

// ErrStale refuses the export of a result that is being recomputed.
var ErrStale = errors.New("the results are being recomputed: try again in a moment")

// Current returns the value where it is Ready, and otherwise why not.
func (r Result[T]) Current() (*T, error) {
	if r.Pending {
		return nil, ErrStale
	}
	return r.Value, r.Err
}

// Engine runs the jobs of its slots.
type Engine struct {
	ctx    context.Context
	cancel context.CancelFunc
	notify func()

	mu      sync.Mutex
	idle    *sync.Cond
	running int
	tasks   []*Task
	// attempt counts the calls of Retry.
	attempt int
	// slots lists those that have been used, for a child to look results up in.
	slots  []keeper
	parent *Engine
}

// New returns an engine that calls notify, from any goroutine, when a job ends.
func New(notify func()) *Engine {
	e := &Engine{notify: notify}
	e.ctx, e.cancel = context.WithCancel(context.Background())
	e.idle = sync.NewCond(&e.mu)
	return e
}

// Child returns an engine for slots of its own, whose work ends with the context.
// It takes over the results that its parent has, and cancels none of its work.
func (e *Engine) Child(ctx context.Context) *Engine {
	child := &Engine{notify: func() {}, parent: e}
	child.idle = sync.NewCond(&child.mu)
	child.ctx, child.cancel = context.WithCancel(ctx)
	return child
}

// Busy reports whether any job is running.
func (e *Engine) Busy() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.running > 0
}

// Wait returns once no job is running.
func (e *Engine) Wait() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for e.running > 0 {
		e.idle.Wait()
	}
}

// finish counts a job as ended.
func (e *Engine) finish() {
	e.mu.Lock()
	e.running--
	e.idle.Broadcast()
	e.mu.Unlock()
	e.notify()
}

// Retry forgets every failure, so that cancelled work starts again.
func (e *Engine) Retry() {
	e.mu.Lock()
	e.attempt++
	e.mu.Unlock()
	e.notify()
}

// Close cancels all jobs and waits for them.
func (e *Engine) Close() {
	e.cancel()
	e.Wait()
}
