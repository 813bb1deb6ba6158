package figure

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/components"
)

// Graph is the h² coupling between components or channels.
type Graph struct {
	Result    Ref[components.Graph]
	Threshold float64
	Selected  string
}

// ShowGraph returns the graph of the ticked components, or of the chosen channels.
func ShowGraph(st *review.State) Shown {
	result := st.Graph()
	shown := awaiting(result)
	if result.Value != nil {
		shown.Figure = Graph{RefTo(result.Value), st.Settings.Graph.Threshold, st.View.Trace}
	}
	return shown
}

// Caption implements Figure.
func (f Graph) Caption() string {
	g := f.Result.Get()
	stretch := fmt.Sprintf("%.1f to %.1f s", g.Span.From, g.Span.To)
	if g.Ictal {
		stretch = phrase.Seconds(g.Span.From-g.Origin, 1) + " to " + phrase.Seconds(g.Span.To-g.Origin, 1) + " from onset"
	}
	text := fmt.Sprintf("Nonlinear correlation h² of %s or more, %s, %s (%d windows of 2 s, lags up to 0.1 s). Arrows point from the signal that leads; "+
		"a node's size is its out-strength.", phrase.Plain(f.Threshold), BandText(g.Band), stretch, g.Windows)
	return sentences(append([]string{text}, g.Warnings...)...)
}

// Node is a signal's disc in the graph.
type Node struct {
	Name             string
	At               paint.Point
	Radius, Strength float64
}

// Layout puts the nodes on an ellipse, in the order of the signals.
func (f Graph) Layout(bounds paint.Rect) []Node {
	g := f.Result.Get()
	strengths := g.OutStrength(f.Threshold)
	names := nameWidth(g.Traces)
	largest := min(26, max(7, min(bounds.W, bounds.H)/float64(6+len(strengths))))
	area := bounds.Inset(names+largest, 34+largest, names+largest, 16+largest)
	nodes := make([]Node, len(strengths))
	for i, strength := range strengths {
		sin, cos := math.Sincos(2*math.Pi*float64(i)/float64(len(nodes)) + math.Pi/float64(len(nodes)))
		nodes[i] = Node{
			Name: g.Traces[i].Name, Strength: strength, Radius: 4 + (largest-4)*math.Sqrt(strength/max(measure.Highest(strengths), 1e-9)),
			At: paint.Point{X: area.Center().X - sin*min(area.W/2, area.H), Y: area.Center().Y - cos*area.H/2},
		}
	}
	return nodes
}

// Verdict names the leaders.
func (f Graph) Verdict() string {
	switch leaders := f.Result.Get().Leaders(f.Threshold); len(leaders) {
	case 0:
		return "No leader: no link reaches the threshold"
	case 1:
		return "Leader: " + leaders[0]
	default:
		return "Leaders: " + phrase.List(leaders)
	}
}

// Draw implements Figure.
func (f Graph) Draw(_ context.Context, c paint.Canvas) error {
	g, nodes := f.Result.Get(), f.Layout(c.Bounds)
	leaders, edges := g.Leaders(f.Threshold), g.Edges(f.Threshold)
	title := paint.Style{Bold: true}
	c.Text(6, 11, title.Fit(f.Verdict(), c.Bounds.W-12), title)
	along := func(from, to Node, units float64) paint.Point {
		share := units / math.Hypot(to.At.X-from.At.X, to.At.Y-from.At.Y)
		return paint.Point{X: from.At.X + share*(to.At.X-from.At.X), Y: from.At.Y + share*(to.At.Y-from.At.Y)}
	}
	for _, e := range slices.Backward(edges) {
		from, to, ink := nodes[e.From], nodes[e.To], c.Muted
		if slices.Contains(leaders, from.Name) {
			ink = tickedInk(c.Theme)
		}
		c.Arrow(along(from, to, from.Radius+1), along(to, from, to.Radius+2), 0.6+4*e.H2, ink)
	}
	for _, e := range edges {
		if from, to := nodes[e.From], nodes[e.To]; len(edges) <= 8 || from.Name == f.Selected || to.Name == f.Selected {
			at := along(from, to, 0.36*math.Hypot(to.At.X-from.At.X, to.At.Y-from.At.Y))
			c.Tag(at.X, at.Y, phrase.Fixed(e.H2, 2)+", "+phrase.Fixed(1000*e.Lag, 0)+" ms", paint.Style{Size: 9.5, Align: paint.Middle}, c.Background)
		}
	}
	middle := 0.0
	for _, n := range nodes {
		middle += n.At.X / float64(len(nodes))
	}
	for _, n := range nodes {
		ink, style := c.Pick(0x7d8ba1, 0x8c9bb3), paint.Style{Size: 11.5}
		if style.Bold = slices.Contains(leaders, n.Name); style.Bold {
			ink = tickedInk(c.Theme)
		}
		c.Disc(n.At, n.Radius, ink)
		if n.Name == f.Selected && c.Screen {
			c.Ring(n.At, n.Radius+2.5, 2, c.Accent)
		}
		x := n.At.X + n.Radius + 6
		if n.At.X < middle-1 {
			x, style.Align = n.At.X-n.Radius-6, paint.Right
		}
		c.Text(x, n.At.Y, n.Name, style)
	}
	c.Text(6, c.Bounds.H-8, "Arrow: who leads, with h² and lag. Size: out-strength", muted(c, paint.Style{Size: 9.5}))
	return nil
}
