package cli

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// seizureFlags holds the marks of a seizure, and the suspects to keep.
type seizureFlags struct {
	onset    float64 // NaN where it is not given
	baseline eeg.Span
	kept     []string
}

func (f *seizureFlags) define(cmd *cobra.Command) {
	f.onset = math.NaN()
	define(cmd, "onset", "S", "", "the seizure's onset", seconds(&f.onset))
	define(cmd, "baseline", "A:B", "", "a quiet stretch, ideally of 20 s", func(text string) (err error) {
		f.baseline, err = parseSpan(text)
		return err
	})
	define(cmd, "keep", "LIST", "", "the montage's channels that count as findings although they are suspect", names(&f.kept))
}

// seizure returns the seizure as the measures take it.
func (f *seizureFlags) seizure(c console, montaged *signals.Montaged, excluded []eeg.Span) (measure.Seizure, error) {
	z := measure.Seizure{Montaged: montaged, Onset: f.onset, Baseline: f.baseline, Bad: excluded}
	known := signals.Names(montaged.Traces)
	for i, match := range eeg.MatchNames(f.kept, known) {
		if match < 0 {
			return z, fmt.Errorf("--keep names %s, which is not among the channels: they are %s", f.kept[i], phrase.List(known))
		}
		z.Kept = append(z.Kept, casefile.KeptSuspect{Trace: known[match]})
	}
	if end := montaged.Header().Duration(); f.baseline.To > end+1e-6 {
		c.warn(fmt.Sprintf("The recording ends at %s s, before the baseline does.", clock(end)))
	}
	return z, nil
}

// warnOfScalp says that the scalp channels among some traces have no value.
func warnOfScalp(c console, traces []eeg.Derivation) {
	if note := onset.ScalpNote(traces); note != "" {
		c.warn(note)
	}
}

// print writes a table's warnings, and then the table.
func (c console) print(t table.Table) error {
	c.warn(t.Warnings...)
	return t.Write(c.out)
}

// open returns the selected traces of a recording with the seizure's marks. The caller closes its File.
func (f *seizureFlags) open(ctx context.Context, c console, path string, selected *selection) (measure.Seizure, error) {
	montaged, err := selected.open(ctx, c, path)
	if err != nil {
		return measure.Seizure{}, err
	}
	z, err := f.seizure(c, montaged, selected.excluded)
	if err != nil {
		return z, errors.Join(err, montaged.File.Close())
	}
	return z, nil
}
