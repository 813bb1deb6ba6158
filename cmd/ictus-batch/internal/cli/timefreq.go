package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/analysis/timefreq"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/npy"
	"ictus/internal/fileio/table"
	"ictus/internal/parallel"
	"ictus/internal/signals"
)

const (
	mostFrequencies = 1000
	largestArrayGB  = 100
	valueBytes      = 4
	// tileValues bounds the part of the array that is held at a time, which
	// spans at least tileTraces traces so that they share one plan.
	tileValues = 1 << 24
	tileTraces = 16
)

type timeFreqTask struct {
	selection    selection
	stretch      stretch
	filters      filters
	frequencies  []float64
	cycles, rate float64
	out          string
}

func timeFreqCommand() *cobra.Command {
	t := &timeFreqTask{selection: selection{analysed: true}}
	cmd := command(t, "timefreq REC", "Write Morlet power as a NumPy array of channels x frequencies x times",
		"timefreq seizure.edf --freqs 4:200:40 --cycles 7 --rate 50 --out power.npy")
	t.selection.define(cmd, eeg.Recorded)
	t.stretch.define(cmd)
	t.filters.define(cmd)
	define(cmd, "freqs", "LO:HI:N", "", "N log-spaced frequencies from LO to HI Hz", t.parseFrequencies)
	define(cmd, "cycles", "C", plain(casefile.DefaultSettings().Cycles), "the wavelets' width", number(&t.cycles, 1, 1000))
	define(cmd, "rate", "HZ", "50", "times a second in the array", number(&t.rate, 0.001, highestRate))
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.npy` to write")
	require(cmd, "freqs", "out")
	return cmd
}

func (t *timeFreqTask) parseFrequencies(text string) error {
	v, err := numbers(text, "LO:HI:N", 0.01, highestRate)
	if err != nil {
		return err
	}
	switch low, high, n := v[0], v[1], v[2]; {
	case n != math.Floor(n) || n > mostFrequencies:
		return fmt.Errorf("the count must be a whole number from 1 to %d", mostFrequencies)
	case high < low || (high == low && n > 1):
		return errors.New("HI must be above LO")
	}
	t.frequencies = timefreq.LogFrequencies(v[0], v[1], int(v[2]))
	return nil
}

func (t *timeFreqTask) check() error {
	if t.out == "" {
		return errors.New("--out needs the name of a file")
	}
	return cmp.Or(t.stretch.check(), t.filters.check())
}

func (t *timeFreqTask) run(ctx context.Context, c console, path string) error {
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	grid := signals.Grid{
		Frequencies: t.frequencies, Cycles: t.cycles, Start: span.From, Step: 1 / t.rate,
		Count: int(max(1, math.Ceil(span.Duration()*t.rate-1e-4))),
	}
	r := montaged.Reader(montaged.Traces)
	r.Filter = t.filters.at(c, signals.TopRate(r.Traces))
	if err := cmp.Or(protect(t.out), checkGrid(r.Traces, grid), r.Check()); err != nil {
		return err
	}
	if err := atomicfile.WriteAt(t.out, func(w io.WriterAt) error { return writePower(ctx, w, r, grid, c.progress("timefreq")) }); err != nil {
		return err
	}
	order := table.Table{Header: []string{"channel"}}
	for _, d := range r.Traces {
		order.Rows = append(order.Rows, []string{d.Name})
	}
	return order.Write(c.out)
}

func checkGrid(traces []eeg.Derivation, g signals.Grid) error {
	top := slices.Max(g.Frequencies)
	for _, d := range traces {
		if top >= d.Rate/2 {
			return fmt.Errorf("%s is sampled at %g Hz, so it cannot show %g Hz: keep --freqs under the Nyquist frequency of %g Hz, or pick other --channels",
				d.Name, d.Rate, top, d.Rate/2)
		}
	}
	if gb := float64(len(traces)*len(g.Frequencies)) * float64(g.Count) * valueBytes / 1e9; gb > largestArrayGB {
		return fmt.Errorf("the array would take %.0f GB, and the limit is %d: lower --rate, or narrow --from, --to or --channels", gb, largestArrayGB)
	}
	return nil
}

// writePower computes the array a tile at a time, and puts each of a tile's rows
// at its place in the file while the next tile is computed.
func writePower(ctx context.Context, w io.WriterAt, r signals.Reader, g signals.Grid, progress func(float64)) error {
	defer progress(1)
	traces, rows := r.Traces, len(g.Frequencies)
	var header bytes.Buffer
	if err := npy.WriteHeader(&header, len(traces), rows, g.Count); err != nil {
		return err
	}
	if _, err := w.WriteAt(header.Bytes(), 0); err != nil {
		return err
	}
	times := min(g.Count, tileValues/(rows*tileTraces))
	group := max(tileTraces, tileValues/4/(rows*times))
	atOnce := 1 // rows of a tile that follow one another in the file
	if times == g.Count {
		atOnce = rows
	}
	var writing parallel.Fallible
	for from := 0; from < g.Count; from += times {
		tile := g
		tile.Start, tile.Count = g.Start+float64(from)*g.Step, min(times, g.Count-from)
		for first := 0; first < len(traces); first += group {
			progress((float64(from) + float64(tile.Count*first)/float64(len(traces))) / float64(g.Count))
			r.Traces = traces[first:min(first+group, len(traces))]
			power, err := r.Power(ctx, tile)
			if err = cmp.Or(writing.Wait(), err); err != nil {
				return err
			}
			writing.Go(func() error {
				row := int64(first * rows)
				for _, values := range power {
					for part := range slices.Chunk(values, atOnce*tile.Count) {
						at := int64(header.Len()) + valueBytes*(row*int64(g.Count)+int64(from))
						if err := npy.WriteFloat32(io.NewOffsetWriter(w, at), part); err != nil {
							return err
						}
						row += int64(atOnce)
					}
				}
				return nil
			})
		}
	}
	return writing.Wait()
}
