// Package reviewtest sets up cases for the tests of other packages.
package reviewtest

import (
	"context"
	"fmt"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/components"
)

// Furnish gives a case of fixture.Seizures' channels all that its results wait for:
// marks, contacts, the head in a folder, ticked components and detected spikes. It
// returns the reasons why any were refused.
func Furnish(tb testing.TB, s *review.Session, head string, onset float64, baseline eeg.Span) (refusals []error) {
	tb.Helper()
	fixture.Check(tb, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: onset, To: onset}}))
	fixture.Check(tb, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: baseline}))
	_, err := review.Await(s, (*review.State).Anatomy)
	fixture.Check(tb, err)
	fixture.Check(tb, s.SetHead(head))
	var contacts []anatomy.Contact
	for i := range 8 {
		contacts = append(contacts, anatomy.Contact{
			Name: fmt.Sprintf("%c%d", 'A'+i/4, i%4+1), Position: r3.Vec{X: -30 - 5*float64(i%4), Y: -20 * float64(i/4), Z: 10 + 10*float64(i/4)},
		})
	}
	fixture.Check(tb, s.SetContacts(casefile.NewImplantation("", anatomy.MNI152, contacts), nil))
	montaged, err := s.State().Montaged()
	fixture.Check(tb, err)
	whole := eeg.Span{To: montaged.Header().Duration()}
	try := func(err error) {
		if err != nil {
			refusals = append(refusals, err)
		}
	}
	try(s.Run("ICA", func(ctx context.Context) error {
		if err := s.Decompose(ctx, s.State(), components.DefaultRecipe(whole, casefile.Depth), s.State().View.Seizure); err != nil {
			return err
		}
		return s.Tick(true, 1, 2)
	}))
	for _, detector := range []casefile.Detector{casefile.TimeFrequency, casefile.Envelope} {
		try(s.DetectSpikes(tb.Context(), s.State(), casefile.SpikeRecipe{Span: whole, Montage: s.State().Settings.Montage, Detector: detector}))
	}
	if len(montaged.Traces) > 0 {
		s.SelectTrace(montaged.Traces[0].Name)
	}
	s.GoTo(onset)
	return refusals
}
