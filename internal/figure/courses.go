package figure

import (
	"context"
	"image/color"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/internal/figure/paint"
	"ictus/internal/signals"
)

func (f Pair) drawCourses(ctx context.Context, c paint.Canvas, a Axis) error {
	// The envelope is taken of a longer stretch, so that it does not sag at the edges.
	var pieces [2][]signals.Piece
	if err := f.Result.Get().Reader(f.Signal, f.Contact).Read(ctx, eeg.Span{From: f.Span.From - 1, To: f.Span.To + 1}, func(trace int, p signals.Piece) error {
		p.Samples = slices.Clone(p.Samples)
		pieces[trace] = append(pieces[trace], p)
		return nil
	}); err != nil {
		return err
	}
	var outlines [2][]signals.Piece
	var squares [2]float64
	var product float64
	for trace := range pieces {
		for k, p := range pieces[trace] {
			amplitude, err := envelope.Amplitude(p.Samples, p.Rate)
			if err != nil {
				return err
			}
			outlines[trace] = append(outlines[trace], signals.Piece{Start: p.Start, Rate: p.Rate, Samples: amplitude}.Cut(f.Span))
			for i, v := range p.Samples {
				if squares[trace] += float64(v) * float64(v); trace == 0 {
					product += float64(v) * float64(pieces[1][k].Samples[i])
				}
			}
		}
	}
	highest := 0.0
	for trace := range outlines {
		for _, p := range outlines[trace] {
			if len(p.Samples) > 0 && squares[trace] > 0 {
				highest = max(highest, float64(slices.Max(p.Samples))/math.Sqrt(squares[trace]))
			}
		}
	}
	var waves, lines []paint.Trace
	for trace, ink := range []color.NRGBA{surfaceInk(c.Theme), depthInk(c.Theme)} {
		if !(squares[trace] > 0) {
			continue
		}
		style := paint.Trace{Y: a.Plot.Center().Y, Gain: -(a.Plot.H/2 - 1) / (highest * math.Sqrt(squares[trace])), Width: 1.5, Ink: ink}
		lines = append(lines, columnsOf(style, c, a, outlines[trace]))
		if style.Width, style.Ink = 1, paint.Over(c.Background, paint.Alpha(ink, 0.55)); (trace == 0 && product < 0) == f.PositiveUp {
			style.Gain = -style.Gain
		}
		waves = append(waves, columnsOf(style, c, a, pieces[trace]))
	}
	c.Traces(a.Plot, append(waves, lines...))
	labels := c.Clip(paint.Rect{Y: a.Plot.Bottom(), W: a.Plot.Right() + 8, H: 16})
	a.drawSeconds(labels, a.Plot.Bottom()+8, 0, false)
	labels.Tag(a.Plot.Right()+5, a.Plot.Bottom()+8, "   s", muted(c, smallRight), c.Background)
	return nil
}

// columnsOf gives a trace the range that the line through some samples covers in each
// pixel column of an axis.
func columnsOf(t paint.Trace, c paint.Canvas, a Axis, pieces []signals.Piece) paint.Trace {
	columns := c.Pixels(a.Plot).Dx()
	t.Low, t.High = slices.Repeat([]float32{math.MaxFloat32}, columns), slices.Repeat([]float32{-math.MaxFloat32}, columns)
	for _, p := range pieces {
		position := func(column int) float64 {
			return (a.Span.From + a.Span.Duration()*float64(column)/float64(columns) - p.Start) * p.Rate
		}
		between := func(at float64) float32 {
			i := int(at)
			return p.Samples[i] + float32(at-float64(i))*(p.Samples[i+1]-p.Samples[i])
		}
		for x := range columns {
			if from, to := position(x), position(x+1); from >= 0 && to < float64(len(p.Samples)-1) {
				t.Low[x], t.High[x] = min(between(from), between(to)), max(between(from), between(to))
				for _, v := range p.Samples[int(from)+1 : int(to)+1] {
					t.Low[x], t.High[x] = min(t.Low[x], v), max(t.High[x], v)
				}
			}
		}
	}
	return t
}
