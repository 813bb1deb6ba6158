package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
)

// gatherer makes the pages. It looks at the case in a session of its own.
type gatherer struct {
	*review.Session
	ctx context.Context
	// own is the view as the user left it, of which only the conventions are kept.
	own     casefile.View
	pages   []page
	methods methods
	// about names what the pages that are being made are about.
	about string
	// notes say why results are missing, and missing names those for the report.
	notes, missing []string
}

func gather(ctx context.Context, st *review.State, label string) (*document, []string, error) {
	working, stop := context.WithCancel(ctx)
	g := &gatherer{Session: st.ReadOnlyFork(working), ctx: working, own: st.View}
	defer g.Wait()
	defer stop()
	if err := g.SetMontage(st.Settings.AnalysisMontage); err != nil { // the montage on screen changes no report
		return nil, nil, err
	}
	steps := []func(){g.implantation, g.seizureTable}
	for _, z := range st.Seizures {
		steps = append(steps, func() { g.seizure(st.SeizureOf(z.ID)) })
	}
	steps = append(steps, g.group, g.components, g.spikes, g.depth, g.summary, g.pins, g.methodsPages)
	for i, step := range steps {
		if step(); ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		engine.Progress(ctx)(float64(i+1) / float64(len(steps)))
	}
	d := &document{label: cmp.Or(strings.TrimSpace(label), "Unlabelled case"), simulated: st.Simulated, made: time.Now()}
	d.pages = append([]page{d.cover(g.pages)}, g.pages...)
	return d, g.notes, nil
}

// section adds some pages under a name, if there are any.
func (g *gatherer) section(name string, pages ...[]page) {
	if all := slices.Concat(pages...); len(all) > 0 {
		all[0].section = name
		g.pages = append(g.pages, all...)
	}
}

// start looks at a recording afresh, so that nothing depends on what the window showed.
// The file's annotations are hidden, since they may name the patient.
func (g *gatherer) start(about string, recording, seizure int) {
	g.about = about
	g.UpdateView(func(v *casefile.View) {
		*v = casefile.DefaultView()
		v.Recording, v.Seizure = recording, seizure
		v.Traces.PositiveUp, v.Traces.HideAnnotations = g.own.Traces.PositiveUp, true
		v.Slices.Radiological, v.Slices.Window, v.Slices.Level = g.own.Slices.Radiological, g.own.Slices.Window, g.own.Slices.Level
		v.Spikes.Modality = g.own.Spikes.Modality
	})
}

// recordingName stands for a recording's file name, which may be the patient's.
func (g *gatherer) recordingName(id int) string {
	return fmt.Sprint("recording ", 1+slices.IndexFunc(g.State().Recordings, func(r casefile.Recording) bool { return r.ID == id }))
}

// failed reports whether there is an error. It notes one that is more than a result
// which the user never asked for.
func (g *gatherer) failed(err error) bool {
	need, waits := errors.AsType[engine.Need](err)
	if err != nil && (!waits || slices.Contains([]engine.Need{components.NeedRecompute, components.NeedStored, interictal.NeedRedetect, depth.NeedSurfaceAgain}, need)) {
		g.note(err)
	}
	return err != nil
}

func (g *gatherer) note(err error) {
	g.notes = withNew(g.notes, g.about+": "+phrase.Sentence(err))
	g.missing = withNew(g.missing, g.about)
}

func withNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// show returns a view's figure, or nil.
func (g *gatherer) show(show func(*review.State) figure.Shown) figure.Figure {
	return g.await(show, false)
}

// complete is show for a view that is of no use without its result.
func (g *gatherer) complete(show func(*review.State) figure.Shown) figure.Figure {
	return g.await(show, true)
}

func (g *gatherer) await(show func(*review.State) figure.Shown, whole bool) figure.Figure {
	f, _ := figure.Await(g.Session, func(st *review.State) figure.Shown {
		shown := show(st)
		if !shown.Stale && g.failed(shown.Err) && whole && !errors.Is(shown.Err, imaging.NeedCortex) {
			shown.Figure = nil
		}
		return shown
	})
	return f
}

// brain returns a layer on the brain, seen from the side of its finding.
// It is nil where no contact is placed.
func (g *gatherer) brain(layer casefile.Layer) figure.Figure {
	g.UpdateView(func(v *casefile.View) { v.Brain.Layer = layer })
	b, ok := g.complete(figure.ShowBrain).(figure.Brain)
	if !ok || len(b.Implant.Get().Electrodes) == 0 {
		return nil
	}
	g.methods.anatomy(b.Implant.Get())
	return b
}

func (g *gatherer) slices(layer casefile.Layer) figure.Figure {
	g.UpdateView(func(v *casefile.View) { v.Slices.Layer = layer })
	return g.complete(figure.ShowSlices)
}

// selectFirst selects the first of some traces that has a position, or else the first.
func (g *gatherer) selectFirst(rows []onset.Row) {
	implant, _ := review.Await(g.Session, (*review.State).Implant)
	i := slices.IndexFunc(rows, func(row onset.Row) bool {
		if implant == nil || !row.Trace.Type.Intracranial() {
			return false
		}
		_, placed := implant.Position(row.Trace)
		return placed
	})
	if len(rows) > 0 {
		g.SelectTrace(rows[max(i, 0)].Trace.Name)
	}
}
