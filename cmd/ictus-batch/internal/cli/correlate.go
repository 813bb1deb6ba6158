package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/review"
	"ictus/internal/study/depth"
)

// usualStretch, in s, is how much of a long recording is taken unless --to is given.
const usualStretch = 1800

type correlateTask struct {
	selection      selection
	stretch        stretch
	surface, depth []string
	// study holds only what the flags set.
	study                 casefile.DepthStudy
	components, recording int
	seed                  uint64
	distances             bool
	given                 func(flag string) bool
}

func correlateCommand() *cobra.Command {
	t := &correlateTask{}
	cmd := command(t, "correlate REC|CASE", "Print which surface components wax and wane with a depth contact: component, contact, r, lag, p and significant",
		"correlate rest.edf --surface G --depth H,A --band 4:8 --epoch 10")
	t.given = cmd.Flags().Changed
	cmd.PreRunE = func(_ *cobra.Command, args []string) error { return t.checkKind(args[0]) }
	define(cmd, "surface", "LIST", "", "subdural electrodes, Scalp, or channels (default all subdural and scalp channels)", names(&t.surface))
	define(cmd, "depth", "LIST", "", "depth electrodes or contacts (default all that are not of the surface)", names(&t.depth))
	define(cmd, "band", "LO:HI", "", "in Hz (default 4:8)", band(&t.study.Band, 0.1))
	define(cmd, "epoch", "S", "", "the length of the epochs, of which one starts every 2 s (default 10)", number(&t.study.Epoch, 1, 600))
	define(cmd, "fdr", "Q", "", "the false discovery rate (default 0.05)", number(&t.study.FDR, 1e-9, 0.5))
	define(cmd, "tolerance", "S", "", "the largest lag that counts as zero (default 0.03 for a band of 4 Hz, less for a wider one)", number(&t.study.Tolerance, 1e-4, 0.5))
	define(cmd, "montage", "NAME", "", "of the depth contacts: recorded, bipolar, average or laplacian (default recorded, or a case's own)", func(text string) (err error) {
		t.selection.montage, err = eeg.ParseMontage(text)
		return err
	})
	define(cmd, "bad", "LIST", "", "recorded channels to mark bad", names(&t.selection.bad))
	t.selection.defineMains(cmd)
	t.selection.defineExclude(cmd)
	t.stretch.define(cmd)
	cmd.Flags().BoolVar(&t.study.Channels, "raw", false, "compare the surface's channels in place of its components")
	define(cmd, "components", "N", "", "keep only each surface's N strongest principal components (default all)", whole(&t.components, 2, mostChannels))
	cmd.Flags().Uint64Var(&t.seed, "seed", 1, "the `N` that chooses Icasso's starts")
	cmd.Flags().BoolVar(&t.distances, "distances", false, "print a case's table of distances from dipoles to contacts, for cohort")
	define(cmd, "recording", "N", "", "take a case's Nth recording (default the one whose surface was last decomposed, or else the one on screen)", whole(&t.recording, 1, mostInCase))
	return cmd
}

func (t *correlateTask) check() error {
	if t.distances && t.study.Channels {
		return errors.New("only components have dipoles: leave out --raw or --distances")
	}
	return cmp.Or(t.stretch.check(), t.study.Check())
}

// checkKind refuses the flags of a recording for a case, and the reverse.
func (t *correlateTask) checkKind(path string) error {
	foreign, kind := []string{"distances", "recording"}, "a case (.ictus), which has the contacts' positions"
	if isCase(path) {
		kind = "a recording: a case has its own channels, stretch and components"
		foreign = []string{"surface", "depth", "bad", "mains", "exclude", "from", "to", "components", "seed"}
	}
	if i := slices.IndexFunc(foreign, t.given); i >= 0 {
		return fmt.Errorf("--%s is for %s", foreign[i], kind)
	}
	return nil
}

func (t *correlateTask) run(ctx context.Context, c console, path string) error {
	run := t.ofRecording
	if isCase(path) {
		run = t.ofCase
	}
	watched, done := c.watch(ctx, "correlate")
	table, err := run(watched, c, path)
	if done(); err != nil {
		return err
	}
	return table.Write(c.out)
}

func (t *correlateTask) ofRecording(ctx context.Context, c console, path string) (none table.Table, err error) {
	t.selection.montage = cmp.Or(t.selection.montage, eeg.Recorded)
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return none, err
	}
	defer montaged.File.Close()
	study := t.study.Filled()
	in := depth.Inputs{
		Montaged: montaged, Span: span, Montage: t.selection.montage, Bad: t.selection.excluded, Band: study.Band,
		Options: envelope.Options{EpochSeconds: study.Epoch, FDR: study.FDR, ToleranceSeconds: study.Tolerance},
	}
	var surfaces []depth.Surface
	if surfaces, in.Contacts, err = depth.SplitDepth(montaged, t.surface, t.depth, in.Montage); err != nil {
		return none, err
	}
	if math.IsInf(t.stretch.To, 1) && in.Span.Duration() > usualStretch {
		in.Span.To = in.Span.From + usualStretch
		c.warn(fmt.Sprintf("Only %s to %s s is analysed: --from and --to choose another stretch.", plain(in.Span.From), plain(in.Span.To)))
	}
	inputs := make([]depth.Inputs, len(surfaces))
	for i, surface := range surfaces {
		in.Surface = surface
		if err := in.Check(); err != nil {
			return none, err
		}
		if recipe := depth.SurfaceRecipe(in.Span, surface.Modality, in.Band); !study.Channels && len(surface.Recorded) > 1 {
			recipe.Components, recipe.Seed = t.components, t.seed
			if in.Surface, err = surface.Decompose(engine.Part(ctx, 0.9*float64(i)/float64(len(surfaces)), 0.9*float64(i+1)/float64(len(surfaces))), montaged, recipe, in.Bad); err != nil {
				return none, err
			}
		}
		inputs[i] = in
	}
	return correlations(ctx, c, inputs)
}

func correlations(ctx context.Context, c console, inputs []depth.Inputs) (table.Table, error) {
	all := make([]*depth.Correlations, len(inputs))
	for i, in := range inputs {
		var err error
		if all[i], err = in.Correlate(engine.Part(ctx, 0.9, 0.9)); err != nil {
			return table.Table{}, err
		}
		if components := in.Surface.Components; components != nil {
			c.warn(components.Warnings...)
		}
		c.warn(all[i].Warnings...)
	}
	return depth.CorrelationTable(all...), nil
}

func (t *correlateTask) ofCase(ctx context.Context, c console, path string) (none table.Table, err error) {
	s, err := openCase(path)
	if err != nil {
		return none, err
	}
	defer s.Close()
	if err := t.show(s); err != nil {
		return none, err
	}
	st := s.State()
	if name := st.DepthSeizure(); name != "" {
		c.warn(fmt.Sprintf("The stretch of %s holds %s, and the method is meant for rest: --recording chooses another.", st.Recording().Name(), name))
	}
	if !t.distances {
		inputs, err := st.SurfaceInputs(engine.Part(ctx, 0, 0.9), t.study)
		if err != nil {
			return none, err
		}
		return correlations(ctx, c, inputs)
	}
	inputs, err := st.SurfaceInputs(engine.Part(ctx, 0, 0.4), t.study)
	if err != nil {
		return none, err
	}
	d, err := s.MeasureDistances(engine.Part(ctx, 0.4, 1), inputs, t.plan())
	if err != nil {
		return none, err
	}
	if c.warn(d.Warnings...); d.Fitted == 0 {
		c.warn("No component has a dipole that fits 75 % or more.")
	}
	return d.Table(st.Label), nil
}

// show turns the case to the recording and montage that are to be analysed.
func (t *correlateTask) show(s *review.Session) error {
	st := s.State()
	id := st.View.Recording
	for _, d := range st.Decompositions {
		if d.Surface {
			id = d.Recording
		}
	}
	if t.recording == 0 {
		s.ShowRecording(id)
	} else if err := (focus{recording: t.recording}).show(s); err != nil {
		return err
	}
	return s.SetAnalysisMontage(cmp.Or(t.selection.montage, st.Settings.AnalysisMontage))
}

// plan returns the published one, narrowed by the flags.
func (t *correlateTask) plan() depth.DistancePlan {
	plan := depth.PublishedPlan()
	if t.given("montage") {
		plan.Montages = []eeg.Montage{t.selection.montage}
	}
	if t.given("band") {
		plan.Bands = []eeg.Band{t.study.Band}
	}
	if t.given("epoch") {
		plan.Epochs = []float64{t.study.Epoch}
	}
	return plan
}
