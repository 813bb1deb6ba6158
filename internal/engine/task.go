package engine

import (
	"context"
	"errors"
	"slices"
)

// ErrCancelled is the error of long work that the user stopped.
var ErrCancelled = errors.New("the computation was cancelled")

// Task is long work that is under way, as the status line shows it.
type Task struct {
	Title string
	// Percent is how much is done.
	Percent int
	// Cancel stops the work.
	Cancel func()
}

type progressKey struct{}

// Progress returns the function through which work reports the fraction that it
// has done. It does nothing unless the work is a task.
func Progress(ctx context.Context) func(fraction float64) {
	if report, ok := ctx.Value(progressKey{}).(func(float64)); ok {
		return report
	}
	return func(float64) {}
}

// WithProgress returns a context whose work reports to a function.
func WithProgress(ctx context.Context, report func(fraction float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Part returns the context for the part of some work that runs from one fraction
// of the whole to another.
func Part(ctx context.Context, from, to float64) context.Context {
	report := Progress(ctx)
	return WithProgress(ctx, func(fraction float64) { report(from + fraction*(to-from)) })
}

// Step is Part for one of some equal steps, counted from 0.
func Step(ctx context.Context, step, of int) context.Context {
	return Part(ctx, float64(step)/float64(of), float64(step+1)/float64(of))
}

// Tasks lists the long work that is under way.
func (e *Engine) Tasks() []Task {
	e.mu.Lock()
	defer e.mu.Unlock()
	tasks := make([]Task, len(e.tasks))
	for i, t := range e.tasks {
		tasks[i] = *t
	}
	return tasks
}

// Run does long work on the caller's goroutine, listed as a task meanwhile.
func (e *Engine) Run(title string, work func(ctx context.Context) error) error {
	e.mu.Lock()
	e.running++
	e.mu.Unlock()
	defer e.finish()
	_, err := Job[struct{}]{Title: title, Run: func(ctx context.Context) (*struct{}, error) { return nil, work(ctx) }}.listed(e.ctx, e)
	return err
}

// listed runs a job, as a task if it has a title.
func (j Job[T]) listed(ctx context.Context, e *Engine) (*T, error) {
	if j.Title == "" {
		return j.Do(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	task := &Task{Title: j.Title, Cancel: cancel}
	change := func(change func() bool) {
		e.mu.Lock()
		changed := change()
		e.mu.Unlock()
		if changed {
			e.notify()
		}
	}
	change(func() bool {
		e.tasks = append(e.tasks, task)
		return true
	})
	defer change(func() bool {
		e.tasks = slices.DeleteFunc(e.tasks, func(t *Task) bool { return t == task })
		return false
	})
	value, err := j.Do(WithProgress(ctx, func(fraction float64) {
		change(func() bool {
			before := task.Percent
			task.Percent = max(before, int(100*fraction))
			return task.Percent != before
		})
	}))
	if err != nil && ctx.Err() != nil {
		return nil, ErrCancelled
	}
	return value, err
}
