package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
)

// The words of --seizures.
const omitSeizures, countSeizures = "omit", "count"

type spikesTask struct {
	selection           selection
	stretch             stretch
	recipe              casefile.SpikeRecipe
	seizures            string
	rates, oscillations bool
	given               func(flag string) bool
}

func spikesCommand() *cobra.Command {
	t := &spikesTask{}
	cmd := command(t, "spikes REC", "Print each interictal spike: time, dominant channel and type", "spikes interictal.edf --to 600")
	t.selection.define(cmd, eeg.Bipolar)
	t.selection.defineMains(cmd)
	t.selection.defineExclude(cmd)
	t.stretch.define(cmd)
	define(cmd, "detector", "NAME", string(casefile.Screened),
		"screened, which passes over rhythms and artefacts; the published envelope; or timefreq, which also finds oscillations",
		oneOf(&t.recipe.Detector, casefile.Screened, casefile.Envelope, casefile.TimeFrequency))
	define(cmd, "sensitivity", "N", "", "the screened detector's, from -10 to 5: more finds fainter spikes (default 0)",
		whole(&t.recipe.Sensitivity, casefile.LeastSensitive, casefile.MostSensitive))
	define(cmd, "threshold", "V", "", "a published detector's threshold (default 3.65 for envelope, 40 for timefreq); alone, it chooses envelope",
		number(&t.recipe.Threshold, 1, 1e6))
	define(cmd, "seizures", "WORD", "", "omit or count the seizures that the file's annotations mark (default omit for screened, else count)",
		oneOf(&t.seizures, omitSeizures, countSeizures))
	cmd.Flags().BoolVar(&t.rates, "rates", false, "print each channel's events a minute instead")
	cmd.Flags().BoolVar(&t.oscillations, "oscillations", false, "with --detector timefreq, list gamma, ripples and fast ripples too")
	t.given = cmd.Flags().Changed
	return cmd
}

func (t *spikesTask) check() error {
	if t.given("threshold") && !t.given("detector") {
		t.recipe.Detector = casefile.Envelope
	}
	screened := t.recipe.Detector == casefile.Screened
	t.recipe.WithoutSeizures = t.seizures == omitSeizures || t.seizures == "" && screened
	switch {
	case t.oscillations && t.recipe.Detector != casefile.TimeFrequency:
		return errors.New("--oscillations needs --detector timefreq")
	case t.given("threshold") && screened:
		return errors.New("--threshold is for the published detectors: the screened one takes --sensitivity")
	case t.given("sensitivity") && !screened:
		return errors.New("--sensitivity is for the screened detector: the published ones take --threshold")
	}
	return t.stretch.check()
}

func (t *spikesTask) run(ctx context.Context, c console, path string) error {
	f, err := openFile(c, path)
	if err != nil {
		return err
	}
	defer f.Close()
	montaged, err := t.searched(ctx, c, f)
	if err != nil {
		return err
	}
	if t.recipe.Span, err = t.stretch.within(c, montaged.Header()); err != nil {
		return err
	}
	marks := review.AnnotatedSeizures(montaged.Header())
	watched, done := c.watch(ctx, "detecting")
	d, err := interictal.Detect(watched, montaged, t.recipe, marks, t.selection.excluded, nil)
	if done(); err != nil {
		return err
	}
	if t.rates {
		watched, done := c.watch(ctx, "checking for artefacts")
		err := d.Examine(watched, montaged)
		done()
		if err != nil {
			return err
		}
	}
	found, err := interictal.NewSpikes(montaged, casefile.Spikes{SpikeRecipe: t.recipe}, d, marks, nil)
	if errors.Is(err, interictal.NeedBetweenSeizures) && t.seizures == "" {
		c.warn("Nothing lies outside the marked seizures and their margins.")
		t.recipe.WithoutSeizures = false
		found, err = interictal.NewSpikes(montaged, casefile.Spikes{SpikeRecipe: t.recipe}, d, marks, nil)
	}
	if err != nil {
		return err
	}
	for _, note := range []string{found.SeizureNote(), found.ArtefactNote()} {
		if note != "" {
			c.warn(note)
		}
	}
	if t.rates {
		return found.RateTable().Write(c.out)
	}
	return t.table(found).Write(c.out)
}

// searched returns the traces to search, and names the others. Unless a montage was
// asked for, a file with nothing to pair is taken as it was recorded.
func (t *spikesTask) searched(ctx context.Context, c console, f *signals.File) (*signals.Montaged, error) {
	montaged, err := t.selection.apply(ctx, c, f)
	if err != nil {
		return nil, err
	}
	accept := t.selection.orUnknown(c, montaged, eeg.Type.Brain)
	traces := ofType(montaged.Traces, accept)
	if len(traces) == 0 && !t.given("montage") && t.selection.montage != eeg.Recorded {
		c.warn("No good channels can be paired, so they are taken as recorded.")
		t.selection.montage = eeg.Recorded
		return t.searched(ctx, c, f)
	}
	// Channels of no known type pass for those beside them.
	usual := eeg.Scalp
	if i := slices.IndexFunc(traces, func(d eeg.Derivation) bool { return d.Type.Intracranial() }); i >= 0 {
		usual = traces[i].Type
	}
	for i, d := range traces {
		if d.Type == eeg.Other {
			traces[i].Type = usual
		}
	}
	kept := montaged.Only(traces)
	if traces, err = interictal.SpikeTraces(kept); err != nil {
		return nil, err
	}
	names := signals.Names(traces)
	if left := slices.DeleteFunc(signals.Names(montaged.Traces), func(name string) bool { return slices.Contains(names, name) }); len(left) > 0 {
		c.warn("Left out, being bad, not of the brain, or scalp beside intracranial channels: " + phrase.List(left) + ".")
	}
	return kept, nil
}

// table is the window's, with one word for a type and nothing of the review.
func (t *spikesTask) table(found *interictal.Spikes) table.Table {
	all := found.Table()
	column, status := slices.Index(all.Header, "type"), slices.Index(all.Header, "status")
	out, singles := table.Table{Header: all.Header[:status]}, 0
	for i, e := range found.Events {
		row := all.Rows[i][:status]
		switch {
		case e.Kind != detect.Spike && !t.oscillations:
			continue
		case e.Kind != detect.Spike:
			row[column] = strings.ReplaceAll(string(e.Kind), " ", "_")
		case e.Type > 0:
			row[column] = fmt.Sprint(e.Type)
		default:
			singles++
			row[column] = fmt.Sprint("single", singles)
		}
		out.Rows = append(out.Rows, row)
	}
	return out
}
