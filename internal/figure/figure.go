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
	"slices"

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

// View is a kind of figure.
type View struct {
	// Name goes into file names and command lines, and Title into menus.
	Name, Title string
	Show        func(st *review.State) Shown
}

// Views lists what can be exported.
func Views() []View {
	return []View{
		{"review", "Traces, brain and ranking", ShowReview},
		{"traces", "Traces", ShowTraces},
		{"timefreq", "Time-frequency map", ShowTimeFreq},
		{"overview", "Overview of the recording", ShowOverview},
		{"brain", "3D brain", ShowBrain},
		{"slices", "MRI slices", ShowSlices},
		{"strip", "Propagation", ShowStrip},
		{"ranking", "Ranking", ShowRanking},
		{"latencies", "Latencies", ShowHeatMap},
		{"ratio", "Energy ratio and detections", ShowRatioMap},
		{"regions", "Peaks by region", ShowRegions},
		{"trust", "Can I trust it?", ShowRobustness},
		{"cards", "Components", ShowCards},
		{"graph", "h² graph", ShowGraph},
		{"sources", "Table of sources", ShowSources},
		{"rates", "Spike rates", ShowRates},
		{"event", "Review of a spike", ShowEvent},
		{"types", "Types of spike", ShowTypes},
		{"average", "A type's average", ShowAverage},
		{"spikesources", "Sources of spikes", ShowSpikeSources},
		{"scalp", "A type on the scalp", ShowScalp},
		{"patterns", "Patterns on the scalp", ShowPatterns},
		{"summary", "Summary", ShowSummary},
		{"depth", "Depth and surface: correlations", ShowMatrix},
		{"pair", "Depth and surface: one pair", ShowPair},
		{"distances", "Depth and surface: distances", ShowDistances},
		{"dipoles", "Depth and surface: table of dipoles", ShowDistanceTable},
		{"probe", "Would we see it?", showSimulation},
	}
}

// ViewNamed returns the view of that name, or else the first, and false.
func ViewNamed(name string) (View, bool) {
	views := Views()
	i := slices.IndexFunc(views, func(v View) bool { return v.Name == name })
	return views[max(i, 0)], i >= 0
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
