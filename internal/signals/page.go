package signals

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
)

// A long page reads chunkSamples of a trace at a time, but no less than chunkSeconds,
// lest it read little but the filters' padding.
const (
	chunkSamples = 1 << 16
	chunkSeconds = 8
)

// Envelope is a trace reduced to pixel columns. Low and High bound the line
// that joins the samples, so no spike is lost however long the page. A column
// with no signal has Low above High.
type Envelope struct {
	Low, High []float32
	// Center is the level drawn on the trace's axis: 0 under a high-pass filter,
	// and otherwise the page's mean, which keeps an offset trace in its row.
	Center float32
}

// Peak returns the value of the column that lies farthest from Center.
func (e Envelope) Peak(column int) (value float32, ok bool) {
	if column < 0 || column >= len(e.Low) || e.Low[column] > e.High[column] {
		return 0, false
	}
	if e.Center-e.Low[column] > e.High[column]-e.Center {
		return e.Low[column], true
	}
	return e.High[column], true
}

// Page returns each trace's envelope over the span.
func (r Reader) Page(ctx context.Context, span eeg.Span, columns int) ([]Envelope, error) {
	page := make([]Envelope, len(r.Traces))
	if len(page) == 0 || columns < 1 {
		return page, nil
	}
	store := make([]float32, 2*columns*len(page))
	slowest := math.Inf(1)
	for i := range page {
		e := Envelope{Low: store[:columns], High: store[columns : 2*columns]}
		for c := range e.Low {
			e.Low[c], e.High[c] = math.MaxFloat32, -math.MaxFloat32
		}
		page[i], store = e, store[2*columns:]
		slowest = min(slowest, r.Traces[i].Rate)
	}
	width := span.Duration() / float64(columns)
	chunk := max(1, int(max(chunkSeconds, chunkSamples/TopRate(r.Traces))/width))
	margin := 2 / slowest // the samples that the line runs to beyond each end
	for from := 0; from < columns; from += chunk {
		to := min(columns, from+chunk)
		start := span.From + float64(from)*width
		part := eeg.Span{From: start - margin, To: span.From + float64(to)*width + margin}
		err := r.Read(ctx, part, func(trace int, p Piece) error {
			e := page[trace]
			reduce(e.Low[from:to], e.High[from:to], p.Samples, (start-p.Start)*p.Rate, width*p.Rate)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for i, d := range r.Traces {
		if r.Filter.HighPass == 0 || d.Type == eeg.DC || d.Type == eeg.Trigger {
			page[i].Center = page[i].mean()
		}
	}
	return page, nil
}

// Reduce returns the envelope of samples that are in memory, over columns that are step
// samples wide and start at the sample position first.
func Reduce(x []float32, first, step float64, columns int) Envelope {
	e := Envelope{Low: slices.Repeat([]float32{math.MaxFloat32}, columns), High: slices.Repeat([]float32{-math.MaxFloat32}, columns)}
	reduce(e.Low, e.High, x, first, step)
	return e
}

// reduce widens column c to hold the line through x between the sample
// positions first + c*step and first + (c+1)*step.
func reduce(low, high, x []float32, first, step float64) {
	last := float64(len(x) - 1)
	from := int(max(0, math.Floor(-first/step)))
	to := int(min(float64(len(low)), math.Floor((last-first)/step)+1))
	if from >= to {
		return
	}
	// edges[c] is the first sample of column from+c, and at[c] the line's value
	// on that column's left edge.
	n := to - from
	edges := make([]int, n+1)
	rows := newRows(3, n+1)
	defer rows.release()
	at, lo, hi := rows.rows[0], rows.rows[1][:n], rows.rows[2][:n]
	filled := true
	for c := range edges {
		position := first + float64(from+c)*step
		i := int(position)
		switch {
		case position <= 0:
			at[c], edges[c] = x[0], 0
		case position >= last:
			at[c], edges[c] = x[len(x)-1], len(x)
		default:
			at[c], edges[c] = x[i]+float32(position-float64(i))*(x[i+1]-x[i]), i+1
		}
		filled = filled && (c == 0 || edges[c] > edges[c-1])
	}
	if filled {
		kernel.MinMax(lo, hi, x, edges)
	} else {
		for c := range lo {
			lo[c], hi[c] = at[c], at[c]
			for _, v := range x[edges[c]:edges[c+1]] {
				lo[c], hi[c] = min(lo[c], v), max(hi[c], v)
			}
		}
	}
	low, high = low[from:to], high[from:to]
	for c := range lo {
		low[c] = min(low[c], lo[c], at[c], at[c+1])
		high[c] = max(high[c], hi[c], at[c], at[c+1])
	}
}

func (e Envelope) mean() float32 {
	sum, n := 0.0, 0
	for c, low := range e.Low {
		if low <= e.High[c] {
			sum += float64(low+e.High[c]) / 2
			n++
		}
	}
	return float32(sum / float64(max(1, n)))
}
