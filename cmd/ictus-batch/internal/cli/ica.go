package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/formats/edf"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

const mixingFile, unmixingFile, coursesFile = "mixing.tsv", "unmixing.tsv", "components.edf"

type icaTask struct {
	selection selection
	stretch   stretch
	recipe    casefile.Recipe
	out       string
}

func icaCommand() *cobra.Command {
	t := &icaTask{recipe: components.DefaultRecipe(eeg.Span{}, "")}
	cmd := command(t, "ica REC", "Write independent components: mixing.tsv, unmixing.tsv and components.edf", "ica seizure.edf --method infomax --out ica")
	t.selection.define(cmd, eeg.Recorded)
	t.selection.defineExclude(cmd)
	t.stretch.define(cmd)
	r := &t.recipe
	define(cmd, "method", "NAME", string(r.Method), "infomax, extended, fastica or icasso", oneOf(&r.Method, ica.Infomax, ica.Extended, ica.FastICA, ica.Icasso))
	define(cmd, "modality", "NAME", "", "intracranial, seeg, ecog or eeg (default intracranial, or else eeg)",
		oneOf(&r.Modality, casefile.Intracranial, casefile.Depth, casefile.Subdural, casefile.OnScalp))
	define(cmd, "highpass", "HZ", plain(r.HighPass), "high-pass cutoff; 0 for none", number(&r.HighPass, 0, highestRate/2))
	define(cmd, "lowpass", "HZ", "", "low-pass cutoff (default none)", number(&r.LowPass, 0, highestRate/2))
	define(cmd, "components", "N", "", "keep only the N strongest principal components (default all)", whole(&r.Components, 1, mostChannels))
	cmd.Flags().Uint64Var(&r.Seed, "seed", r.Seed, "the `N` that chooses the random starts")
	cmd.Flags().StringVar(&t.out, "out", "", "the `DIR` to write to")
	require(cmd, "out")
	return cmd
}

func (t *icaTask) filters() filters {
	return filters{HighPass: t.recipe.HighPass, LowPass: t.recipe.LowPass}
}

func (t *icaTask) check() error {
	if t.out == "" {
		return errors.New("--out needs the name of a folder")
	}
	return cmp.Or(t.stretch.check(), t.filters().check())
}

func (t *icaTask) run(ctx context.Context, c console, path string) error {
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	traces, err := t.traces(c, montaged)
	if err = cmp.Or(err, t.checkOutputs(path)); err != nil {
		return err
	}
	t.recipe.Span = span
	if t.selection.montage == eeg.Laplacian {
		c.warn("Laplacian topographies cannot be localized: for that, use the recorded or bipolar montage.")
	}
	filter := t.filters().at(c, signals.TopRate(traces))
	watched, done := c.watch(ctx, "ica")
	d, err := components.Decompose(watched, montaged, traces, t.recipe, t.selection.excluded)
	if done(); err != nil {
		return err
	}
	c.warn(d.Warnings...)
	r := montaged.Reader(d.TimeCourses(traces))
	r.Filter = filter
	header, data, err := timeCourses(ctx, r, span)
	if err != nil {
		return err
	}
	labels := componentLabels(d.Count())
	if err := atomicfile.WriteOutputs(t.out, []atomicfile.Output{
		{Name: coursesFile, Write: func(w io.Writer) error { return edf.Write(w, header, data) }},
		{Name: mixingFile, Write: matrixTable("channel", d.Channels, labels, d.Mixing).Write},
		{Name: unmixingFile, Write: matrixTable("component", labels, d.Channels, d.Unmixing).Write},
	}, func(out string) bool { return replaceable(out, path) != nil }); err != nil {
		return err
	}
	summary := table.Table{Header: []string{"component", "variance", "stability"}}
	for i, label := range labels {
		stability := math.NaN()
		if d.Stability != nil {
			stability = d.Stability[i]
		}
		summary.Rows = append(summary.Rows, []string{label, table.Number(d.Variance[i]), table.Number(stability)})
	}
	return summary.Write(c.out)
}

// traces returns those of the modality that was asked for, or of the usual one.
func (t *icaTask) traces(c console, montaged *signals.Montaged) ([]eeg.Derivation, error) {
	if m := t.recipe.Modality; m != "" {
		return joint(c, montaged, m.Has, m.Title())
	}
	for _, m := range []casefile.Modality{casefile.Intracranial, casefile.OnScalp} {
		if len(ofType(montaged.Traces, m.Has)) > 1 {
			return joint(c, montaged, t.selection.orUnknown(c, montaged, m.Has), m.Title())
		}
	}
	return joint(c, montaged, t.selection.orUnknown(c, montaged, eeg.Type.Brain), "brain")
}

// checkOutputs refuses a folder before the long work, and not after it.
func (t *icaTask) checkOutputs(input string) error {
	if info, err := os.Stat(t.out); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, and --out needs a folder", t.out)
	}
	for _, name := range []string{coursesFile, mixingFile, unmixingFile} {
		if err := replaceable(filepath.Join(t.out, name), input); err != nil {
			return err
		}
	}
	return nil
}

// replaceable is protect, except that an earlier run's components may go.
func replaceable(out, input string) error {
	f, err := signals.OpenFile(out)
	if err != nil {
		return protect(out)
	}
	defer f.Close()
	channels := f.Header().Channels
	if !signals.SameFile(out, input) && slices.EqualFunc(channels, componentLabels(len(channels)), func(c eeg.Channel, label string) bool {
		return c.Label == label && c.Unit == componentUnit
	}) {
		return nil
	}
	return protect(out)
}

// componentUnit says that a time course is in standard deviations.
const componentUnit = "SD"

func componentLabels(count int) []string {
	labels := make([]string, count)
	for i := range labels {
		labels[i] = fmt.Sprint("IC", i+1)
	}
	return labels
}

// timeCourses reads components over a stretch, as a recording that starts at the
// stretch's first sample and keeps its gaps.
func timeCourses(ctx context.Context, r signals.Reader, span eeg.Span) (*eeg.Header, [][]float32, error) {
	header, rate := &eeg.Header{}, signals.TopRate(r.Traces)
	for _, label := range componentLabels(len(r.Traces)) {
		header.Channels = append(header.Channels, eeg.Channel{Label: label, Rate: rate, Unit: componentUnit})
	}
	var parts []eeg.Span
	for _, segment := range r.Recording.Header().Segments {
		onSample := func(t float64) float64 { return segment.From + math.Ceil((t-segment.From)*rate-1e-4)/rate }
		part := span.Intersect(segment)
		if part = (eeg.Span{From: onSample(part.From), To: onSample(part.To)}); part.Duration() > 0 {
			parts = append(parts, part)
			header.Segments = append(header.Segments, eeg.Span{From: part.From - parts[0].From, To: part.To - parts[0].From})
		}
	}
	data, err := signals.Load(ctx, r, parts)
	return header, data, err
}

// matrixTable keeps every digit, so that one matrix undoes the other.
func matrixTable(corner string, rows, columns []string, m *mat.Dense) table.Table {
	t := table.Table{Header: append([]string{corner}, columns...)}
	for i, name := range rows {
		row := []string{name}
		for _, v := range m.RawRowView(i) {
			row = append(row, strconv.FormatFloat(v, 'g', -1, 64))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
