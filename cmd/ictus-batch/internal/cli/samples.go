package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
)

// blockValues is about how many samples, of all channels, are held at a time.
const blockValues = 1 << 22

type samplesTask struct {
	selection selection
	stretch   stretch
	filters   filters
}

func samplesCommand() *cobra.Command {
	t := &samplesTask{}
	cmd := command(t, "samples REC", "Print the signals in µV: time, then a column a channel", "samples seizure.edf --from 10 --to 12")
	t.selection.define(cmd, eeg.Recorded)
	t.stretch.define(cmd)
	t.filters.define(cmd)
	return cmd
}

func (t *samplesTask) check() error { return cmp.Or(t.stretch.check(), t.filters.check()) }

func (t *samplesTask) run(ctx context.Context, c console, path string) error {
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	r := montaged.Reader(slices.Clone(montaged.Traces))
	rate := r.Traces[0].Rate
	for i := range r.Traces {
		r.Traces[i].Rate = rate
	}
	r.Filter = t.filters.at(c, rate)
	if err := r.Check(); err != nil {
		return err
	}
	out := bufio.NewWriterSize(c.out, 1<<16)
	if err := (table.Table{Header: append([]string{"time"}, signals.Names(r.Traces)...)}).Write(out); err != nil {
		return err
	}
	progress := c.progress("samples")
	if terminal(c.out) {
		progress = func(float64) {} // the rows show it
	}
	defer progress(1)
	block, empty := newSampleBlock(r), true
	length := blockValues / (float64(len(r.Traces)) * signals.TopRate(montaged.Traces))
	for _, segment := range montaged.Header().Segments {
		for part := span.Intersect(segment); part.Duration() > 0; part.From += length {
			if err := block.read(ctx, eeg.Span{From: part.From, To: min(part.From+length, part.To)}); err != nil {
				return err
			}
			if err := block.write(out); err != nil {
				return err
			}
			empty = empty && len(block.columns[0]) == 0
			progress((part.From - span.From) / span.Duration())
		}
	}
	if empty {
		c.warn("No sample was recorded between --from and --to.")
	}
	return out.Flush()
}

// sampleBlock is a run of rows from one continuous stretch.
type sampleBlock struct {
	reader  signals.Reader
	start   float64 // time of the first row
	columns [][]float32
	faulty  []bool // traces that have no value, though they read as a number
}

func newSampleBlock(r signals.Reader) *sampleBlock {
	b := &sampleBlock{reader: r, columns: make([][]float32, len(r.Traces))}
	channels := r.Recording.Header().Channels
	for _, d := range r.Traces {
		b.faulty = append(b.faulty, slices.ContainsFunc(d.Terms, func(t eeg.Term) bool { return channels[t.Channel].Fault != "" }))
	}
	return b
}

func (b *sampleBlock) read(ctx context.Context, span eeg.Span) error {
	for i := range b.columns {
		b.columns[i] = b.columns[i][:0]
	}
	return b.reader.Read(ctx, span, func(trace int, p signals.Piece) error {
		if b.columns[trace] = append(b.columns[trace], p.Samples...); trace == 0 {
			b.start = p.Start
		}
		return nil
	})
}

func (b *sampleBlock) write(w *bufio.Writer) error {
	var line []byte
	for k := range b.columns[0] {
		line = appendClock(line[:0], b.start+float64(k)/b.reader.Traces[0].Rate)
		for i, column := range b.columns {
			line = append(line, '\t')
			if v := float64(column[k]); b.faulty[i] || math.IsNaN(v) {
				line = append(line, noValue...)
			} else {
				line = strconv.AppendFloat(line, v, 'g', -1, 32)
			}
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// appendClock writes a time in seconds to the nanosecond, without trailing zeros.
func appendClock(dst []byte, t float64) []byte {
	return bytes.TrimSuffix(bytes.TrimRight(strconv.AppendFloat(dst, t, 'f', 9, 64), "0"), []byte("."))
}

func clock(t float64) string { return string(appendClock(nil, t)) }
