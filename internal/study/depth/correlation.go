package depth

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/numeric/order"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// LongestDepthStretch is in s. The comparison's cost grows with its square.
const LongestDepthStretch = 3600

// Inputs determine the comparison of one surface with depth contacts.
type Inputs struct {
	Montaged *signals.Montaged
	Surface  Surface
	// Contacts are traces of Montage.
	Contacts []eeg.Derivation
	Montage  eeg.Montage
	Span     eeg.Span
	Bad      []eeg.Span
	Band     eeg.Band
	Options  envelope.Options
}

func (in Inputs) key() engine.Key {
	return engine.KeyOf(in.Montaged.Key, in.Surface.key(), in.Montage, in.Span, in.Bad, in.Band, in.Options)
}

// Correlations compares each signal of a surface with each depth contact. It is immutable.
type Correlations struct {
	*envelope.Result
	Inputs Inputs
	// Signals are the surface's components, or its channels against their average.
	Signals  []eeg.Derivation
	Warnings []string
}

// depthSignals is what a comparison reads, whatever its epoch: run x signal x sample.
type depthSignals struct {
	surface, depth [][][]float32
	rate           float64
	signals        []eeg.Derivation
	warnings       []string
}

// Check returns what can be told to be wrong before anything is decomposed or read.
func (in Inputs) Check() error {
	parts, err := in.Montaged.RequireGoodParts(in.Span, in.Bad)
	slowest := slices.MinFunc(slices.Concat(in.Surface.Recorded, in.Contacts), func(a, b eeg.Derivation) int { return cmp.Compare(a.Rate, b.Rate) })
	switch seconds := signals.TotalDuration(parts); {
	case err != nil:
		return err
	case seconds > LongestDepthStretch:
		return fmt.Errorf(
			"depth and surface are compared over at most %d min, not %.0f: choose a shorter stretch",
			LongestDepthStretch/60,
			math.Ceil(seconds/60),
		)
	case in.Band.High >= slowest.Rate/2:
		return fmt.Errorf(
			"%s is sampled at %g Hz and does not reach %g Hz: choose a band under %g Hz",
			slowest.Name,
			slowest.Rate,
			in.Band.High,
			slowest.Rate/2,
		)
	}
	return nil
}

func (in Inputs) load(ctx context.Context) (*depthSignals, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	recorded, parts := in.Surface.Recorded, in.Montaged.GoodParts(in.Span, in.Bad)
	r := in.Montaged.Reader(signals.OneRate(slices.Concat(recorded, in.Contacts)))
	r.Filter = in.filter()
	// At four times the low-pass, what would alias into the band is 80 dB down.
	every := max(1, int(signals.TopRate(r.Traces)/(4*r.Filter.LowPass)))
	loaded, err := in.Montaged.LoadRuns(ctx, r, parts, every, casefile.DepthStudy{}.Filled().Epoch)
	if err != nil {
		return nil, err
	}
	s, longest := &depthSignals{rate: signals.TopRate(r.Traces) / float64(every), warnings: loaded.Warnings}, 0
	for i, data := range loaded.Data {
		s.surface, s.depth = append(s.surface, data[:len(recorded)]), append(s.depth, data[len(recorded):])
		if len(data[0]) > len(s.surface[longest][0]) {
			longest = i
		}
	}
	weights, _ := components.AverageReference(recorded, s.surface[longest])
	if c := in.Surface.Components; c != nil {
		weights, s.signals = c.Unmixing, c.Montaged.Traces
	} else {
		for i, d := range recorded {
			s.signals = append(s.signals, signals.WeightedSum(d, recorded, weights.RawRowView(i)))
			if weights.At(i, i) == 0 { // lest its missing samples spread to the others
				for _, run := range s.surface {
					clear(run[i])
				}
			}
		}
	}
	for i, run := range s.surface {
		s.surface[i] = run[:len(s.signals)]
		if err := ica.Apply(s.surface[i], weights, run); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// filter is what precedes the band-pass. Mains that waxes and wanes does so everywhere
// at once, so it is always taken out.
func (in Inputs) filter() dsp.FilterSpec {
	filter := around(in.Band)
	filter.Notch = in.Montaged.Mains
	return filter
}

func (s *depthSignals) envelopes(ctx context.Context, band eeg.Band) (surface, depth *envelope.Set, err error) {
	surface, err = envelope.Compute(ctx, s.surface, s.rate, band)
	if err == nil {
		depth, err = envelope.Compute(ctx, s.depth, s.rate, band)
	}
	return surface, depth, err
}

// Correlate reads the signals and compares them.
func (in Inputs) Correlate(ctx context.Context) (*Correlations, error) {
	s, err := in.load(engine.Part(ctx, 0, 0.3))
	if err != nil {
		return nil, err
	}
	surface, depth, err := s.envelopes(ctx, in.Band)
	if err != nil {
		return nil, err
	}
	engine.Progress(ctx)(0.6)
	c := &Correlations{Inputs: in, Signals: s.signals, Warnings: s.warnings}
	c.Result, err = envelope.Correlate(ctx, surface, depth, in.Options)
	if err != nil {
		return nil, err
	}
	c.warn()
	return c, nil
}

func (c *Correlations) warn() {
	const advised, most = 60, 0.8 // s; share of the contacts
	in := c.Inputs
	var untested, everywhere []string
	for i, row := range c.Pairs {
		if !slices.ContainsFunc(row, func(p envelope.Pair) bool { return !math.IsNaN(p.R) }) {
			untested = append(untested, c.Signals[i].Name)
		}
		if n := len(c.Partners(i)); n >= 4 && float64(n) >= most*float64(len(row)) {
			everywhere = append(everywhere, c.Signals[i].Name)
		}
	}
	for j, d := range in.Contacts {
		if !slices.ContainsFunc(c.Pairs, func(row []envelope.Pair) bool { return !math.IsNaN(row[j].R) }) {
			untested = append(untested, d.Name)
		}
	}
	if len(untested) > 0 {
		c.Warnings = append(c.Warnings, "Not tested, being flat: "+phrase.List(untested)+".")
	}
	if len(everywhere) > 0 && (in.Montage == eeg.Recorded || in.Montage == eeg.Average) {
		c.Warnings = append(
			c.Warnings,
			"Seen on nearly every contact, perhaps through their reference: "+phrase.List(everywhere)+". Check in the bipolar montage.",
		)
	}
	if seconds := signals.TotalDuration(in.Montaged.GoodParts(in.Span, in.Bad)); seconds < advised {
		c.Warnings = append(c.Warnings, fmt.Sprintf("In %.0f s of signal only strong correlations can be found.", seconds))
	}
}

// Partners returns the contacts with which a signal has a significant zero-lag correlation.
func (c *Correlations) Partners(signal int) []int { return partners(c.Pairs[signal]) }

func partners(row []envelope.Pair) (contacts []int) {
	for j, p := range row {
		if p.Significant {
			contacts = append(contacts, j)
		}
	}
	return contacts
}

// byStrength orders pairs: the significant ones last, and then by r, with NaN first.
func byStrength(a, b envelope.Pair) int {
	return cmp.Or(order.TrueFirst(b.Significant, a.Significant), cmp.Compare(a.R, b.R))
}

func strongest(row []envelope.Pair) (contact int) {
	for j, p := range row {
		if byStrength(p, row[contact]) > 0 {
			contact = j
		}
	}
	return contact
}

// Strongest returns a signal's best contact: of the significant ones, if it has any.
func (c *Correlations) Strongest(signal int) int { return strongest(c.Pairs[signal]) }

// Order lists the signals by their best pair, the correlating ones first.
func (c *Correlations) Order() []int {
	order, best := make([]int, len(c.Pairs)), make([]envelope.Pair, len(c.Pairs))
	for i, row := range c.Pairs {
		order[i], best[i] = i, row[strongest(row)]
	}
	slices.SortStableFunc(order, func(a, b int) int { return byStrength(best[b], best[a]) })
	return order
}

// Selected returns the pair that the view names, with the strongest standing in for
// what it does not.
func (c *Correlations) Selected(view casefile.DepthView) (signal, contact int) {
	signal = slices.Index(signals.Names(c.Signals), view.Signal)
	if signal < 0 {
		signal = c.Order()[0]
		return signal, c.Strongest(signal)
	}
	contact = slices.Index(signals.Names(c.Inputs.Contacts), view.Contact)
	if contact < 0 {
		contact = c.Strongest(signal)
	}
	return signal, contact
}

// Reader reads a pair in the band: the surface's signal, then the contact.
func (c *Correlations) Reader(signal, contact int) signals.Reader {
	r := c.Inputs.Montaged.Reader(signals.OneRate([]eeg.Derivation{c.Signals[signal], c.Inputs.Contacts[contact]}))
	r.Filter = dsp.FilterSpec{HighPass: c.Inputs.Band.Low, LowPass: c.Inputs.Band.High, Notch: c.Inputs.Montaged.Mains}
	return r
}

// CorrelationTable lists every pair of some surfaces. Lags are in s.
func CorrelationTable(all ...*Correlations) table.Table {
	t := table.Table{Header: []string{"component", "contact", "r", "lag", "p", "significant", "modality", "pattern"}}
	for _, c := range all {
		surface := c.Inputs.Surface
		for i, row := range c.Pairs {
			name, pattern := c.Signals[i].Name, table.OrNone(surface.Pattern(i+1))
			if surface.Components != nil {
				name = fmt.Sprint("IC", i+1)
				if len(all) > 1 {
					name = modalityWord(surface.Modality) + "-" + name
				}
			}
			for j, p := range row {
				t.Rows = append(t.Rows, []string{
					name, c.Inputs.Contacts[j].Name, table.Number(p.R), table.Number(math.Round(p.Lag*1e4) / 1e4), table.Number(p.P),
					table.YesNo(p.Significant), modalityWord(surface.Modality), pattern,
				})
			}
		}
	}
	return t
}
