// Package spectrogram gives the time-frequency map of a page of traces, against the baseline.
package spectrogram

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/analysis/timefreq"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/numeric/order"
	"ictus/internal/signals"
)

const (
	timeFreqRows    = 64
	timeFreqColumns = 800
	lowestFrequency = 3.0 // Hz
	// longestStep, in s, is short enough that no burst falls between two
	// samples of the power. Longer columns average several.
	longestStep = 0.025
	// mostStacked is the most traces of an electrode that are shown one by one.
	mostStacked = 24
)

// Inputs determine a time-frequency map.
type Inputs struct {
	Montaged *signals.Montaged
	Traces   []eeg.Derivation
	Title    string
	Page     eeg.Span
	// Baseline holds its good parts. With none, the page's median stands in.
	Baseline []eeg.Span
	// Rows counts the map's frequencies, and Columns its times.
	Rows, Columns int
	Cycles        float64
	ZScore        bool
	// Mean averages the traces' maps into one.
	Mean bool
}

// TimeFreq is power against the baseline, in dB or as z-scores.
type TimeFreq struct {
	Inputs      Inputs
	Frequencies []float64
	Columns     int
	// Maps holds frequencies x columns for each trace, or for their mean, with
	// NaN where nothing was recorded.
	Maps [][]float32
}

// Compute makes the time-frequency map.
func (in Inputs) Compute(ctx context.Context) (*TimeFreq, error) {
	highest := min(0.45*in.Traces[0].Rate, 1000)
	if highest < 2*lowestFrequency {
		return nil, errors.New("this channel is sampled too slowly for a time-frequency map")
	}
	tf := &TimeFreq{Inputs: in, Frequencies: timefreq.LogFrequencies(lowestFrequency, highest, in.Rows), Columns: in.Columns}
	// A few traces at a time keep a long page of a large grid within memory.
	for traces := range slices.Chunk(in.Traces, max(4, int(150_000/(in.Page.Duration()*float64(in.Rows)+3000)))) {
		maps, err := tf.normalized(ctx, in.Montaged.Reader(traces))
		if err != nil {
			return nil, err
		}
		tf.Maps = append(tf.Maps, maps...)
	}
	if in.Mean {
		tf.Maps = [][]float32{meanMap(tf.Maps)}
	}
	return tf, nil
}

func (tf *TimeFreq) normalized(ctx context.Context, r signals.Reader) ([][]float32, error) {
	in := tf.Inputs
	width := in.Page.Duration() / float64(tf.Columns)
	pool := int(math.Ceil(width / longestStep))
	grid := signals.Grid{Frequencies: tf.Frequencies, Cycles: in.Cycles, Step: width / float64(pool), Count: tf.Columns * pool}
	grid.Start = in.Page.From + grid.Step/2
	power, err := r.Power(ctx, grid)
	if err != nil {
		return nil, err
	}
	levels, err := tf.levels(ctx, r, power)
	if err != nil {
		return nil, err
	}
	maps := make([][]float32, len(power))
	for trace := range maps {
		for f, row := range slices.Collect(slices.Chunk(power[trace], grid.Count)) {
			for column := range slices.Chunk(row, pool) {
				maps[trace] = append(maps[trace], levels[trace][f].score(float64(meanOf(column)), in.ZScore))
			}
		}
	}
	return maps, nil
}

// level is the usual power at one frequency.
type level struct{ center, spread float64 }

func (l level) score(power float64, z bool) float32 {
	if z {
		return float32((power - l.center) / l.spread)
	}
	return float32(10 * math.Log10(power/l.center))
}

// levels returns, for each trace and frequency, the baseline's mean and standard
// deviation, or failing a baseline the page's median and its robust equivalent.
func (tf *TimeFreq) levels(ctx context.Context, r signals.Reader, page [][]float32) ([][]level, error) {
	const mostSamples = 20000
	rows := len(tf.Frequencies)
	values := make([][]float64, len(page)*rows)
	collect := func(power [][]float32) {
		for trace, p := range power {
			for i, v := range p {
				if row := trace*rows + i/(len(p)/rows); !math.IsNaN(float64(v)) {
					values[row] = append(values[row], float64(v))
				}
			}
		}
	}
	baseline := tf.Inputs.Baseline
	step := max(longestStep, signals.TotalDuration(baseline)/mostSamples)
	for _, part := range baseline {
		grid := signals.Grid{
			Frequencies: tf.Frequencies,
			Cycles:      tf.Inputs.Cycles,
			Start:       part.From,
			Step:        step,
			Count:       int(math.Ceil(part.Duration() / step)),
		}
		power, err := r.Power(ctx, grid)
		if err != nil {
			return nil, err
		}
		collect(power)
	}
	if len(baseline) == 0 {
		collect(page)
	}
	levels := make([]level, len(values))
	for i, v := range values {
		if len(baseline) > 0 {
			levels[i].center, levels[i].spread = stat.MeanStdDev(v, nil)
			continue
		}
		if len(v) == 0 {
			levels[i] = level{math.NaN(), math.NaN()}
			continue
		}
		levels[i].center = order.Quantile(v, 0.5, order.Above)
		for k := range v {
			v[k] = math.Abs(v[k] - levels[i].center)
		}
		levels[i].spread = 1.4826 * order.Quantile(v, 0.5, order.Above)
	}
	return slices.Collect(slices.Chunk(levels, rows)), nil
}

func meanMap(maps [][]float32) []float32 {
	mean := make([]float32, len(maps[0]))
	across := make([]float32, len(maps))
	for i := range mean {
		for k, m := range maps {
			across[k] = m[i]
		}
		mean[i] = meanOf(across)
	}
	return mean
}

// NeedTrace is the error of a map that has no trace to show.
const NeedTrace engine.Need = "Click a trace to see its time-frequency map"

// meanOf leaves out what is not finite, and is NaN where nothing is.
func meanOf(values []float32) float32 {
	var sum, n float32
	for _, v := range values {
		if !signals.NotFinite(v) {
			sum, n = sum+v, n+1
		}
	}
	return sum / n
}

// Study holds the map of the page on screen.
type Study struct {
	engine *engine.Engine
	slot   engine.Slot[TimeFreq]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

// Request says which map is wanted.
type Request struct {
	// Err says why there is nothing to map.
	Err      error
	Montaged *signals.Montaged
	// Focus is the trace that the map is about. The view may widen that to its electrode.
	Focus eeg.Derivation
	View  casefile.TimeFreqView
	Page  eeg.Span
	// Baseline is empty where none is marked. Bad holds the artefacts of every channel.
	Baseline eeg.Span
	Bad      []eeg.Span
	Cycles   float64
}

// TimeFreq returns the map that is asked for.
func (s *Study) TimeFreq(r Request) engine.Result[TimeFreq] { return s.slot.Get(s.engine, r.job()) }

func (r Request) job() engine.Job[TimeFreq] {
	if r.Err != nil {
		return engine.Blocked[TimeFreq](r.Err)
	}
	in := Inputs{
		Montaged: r.Montaged, Traces: []eeg.Derivation{r.Focus}, Title: r.Focus.Name, Page: r.Page,
		Rows: timeFreqRows, Columns: timeFreqColumns, Cycles: r.Cycles, ZScore: r.View.ZScore,
	}
	if r.Focus.Type != eeg.Component && r.View.Scope != casefile.OneTrace {
		in.Title, in.Mean = signals.GroupOf(r.Focus.Type, r.Focus.Electrode), r.View.Scope == casefile.ElectrodeMean
		in.Traces = slices.DeleteFunc(r.Montaged.Group(in.Title), func(d eeg.Derivation) bool { return d.Bad || d.Rate != r.Focus.Rate })
		if len(in.Traces) == 0 {
			return engine.Blocked[TimeFreq](fmt.Errorf("every channel of %s is marked bad", in.Title))
		}
		if !in.Mean && len(in.Traces) > mostStacked {
			at := slices.Index(signals.Names(in.Traces), r.Focus.Name)
			in.Traces = in.Traces[min(max(0, at-mostStacked/2), len(in.Traces)-mostStacked):][:mostStacked]
		}
	}
	in.Baseline = r.Montaged.BaselineParts(r.Baseline, r.Montaged.ArtefactsOn(r.Bad, in.Traces...))
	key := engine.KeyOf(r.Montaged.Key, signals.Names(in.Traces), in.Title, in.Page, in.Baseline, in.Cycles, in.ZScore, in.Mean)
	return engine.Job[TimeFreq]{Key: key, Run: in.Compute}
}
