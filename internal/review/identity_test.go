package review_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
)

// otherSeizure has the start time and the labels of marked's recording, and another signal.
func otherSeizure() fixture.Recording {
	r := fixture.Seizures(60, 30)
	r.Signals[0].At, r.Signals[4].At = r.Signals[4].At, r.Signals[0].At
	return r
}

func TestACaseRefusesAnotherSignalUnderTheSameHeader(t *testing.T) {
	s := marked(t)
	recording := s.State().Recording()
	check(t, s.Close())
	otherSeizure().Write(t, recording.Path)

	s = open(t, s.Path)
	refused(t, errOf(s.State().Montaged()), "its signal differs")
	refused(t, s.Relocate(recording.ID, recording.Path), "its signal differs")
	check(t, s.RelocateAnyway(recording.ID, recording.Path))
	check(t, errOf(s.State().Montaged()))
}

func TestRealSeizuresOfOnePatientAreToldApart(t *testing.T) {
	path := fixture.SharedCopy(t, "kramer/seizure3.edf")
	first := open(t, path)
	place(t, first, casefile.Onset, 10.5, 10.5)
	check(t, first.Close())
	fixture.Put(t, path, fixture.Contents(t, fixture.Shared(t, "kramer/seizure5.edf")))

	refused(t, errOf(open(t, first.Path).State().Montaged()), "its signal differs")
	second := open(t, path)
	if second.Path == first.Path || len(second.State().Marks) != 0 || !strings.Contains(strings.Join(second.Notes, " "), "another recording") {
		t.Errorf("the other seizure opened %s, with the notes %q", second.Path, second.Notes)
	}
}

func TestARecordingMayGrowAtItsEnd(t *testing.T) {
	// The first second holds the extremes, so that both files have the same gain.
	recording := func(seconds float64) fixture.Recording {
		r := fixture.Seizures(seconds, 30)
		for i, signal := range r.Signals {
			r.Signals[i].At = func(t float64) float64 {
				if t < 1 {
					return math.Copysign(3000, t-0.5)
				}
				return signal.At(t)
			}
		}
		return r
	}
	path := recording(60).Write(t, filepath.Join(t.TempDir(), "a.edf"))
	s := open(t, path)
	place(t, s, casefile.Onset, 30, 30)
	recording(90).Write(t, path)
	await(t, s, index)
	check(t, s.Close())
	montaged, err := open(t, s.Path).State().Montaged()
	if check(t, err); montaged.Header().Duration() != 90 {
		t.Errorf("the recording lasts %g s", montaged.Header().Duration())
	}
}

func TestAFileThatIsOverwrittenWhileOpenIsNotAnalysed(t *testing.T) {
	s := marked(t)
	montaged, err := s.State().Montaged()
	check(t, err)
	path := otherSeizure().Write(t, montaged.File.Path)
	check(t, os.Chtimes(path, time.Time{}, time.Now().Add(time.Hour)))
	// The files are looked at once a second at least.
	for deadline := time.Now().Add(time.Minute); err == nil && time.Now().Before(deadline); {
		_, err = signals.Load(t.Context(), montaged.Reader(montaged.Traces[:1]), []eeg.Span{span(0, 1)})
	}
	refused(t, err, "was overwritten while it was open")
	refused(t, errOf(review.Await(s, tMap)), "was overwritten while it was open")
}

func TestAReleasedCaseLearnsItsSignalAtItsFirstOpening(t *testing.T) {
	s := marked(t)
	check(t, s.Close())
	c := fixture.Must(casefile.Load(s.Path))
	c.Recordings[0].Signals = nil
	check(t, casefile.Save(s.Path, c))
	fixture.Put(t, s.Path, bytes.Replace(fixture.Contents(t, s.Path), []byte(`"format": 2`), []byte(`"format": 1`), 1))

	check(t, open(t, s.Path).Close())
	otherSeizure().Write(t, c.Recordings[0].Path)
	refused(t, errOf(open(t, s.Path).State().Montaged()), "its signal differs")
}

func TestTheCaseThatHoldsARecordingIsFound(t *testing.T) {
	s := marked(t)
	second, third := otherSeizure().Write(t, besideCase(s, "b.edf")), otherSeizure().Write(t, besideCase(s, "c.edf"))
	check(t, add(t, s, second))
	check(t, s.Flush())
	want := []review.ExistingCase{{Path: s.Path, Label: s.State().Label, Recording: s.State().Recordings[1].ID}}
	if got := review.CasesHolding(second); !slices.Equal(got, want) {
		t.Errorf("the second recording is held by %v, want %v", got, want)
	}
	for _, path := range []string{s.State().Recordings[0].Path, third} {
		if got := review.CasesHolding(path); got != nil {
			t.Errorf("%s is offered %v", filepath.Base(path), got)
		}
	}
}

func TestAFilesNameReachesNoTableUnasked(t *testing.T) {
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "Surname_1970.edf")))
	place(t, s, casefile.Onset, 30, 30)
	marks := func() string {
		kinds := review.Tables()
		kind := kinds[slices.IndexFunc(kinds, func(k review.TableKind) bool { return k.Name == "marks" })]
		return fmt.Sprint(s.State().Label, fixture.Must(kind.Make(s.State())).Rows)
	}
	if strings.Contains(marks(), "Surname") {
		t.Errorf("the label and the marks are %s", marks())
	}
	check(t, s.SetLabel("P07", true))
	if !strings.Contains(marks(), "Surname") {
		t.Errorf("when asked for, the label and the marks are %s", marks())
	}
}

func TestImpossibleTimesAreRefused(t *testing.T) {
	s := marked(t)
	check(t, s.Close())
	text := strings.NewReplacer(`"from": 30,`, `"from": 1e18,`, `"to": 30\n`, `"to": 1e18\n`).Replace(string(fixture.Contents(t, s.Path)))
	fixture.Put(t, s.Path, []byte(text))
	refused(t, errOf(review.OpenReadOnly(s.Path)), "no recording reaches")
}
