// Package figure draws the views of a case. The window, its exports and the
// batch program all draw through it.
//
// A figure is a value that holds all that it shows, taken from a review.State, so
// it can be drawn on any goroutine and at any size. Its layout is a function of
// that size, which is how the window finds what is under the pointer.
package figure

import (
	"cmp"
	"context"

	"ictus/internal/engine"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

// Figure is one view at one moment.
type Figure interface {
	// Draw fills the canvas.
	Draw(ctx context.Context, c paint.Canvas) error
	// Caption says what is shown and with which parameters.
	Caption() string
}

// Shown is what a view has to show: a figure, or the reason why it has none.
// A figure may come with a reason too, where part of it is missing.
type Shown struct {
	Figure Figure
	// Stale is set while a result is being recomputed. Figure is then the old
	// one, or nil.
	Stale bool
	Err   error
}

// awaiting returns what is known of a result, with no figure yet.
func awaiting[T any](r engine.Result[T]) Shown { return Shown{Stale: r.Pending, Err: r.Err} }

// include takes in what is stale or missing in a part. The first reason is kept.
func (s *Shown) include(part Shown) { s.Stale, s.Err = s.Stale || part.Stale, cmp.Or(s.Err, part.Err) }

// Ready returns the figure where it may be exported.
func (s Shown) Ready() (Figure, error) {
	switch {
	case s.Stale:
		return nil, engine.ErrStale
	case s.Figure == nil:
		return nil, s.Err
	}
	return s.Figure, nil
}

// Await returns a view's figure once its results are computed.
func Await(s *review.Session, show func(*review.State) Shown) (Figure, error) {
	for {
		if shown := show(s.State()); !shown.Stale {
			return shown.Ready()
		}
		s.Wait()
	}
}
