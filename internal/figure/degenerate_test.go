package figure_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/review/reviewtest"
	"ictus/internal/study/interictal"
)

// notPlain matches what no result, caption or reason may hold.
var notPlain = regexp.MustCompile(`NaN|\b[+-]?[Ii]nf\b|fault in Ictus|runtime error|%!|mat: `)

func TestDegenerateRecordingsGiveAResultOrAReason(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every analysis on a dozen recordings")
	}
	head := t.TempDir()
	headtest.WriteSphere(t, head, "inner_skull.surf", headtest.Radius)
	for _, d := range fixture.Degenerates(t) {
		t.Run(d.Name, func(t *testing.T) {
			plain := func(what, text string, err error) {
				t.Helper()
				if err != nil {
					text = err.Error()
					t.Logf("%s: %s", what, text)
				}
				if text == "" || notPlain.MatchString(text) {
					t.Errorf("%s gives %.300q", what, text)
				}
			}
			s := open(t, d.Path)
			if d.Name == "one" {
				fixture.Check(t, s.SetMontage(eeg.Recorded))
			}
			for _, err := range reviewtest.Furnish(t, s, head, d.Onset, d.Baseline) {
				plain("ICA or a detector", "", err)
			}
			showAll(s, "", plain)
			if d.Found {
				checkFindings(t, s)
			}
			if d.Name != "one" {
				strip := map[string]casefile.ChannelEdit{}
				for n := 1; n <= 4; n++ {
					strip[fmt.Sprint("B", n)] = casefile.ChannelEdit{Type: eeg.ECoG, Electrode: "B", Number: n}
				}
				fixture.Check(t, s.EditChannels(strip))
			}
			if err := s.DecomposeSurfaces(t.Context(), s.State(), 0); err != nil {
				plain("Icasso", "", err)
			}
			for _, channels := range []bool{false, true} {
				fixture.Check(t, s.ConfigureDepth(func(study *casefile.DepthStudy) { study.Channels = channels }))
				showAll(s, "Depth and surface", plain)
				if _, err := review.Await(s, (*review.State).Correlations); d.Found && err != nil {
					t.Errorf("depth and surface are not compared: %v", err)
				}
			}
		})
	}
}

// showAll judges each view and table whose title starts so.
func showAll(s *review.Session, title string, judge func(what, text string, err error)) {
	for _, view := range figure.Views() {
		if !strings.HasPrefix(view.Title, title) {
			continue
		}
		f, err := figure.Await(s, view.Show)
		caption := ""
		if err == nil {
			caption, err = f.Caption(), f.Draw(context.Background(), paint.New(image.NewRGBA(image.Rect(0, 0, 400, 300)), 1, paint.Light()))
		}
		judge("the view "+view.Name, caption, err)
	}
	for _, kind := range review.Tables() {
		if !strings.HasPrefix(kind.Title, title) {
			continue
		}
		table, err := kind.Make(s.State())
		for ; errors.Is(err, engine.ErrStale); table, err = kind.Make(s.State()) {
			s.Wait()
		}
		judge("the table "+kind.Name, fmt.Sprint(table), err)
	}
}

// checkFindings expects what fixture.Spiking plants, and nothing else.
func checkFindings(t *testing.T, s *review.Session) {
	t.Helper()
	m, err := review.Await(s, (*review.State).Map)
	fixture.Check(t, err)
	x, err := review.Await(s, (*review.State).EI)
	fixture.Check(t, err)
	for i, trace := range m.Traces {
		if planted := trace.Name == "A1-A2"; (m.P[0][i] < 0.01) != planted || (x.Indices[i] == 1) != planted {
			t.Errorf("%s has p = %g and the index %g", trace.Name, m.P[0][i], x.Indices[i])
		}
	}
	found, err := s.State().Spikes()
	fixture.Check(t, err)
	if len(found.Events) < 17 || len(found.Events) > 20 || slices.ContainsFunc(found.Events, func(e interictal.Spike) bool { return !slices.Contains(found.Traces[e.Trace].Contacts, "B3") }) {
		t.Errorf("of the 20 spikes on B3, these are found: %v", found.Table().Rows)
	}
}
